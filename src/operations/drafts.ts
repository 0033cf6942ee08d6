import { z } from "zod";
import { randomSecret } from "../accounts/credentials.ts";
import type { Page } from "../content/page.ts";
import { applyChanges } from "../editing/change-page.ts";
import type { StagedDraft } from "../editing/history.ts";
import { partsOf } from "../editing/page-text.ts";
import { checkText, Overlap, readPageFile, sourceOf } from "../editing/save-page.ts";
import type { Workspace } from "../editing/workspace.ts";
import { versionOf } from "../storage/durable-file.ts";
import { notFound } from "../storage/refusal.ts";
import { storedJson } from "../storage/stored-json.ts";
import { decodeText } from "../storage/text-file.ts";
import { nothing, operation, pageAt, values } from "./operation.ts";
import { orConflict, savedPage } from "./page-shapes.ts";
import { changes, saveChanges } from "./pages.ts";
import { statusPatch } from "./workflow.ts";

const stagedDraft = z.object({
  version: z.string().describe("Of the staged text"),
  baseVersion: z.string().describe("Of the file that it started from"),
  frontmatter: values,
  body: z.string(),
  raw: z.string(),
  author: z.string(),
  time: z.string(),
  previewUrl: z.string(),
});

function draftOf(space: Workspace, page: Page): StagedDraft {
  const draft = space.history.draft(page.source.file);
  if (!draft) throw notFound();
  return draft;
}

function present(
  space: Workspace,
  { source }: Page,
  { token, text, baseVersion, author, time }: StagedDraft,
): z.output<typeof stagedDraft> {
  const previewUrl = `${space.site.url}/__preview?${new URLSearchParams({ path: source.file, token })}`;
  return {
    version: versionOf(text),
    baseVersion,
    ...partsOf(text, source.format),
    raw: text,
    author,
    time,
    previewUrl,
  };
}

export const draftOperations = [
  operation({
    name: "drafts.read",
    route: "GET /drafts/{route}",
    summary: "Read a page's staged draft",
    permission: "pages:read",
    command: { argument: "route" },
    input: z.strictObject(pageAt),
    output: stagedDraft,
    run: ({ space }, input) => present(space, space.page(input), draftOf(space, space.page(input))),
  }),
  operation({
    name: "drafts.save",
    route: "PUT /drafts/{route}",
    summary: "Stage changes without touching the page, and get a link to their preview",
    permission: "pages:update",
    command: { argument: "route" },
    input: z.strictObject({
      ...pageAt,
      version: z.string().describe("The staged draft's version; for the first save, the page's"),
      ...changes,
    }),
    output: stagedDraft,
    async run({ space, caller }, input) {
      const page = space.page(input);
      const { file } = page.source;
      const bytes = readPageFile(space, file);
      const old = space.history.draft(file);
      const baseText =
        old?.baseText ?? (input.version === versionOf(bytes) ? decodeText(bytes) : space.history.recall(input.version));
      if (baseText === undefined || (old && input.version !== versionOf(old.text))) {
        return orConflict(Promise.reject(new Overlap(["version"])), async () => (old ? present(space, page, old) : {}));
      }
      const text = applyChanges(space, page, old?.text ?? baseText, input);
      // The preview runs it.
      await checkText(space, sourceOf(space, file, text), page.source);
      const draft = {
        token: randomSecret(),
        baseVersion: input.version,
        baseText,
        ...old,
        text,
        author: caller.name,
        time: new Date().toISOString(),
      };
      await space.transaction.put(space.history.draftFile(file), storedJson(draft), 0o600);
      return present(space, page, draft);
    },
  }),
  operation({
    name: "drafts.publish",
    route: "POST /drafts/{route}",
    summary: "Write the staged draft into the page, merging with any change since, and publish it",
    permission: "pages:publish",
    command: { argument: "route" },
    input: z.strictObject(pageAt),
    output: savedPage,
    async run({ space }, input) {
      const page = space.page(input);
      const { text, baseVersion, baseText } = draftOf(space, page);
      const { publication, frontmatter } = sourceOf(space, page.source.file, text);
      const raw = publication.isWithheld
        ? applyChanges(space, page, text, { frontmatter: statusPatch("published", frontmatter.status !== undefined) })
        : text;
      await space.transaction.remove(space.history.draftFile(page.source.file));
      return saveChanges(space, page, baseVersion, { raw }, baseText);
    },
  }),
  operation({
    name: "drafts.discard",
    route: "DELETE /drafts/{route}",
    summary: "Throw a staged draft away, and with it its preview link",
    permission: "pages:update",
    command: { argument: "route" },
    input: z.strictObject(pageAt),
    output: nothing,
    run: ({ space }, input) => space.transaction.remove(space.history.draftFile(space.page(input).source.file)),
  }),
] as const;
