import { randomBytes } from "node:crypto";
import type { Page } from "../content/page.ts";
import { versionOf } from "../storage/durable-file.ts";
import { decodeText } from "../storage/text-file.ts";
import { applyChanges, type Changes } from "./change-page.ts";
import type { StagedDraft } from "./history.ts";
import { type Choice, mergePage, Overlap } from "./merge.ts";
import { partsOf, withParts } from "./page-text.ts";
import { checkText, readPageFile, sourceOf } from "./save-page.ts";
import type { Workspace } from "./workspace.ts";

/** Answers to a conflict. They count only while the other text still has the version that was shown. */
export interface Settlement {
  version: string;
  choices: Choice[];
}

export interface StagedEdit extends Changes {
  version: string;
  /** The text of that version, which Dune no longer has if it was a staged one. */
  base?: string | undefined;
  settle?: Settlement | undefined;
}

export interface Staged {
  draft: StagedDraft;
  /** Set if the file has changed in the same places as the draft. */
  conflict: Overlap["conflict"];
}

/** A page's staged draft with whatever has changed in the file since. It writes nothing. */
export function stagedDraft(space: Workspace, page: Page): Staged | undefined {
  const draft = space.history.draft(page.source.file);
  return draft && rebased(space, page, draft);
}

/**
 * Adds an edit to a page's draft. `own` is the text as the editor has it, before any merge. An overlap with
 * another edit of the draft throws; one with the file is staged all the same, so that no typing is lost.
 */
export async function stage(space: Workspace, page: Page, edit: StagedEdit): Promise<Staged & { own: string }> {
  const { file } = page.source;
  const bytes = readPageFile(space, file);
  const isFromFile = edit.version === versionOf(bytes);
  const old = space.history.draft(file) ?? (isFromFile ? undefined : await reclaimed(space, page, edit.version));
  const start = isFromFile
    ? decodeText(bytes)
    : ((old && textAt(space, page, old, edit.version)) ?? edit.base ?? space.history.recall(edit.version));
  if (start === undefined) throw new Overlap();
  // Restoring a revision replaces the whole draft.
  if (old && edit.raw !== undefined && space.history.hasRevision(file, edit.raw))
    await space.history.shelveDraft(space.transaction, file);

  const applied = applyChanges(space, page, start, edit);
  const own = start === old?.text && edit.raw === undefined ? respliced(page, old, applied) : applied;
  const stamp = { author: space.editor.name, time: new Date().toISOString() };
  const fresh = {
    token: randomBytes(32).toString("base64url"),
    baseVersion: edit.version,
    baseText: start,
    text: start,
  };
  const current =
    old && start !== old.text ? rebased(space, page, old, edit.settle).draft : (old ?? { ...fresh, ...stamp });
  const text = start === current.text ? own : merged(page, start, own, current.text, edit.settle);
  const staged = rebased(space, page, { ...current, text, ...(own !== start && stamp) }, edit.settle);
  // The preview runs it.
  await checkText(space, sourceOf(space, file, staged.draft.text), page.source);
  await space.history.keepDraft(space.transaction, file, staged.draft);
  return { ...staged, own };
}

/** The draft's text with a version: as it is stored, or as it is read once the file has changed. */
function textAt(space: Workspace, page: Page, draft: StagedDraft, version: string): string | undefined {
  if (versionOf(draft.text) === version) return draft.text;
  const { text } = rebased(space, page, draft).draft;
  return versionOf(text) === version ? text : undefined;
}

/** An editor who goes on from a draft that a rename on disk has left behind brings it to the page. */
async function reclaimed(space: Workspace, page: Page, version: string): Promise<StagedDraft | undefined> {
  for (const stray of space.history.strayDrafts()) {
    const draft = space.history.draft(stray);
    if (!draft || draft.text === draft.baseText || textAt(space, page, draft, version) === undefined) continue;
    await space.history.takeDraft(space.transaction, stray, page.source.file);
    return draft;
  }
  return undefined;
}

/**
 * A field that is emptied and then filled again would lose its place and its comment between two saves. So unless
 * the frontmatter has been edited as text, it is spliced anew from the file's.
 */
function respliced({ source: { format } }: Page, { baseText, text }: StagedDraft, own: string): string {
  const fromBase = (edited: string): string => withParts(baseText, format, partsOf(edited, format));
  try {
    return format !== "tsx" && fromBase(text) === text ? fromBase(own) : own;
  } catch {
    // One of the three has frontmatter that cannot be read or spliced.
    return own;
  }
}

function rebased(space: Workspace, page: Page, draft: StagedDraft, settle?: Settlement): Staged {
  const bytes = readPageFile(space, page.source.file);
  const baseText = decodeText(bytes);
  try {
    const text = baseText === draft.baseText ? draft.text : merged(page, draft.baseText, draft.text, baseText, settle);
    return { draft: { ...draft, text, baseText, baseVersion: versionOf(bytes) }, conflict: undefined };
  } catch (error) {
    if (error instanceof Overlap) return { draft, conflict: error.conflict };
    throw error;
  }
}

function merged({ source }: Page, base: string, ours: string, theirs: string, settle?: Settlement): string {
  return mergePage(base, ours, theirs, source.format, settle?.version === versionOf(theirs) ? settle.choices : []);
}
