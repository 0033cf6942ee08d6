import { z } from "zod";
import type { Page } from "../content/page.ts";
import { applyChanges } from "../editing/change-page.ts";
import type { StagedDraft } from "../editing/history.ts";
import { partsOf, withParts } from "../editing/page-text.ts";
import { readPageFile, sourceOf } from "../editing/save-page.ts";
import { type Staged, stage, stagedDraft } from "../editing/staging.ts";
import type { Workspace } from "../editing/workspace.ts";
import { versionOf } from "../storage/durable-file.ts";
import { notFound, Refusal } from "../storage/refusal.ts";
import { nothing, operation, pageAt, values } from "./operation.ts";
import { editableParts, orConflict, savedPage } from "./page-shapes.ts";
import { changes, saveChanges } from "./pages.ts";
import { statusPatch } from "./workflow.ts";

const byRoute = { argument: "route" };
const conflict = z.object({
  version: z.string(),
  sides: z.array(
    z.object({ where: z.string().describe("A key, comments or body"), mine: z.unknown(), theirs: z.unknown() }),
  ),
});
const draftShape = z.object({
  version: z.string().describe("Of the staged text"),
  baseVersion: z.string().describe("Of the file that it builds on"),
  frontmatter: values,
  body: z.string(),
  raw: z.string(),
  hasChanges: z.boolean(),
  author: z.string(),
  time: z.string(),
  previewUrl: z.string(),
  conflict: conflict.nullable().describe("Where the file has changed in the same places; see settle"),
});

function draftOf(space: Workspace, page: Page): StagedDraft {
  const draft = space.history.draft(page.source.file);
  if (!draft) throw notFound();
  return draft;
}

function present(space: Workspace, { source }: Page, staged: Staged | undefined): z.output<typeof draftShape> {
  if (!staged) throw notFound();
  const { token, text, baseText, baseVersion, author, time } = staged.draft;
  return {
    version: versionOf(text),
    baseVersion,
    ...editableParts(sourceOf(space, source.file, text)),
    hasChanges: text !== baseText,
    author,
    time,
    previewUrl: `${space.site.url}/__preview?${new URLSearchParams({ path: source.file, token })}`,
    conflict: staged.conflict ?? null,
  };
}

/** A draft's text without its changes to the status, which a restored revision may have brought along. */
function withStatusKept(space: Workspace, { source }: Page, { text, baseText }: StagedDraft): string {
  if ([text, baseText].some((each) => sourceOf(space, source.file, each).isUnreadable)) return text;
  const [{ frontmatter }, base] = [partsOf(text, source.format), partsOf(baseText, source.format)];
  for (const key of ["published", "draft", "status"]) {
    if (key in base.frontmatter) frontmatter[key] = base.frontmatter[key];
    else delete frontmatter[key];
  }
  return withParts(text, source.format, { frontmatter });
}

export const draftOperations = [
  operation({
    name: "drafts.read",
    route: "GET /drafts/{route}",
    summary: "Read a page's staged draft, merged with any change to the file",
    permission: "pages:read",
    command: byRoute,
    input: z.strictObject(pageAt),
    output: draftShape,
    run: ({ space }, input) => present(space, space.page(input), stagedDraft(space, space.page(input))),
  }),
  operation({
    name: "drafts.save",
    route: "PUT /drafts/{route}",
    summary: "Stage changes without touching the page, and get a link to their preview",
    permission: "pages:update",
    audit: "sparse",
    command: byRoute,
    input: z.strictObject({
      ...pageAt,
      version: z.string().describe("The staged draft's version; for the first save, the page's"),
      base: z.string().optional().describe("The raw text of that version, to merge with another editor's staging"),
      ...changes,
      settle: z
        .strictObject({ version: z.string(), choices: z.array(z.enum(["mine", "theirs", "both"])) })
        .optional()
        .describe("A conflict's version, and a choice for each of its sides"),
    }),
    output: draftShape.extend({
      unmerged: z
        .object({ version: z.string(), raw: z.string() })
        .nullable()
        .describe("If there was a merge, the text as it was sent, to go on from"),
    }),
    async run({ space }, input) {
      const page = space.page(input);
      const { own, ...staged } = await orConflict(stage(space, page, input), async () => {
        const current = stagedDraft(space, page);
        return current ? present(space, page, current) : {};
      });
      const unmerged = own === staged.draft.text ? null : { version: versionOf(own), raw: own };
      return { ...present(space, page, staged), unmerged };
    },
  }),
  operation({
    name: "drafts.apply",
    route: "POST /draft-saves",
    summary: "Write the staged draft into the page and leave its status; the preview link stays",
    permission: "pages:update",
    command: byRoute,
    input: z.strictObject(pageAt),
    output: savedPage,
    async run({ space }, input) {
      const page = space.page(input);
      const draft = draftOf(space, page);
      const raw = withStatusKept(space, page, draft);
      const saved = await saveChanges(space, page, draft.baseVersion, { raw }, draft.baseText);
      await space.history.keepDraft(space.transaction, page.source.file, {
        ...draft,
        text: saved.raw,
        baseText: saved.raw,
        baseVersion: saved.version,
      });
      return saved;
    },
  }),
  operation({
    name: "drafts.publish",
    route: "POST /drafts/{route}",
    summary: "Write the staged draft into the page, merging with any change since, and publish it",
    permission: "pages:publish",
    command: byRoute,
    input: z.strictObject({
      ...pageAt,
      version: z.string().optional().describe("Refuses if the staged text is another by now"),
    }),
    output: savedPage,
    async run({ space }, input) {
      const page = space.page(input);
      const stored = draftOf(space, page);
      // The status is set on what the file says now, which may have been unpublished since.
      const { text, baseVersion, baseText } = stagedDraft(space, page)?.draft ?? stored;
      if (input.version !== undefined && ![stored.text, text].map(versionOf).includes(input.version))
        throw new Refusal(409, "Someone has just changed the draft. Look at it, and publish again");
      const { publication, frontmatter } = sourceOf(space, page.source.file, text);
      const raw = publication.isWithheld
        ? applyChanges(space, page, text, { frontmatter: statusPatch("published", frontmatter.status !== undefined) })
        : text;
      await space.history.removeDraft(space.transaction, page.source.file);
      return {
        ...(await saveChanges(space, page, baseVersion, { raw }, baseText)),
        merged: baseText !== stored.baseText,
      };
    },
  }),
  operation({
    name: "drafts.discard",
    route: "DELETE /drafts/{route}",
    summary: "Throw a staged draft and its preview link away; its text stays as a revision",
    permission: "pages:update",
    command: byRoute,
    input: z.strictObject(pageAt),
    output: nothing,
    run: ({ space }, input) => space.history.discardDraft(space.transaction, space.page(input).source.file),
  }),
] as const;

export const presenceOperation = operation({
  name: "drafts.attend",
  route: "POST /presence",
  summary: "Say that you have a page open, and hear who else has and whether it has changed; it lasts 15 seconds",
  permission: "pages:read",
  isOutsideFiles: true,
  audit: "never",
  command: byRoute,
  input: z.strictObject({ ...pageAt, leave: z.boolean().optional() }),
  output: z.object({
    others: z.array(z.string()),
    version: z.string().describe("Of the file"),
    draftVersion: z.string().nullable(),
  }),
  run({ space, caller, presence }, input) {
    const moved = space.find(input.route, input.lang) ? undefined : space.find(presence.whereIs(input.route));
    if (moved && space.reaches(moved))
      throw new Refusal(404, "The page has moved", { details: { movedTo: moved.path } });
    const page = space.page(input);
    const staged = stagedDraft(space, page);
    return {
      others: presence.attend(page.source.file, caller.name, !input.leave),
      version: versionOf(readPageFile(space, page.source.file)),
      draftVersion: staged ? versionOf(staged.draft.text) : null,
    };
  },
});
