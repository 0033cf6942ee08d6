import { z } from "zod";
import type { Page } from "../content/page.ts";
import { pathAbove, pathOf, segmentsOf } from "../content/routes.ts";
import { changePage } from "../editing/change-page.ts";
import { copyPage, createPage, translatePage } from "../editing/create-page.ts";
import { filesHiddenBy } from "../editing/media-owner.ts";
import { movePage } from "../editing/move-page.ts";
import { descendantsOf, entriesOf, isSlugTaken, placeBelow } from "../editing/page-names.ts";
import { moveToTrash } from "../editing/trash.ts";
import type { Workspace } from "../editing/workspace.ts";
import { splitPath } from "../storage/paths.ts";
import { Refusal } from "../storage/refusal.ts";
import { asText } from "../storage/values.ts";
import { nothing, operation, pageAt, values, version } from "./operation.ts";
import { afterEdit, detailOf, orConflict, pageDetail, savedPage } from "./page-shapes.ts";

const title = z.string().trim().min(1).max(500);
const text = z.string().optional();
export const changes = {
  frontmatter: values.optional().describe("A JSON merge patch"),
  body: text,
  raw: text.describe("The whole file, in the place of frontmatter and body"),
};
const newPage = {
  template: text,
  format: z.enum(["md", "mdx", "tsx"]).optional(),
  frontmatter: values.optional(),
  body: text,
};
const byRoute = { argument: "route" };

export async function saveChanges(
  space: Workspace,
  page: Page,
  ...edit: [string | undefined, Parameters<typeof changePage>[3], string?]
): Promise<z.output<typeof savedPage>> {
  const merged = await orConflict(changePage(space, page, ...edit), () => detailOf(space, page));
  return { ...(await detailOf(space, afterEdit(space, page))), merged };
}

export const pageOperations = [
  operation({
    name: "pages.read",
    route: "GET /pages/{route}",
    summary: "Read a page for editing",
    permission: "pages:read",
    command: byRoute,
    input: z.strictObject(pageAt),
    output: pageDetail,
    run: ({ space }, input) => detailOf(space, space.page(input)),
  }),
  operation({
    name: "pages.create",
    route: "POST /pages",
    summary: "Create a page, as a draft unless frontmatter.published is true",
    permission: "pages:create",
    creates: true,
    input: z.strictObject({
      parent: z.string().describe("A route; / is the top"),
      title,
      slug: text,
      ...newPage,
      force: z.boolean().optional().describe("Picks a free slug instead of refusing a duplicate"),
    }),
    output: pageDetail,
    run: async ({ space }, input) => detailOf(space, await createPage(space, input)),
  }),
  operation({
    name: "pages.upsert",
    route: "PUT /pages/{route}",
    summary:
      "Create the page at a route, or change it if it exists; a change needs the version unless it changes nothing",
    permission: "pages:create",
    command: byRoute,
    input: z.strictObject({ route: z.string(), version: version.optional(), title: title.optional(), ...newPage }),
    output: savedPage.extend({ created: z.boolean() }),
    async run({ space }, { route, version: base, title: wanted, template, ...input }) {
      const frontmatter = { ...(wanted && { title: wanted }), ...input.frontmatter };
      if (!space.find(route)) {
        const path = pathOf(segmentsOf(route));
        const slug = splitPath(path)[1];
        const page = await createPage(space, {
          ...input,
          template,
          parent: pathAbove(path),
          slug,
          title: asText(frontmatter.title) ?? slug,
          force: !isSlugTaken(space, placeBelow(space, pathAbove(path)), slug),
        });
        return { ...(await detailOf(space, page)), merged: false, created: true };
      }
      space.require("pages:update", "Changing a page");
      const page = space.page({ route });
      const current = await detailOf(space, page);
      const saved = await saveChanges(space, page, base, {
        body: input.body,
        frontmatter: { ...frontmatter, ...(template && template !== page.template && { template }) },
      });
      if (base === undefined && saved.version !== current.version) {
        throw new Refusal(409, "The page exists. Send its version to change it", {
          details: { overlaps: ["version"], current },
        });
      }
      return { ...saved, created: false };
    },
  }),
  operation({
    name: "pages.update",
    route: "PATCH /pages/{route}",
    summary: "Change a page, merging with any change since the version",
    permission: "pages:update",
    command: byRoute,
    input: z.strictObject({ ...pageAt, version, ...changes }),
    output: savedPage,
    run: ({ space }, input) => saveChanges(space, space.page(input), input.version, input),
  }),
  operation({
    name: "pages.delete",
    route: "DELETE /pages/{route}",
    summary: "Move a page to the trash; a translation goes alone",
    permission: "pages:delete",
    command: byRoute,
    input: z.strictObject({ ...pageAt, recursive: z.boolean().optional().describe("Takes its descendants along") }),
    output: nothing,
    async run({ space }, input) {
      const page = space.page(input);
      const isTranslation =
        page.language !== space.viewOf(undefined).language && space.viewOf(undefined).byId(page.id) !== undefined;
      const below = isTranslation ? [] : descendantsOf(space, page);
      const count = below.filter(({ isModule }) => !isModule).length;
      if (count > 0 && !input.recursive) {
        throw new Refusal(409, `The page has ${count} below it. Set "recursive" to delete them too`, {
          code: "HAS_DESCENDANTS",
          details: { count },
        });
      }
      if (!below.every((each) => space.reaches(each)))
        throw new Refusal(403, "Your role does not cover every page below this one");
      const files = (
        isTranslation ? [page.source.file] : [...entriesOf(space, page), ...filesHiddenBy(space, page)]
      ).flatMap((file) => [space.inContent(file), ...space.history.mirrorsOf(file)]);
      const owner = space.history.owner(page.source.file) ?? null;
      await moveToTrash(
        space,
        {
          kind: isTranslation ? "translation" : "page",
          title: page.title,
          path: space.pathOf(page),
          owner,
        },
        files,
      );
    },
  }),
  operation({
    name: "pages.copy",
    route: "POST /copies",
    summary: "Copy a page with its media and modules, as a draft",
    permission: "pages:create",
    creates: true,
    command: byRoute,
    input: z.strictObject({
      route: pageAt.route,
      parent: text,
      title: title.optional(),
      slug: text,
      recursive: z.boolean().optional(),
    }),
    output: pageDetail,
    run: async ({ space }, input) => detailOf(space, await copyPage(space, space.page(input), input)),
  }),
  operation({
    name: "pages.move",
    route: "POST /moves",
    summary: "Move, rename or reorder a page; links follow, and a public route leaves a redirect",
    permission: "pages:move",
    command: byRoute,
    input: z.strictObject({
      route: pageAt.route,
      parent: text,
      slug: text,
      before: text.describe("The route of the sibling that follows it"),
      after: text,
    }),
    output: pageDetail,
    async run({ space, presence }, input) {
      const page = space.page(input);
      const from = space.pathOf(page);
      const moved = await movePage(space, page, input);
      presence.noteMove(from, space.pathOf(moved));
      return detailOf(space, moved);
    },
  }),
  operation({
    name: "pages.translate",
    route: "POST /translations",
    summary: "Add a language to a page, as a draft of the original's text",
    permission: "pages:create",
    creates: true,
    command: byRoute,
    input: z.strictObject({ route: pageAt.route, lang: z.string(), frontmatter: changes.frontmatter, body: text }),
    output: pageDetail,
    run: async ({ space }, { route, lang, ...input }) =>
      detailOf(space, await translatePage(space, space.page({ route }), lang, input)),
  }),
] as const;
