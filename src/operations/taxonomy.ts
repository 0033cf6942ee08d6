import { z } from "zod";
import { readTaxonomies, TAXONOMIES_FILE } from "../config/taxonomies.ts";
import { termKey } from "../content/page-filter.ts";
import { patched } from "../editing/page-text.ts";
import { renameTerm } from "../editing/rename-term.ts";
import { editValuesFile, problemsFrom, readValuesFile, syncOrRefuse } from "../editing/settings-files.ts";
import type { Workspace } from "../editing/workspace.ts";
import { notFound, Refusal } from "../storage/refusal.ts";
import { withVersion } from "./edit-config.ts";
import { asItIs, listed, listOf, operation, paging, version } from "./operation.ts";
import { orConflict } from "./page-shapes.ts";

const name = z.string().trim().min(1).max(200);
const detail = z.string().nullable().optional();
const term = z.object({
  name: z.string(),
  label: z.string(),
  count: z.int().describe("With drafts"),
  description: detail,
  image: detail,
  parent: detail,
});
const termList = listOf(term).extend({ version: z.string().describe("Of config/taxonomies.yaml") });

function requireTaxonomy({ site }: Workspace, taxonomy: string): void {
  if (!site.vocabulary.names.includes(taxonomy)) throw notFound();
}

async function termsOf(
  space: Workspace,
  taxonomy: string,
  range: { limit: number; offset: number },
): Promise<z.output<typeof termList>> {
  requireTaxonomy(space, taxonomy);
  // The terms of pages beyond a limited role are none of its business.
  const view = space.editor.reaches("", () => undefined) ? space.viewOf(undefined) : space.site.content.index.view;
  const terms = space.site.vocabulary.terms(view, taxonomy).map((each) => term.parse(each));
  return {
    ...listed(terms, range, asItIs),
    version: (await readValuesFile(space, space.inSite(TAXONOMIES_FILE))).version,
  };
}

export const taxonomyOperations = [
  operation({
    name: "terms.list",
    route: "GET /taxonomies/{taxonomy}",
    summary: "List a taxonomy's terms, the most used first",
    permission: "taxonomy:read",
    command: { argument: "taxonomy" },
    input: z.strictObject({ taxonomy: z.string(), ...paging }),
    output: termList,
    run: ({ space }, input) => termsOf(space, input.taxonomy, input),
  }),
  operation({
    name: "terms.update",
    route: "PATCH /taxonomies/{taxonomy}/{term}",
    summary: "Set a term's label, description, image or parent; null removes one",
    permission: "taxonomy:write",
    input: z.strictObject({
      taxonomy: z.string(),
      term: name,
      version,
      label: detail,
      description: detail,
      image: detail,
      parent: detail,
    }),
    output: z.object({ version: z.string() }),
    async run({ space }, { taxonomy, term: wanted, version: base, ...details }) {
      requireTaxonomy(space, taxonomy);
      const file = space.inSite(TAXONOMIES_FILE);
      const key =
        Object.keys(space.site.vocabulary.details[taxonomy]?.terms ?? {}).find(
          (each) => termKey(each) === termKey(wanted),
        ) ?? wanted;
      const editing = editValuesFile(space, file, base, (old) =>
        patched(withVersion(old), { [taxonomy]: { terms: { [key]: details } } }),
      );
      await orConflict(editing, () => readValuesFile(space, file));
      await syncOrRefuse(space, file, problemsFrom(space, readTaxonomies));
      return { version: (await readValuesFile(space, file)).version };
    },
  }),
  operation({
    name: "terms.rename",
    route: "POST /taxonomies/{taxonomy}/renames",
    summary: "Rename a term in every page; the name of another term merges the two",
    permission: "taxonomy:write",
    command: { argument: "taxonomy" },
    input: z.strictObject({
      taxonomy: z.string(),
      from: name,
      to: name.refine((text) => !text.includes(","), "cannot have a comma"),
    }),
    output: z.object({ pages: z.int().describe("How many were changed") }),
    async run({ space, caller }, { taxonomy, from, to }) {
      requireTaxonomy(space, taxonomy);
      if (caller.isLimited) throw new Refusal(403, "This changes pages that your role does not cover");
      return { pages: await renameTerm(space, taxonomy, from, to) };
    },
  }),
] as const;
