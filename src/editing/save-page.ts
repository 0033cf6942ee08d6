import { isDeepStrictEqual } from "node:util";
import { readValues } from "../blueprints/read-values.ts";
import { parsePageFileName } from "../content/file-names.ts";
import type { Page } from "../content/page.ts";
import { pathFrom } from "../content/page-groups.ts";
import { type PageSource, readPageSource, sidecarOf } from "../content/page-source.ts";
import { pathAbove, pathOf, segmentsOf } from "../content/routes.ts";
import { blueprintDocument, existsIn } from "../site/page-values.ts";
import { readIfThere, versionOf } from "../storage/durable-file.ts";
import { splitPath } from "../storage/paths.ts";
import { isError } from "../storage/problem.ts";
import { invalid, notFound, Refusal } from "../storage/refusal.ts";
import { decodeText } from "../storage/text-file.ts";
import { isCode } from "./code-rule.ts";
import { inBytesOf } from "./keep-bytes.ts";
import { mergePage, Overlap } from "./merge.ts";
import { discardOrphanDrafts } from "./orphan-drafts.ts";
import { requireReach } from "./page-names.ts";
import { cannotEdit } from "./splice.ts";
import type { Workspace } from "./workspace.ts";

export function readPageFile(space: Workspace, file: string): Buffer {
  const bytes = readIfThere(space.inContent(file));
  if (!bytes) throw notFound();
  return bytes;
}

/** What a text would be as the file at this path. */
export function sourceOf(space: Workspace, file: string, text: string): PageSource {
  const options = space.site.setup.contentOptions;
  const fileName = parsePageFileName(splitPath(file)[1], options.languages.supported);
  const source = fileName && readPageSource(file, fileName, options, text);
  if (!source) throw invalid({ body: "must export frontmatter to be a page" });
  return source;
}

/**
 * Applies an edit that was made to the text of `version`. If the file has changed since, the edit is merged
 * with that change: frontmatter by key and the body by line. Gives whether it was. Throws an Overlap.
 */
export async function editPage(
  space: Workspace,
  page: Page,
  version: string,
  edit: (base: string) => string,
  baseText?: string,
): Promise<boolean> {
  const { file, format } = page.source;
  const bytes = readPageFile(space, file);
  const current = decodeText(bytes);
  const isMerged = versionOf(bytes) !== version;
  const base = isMerged ? (baseText ?? space.history.recall(version)) : current;
  if (base === undefined) throw new Overlap();

  const ours = edit(base);
  if (
    format === "tsx" &&
    sidecarOf(file, space.site.setup.contentOptions) &&
    sourceOf(space, file, ours).isUnreadable
  ) {
    throw cannotEdit("its frontmatter is in a file of its own");
  }
  await savePage(space, file, bytes, isMerged ? mergePage(base, ours, current, format) : ours, page);
  return isMerged;
}

/** Writes what an editor has made of a page, if the rules allow it. `page` is what the file was. */
export async function savePage(
  space: Workspace,
  file: string,
  before: Buffer | undefined,
  text: string,
  page?: Page,
): Promise<Page> {
  const old = before && sourceOf(space, file, decodeText(before));
  if (page && old?.text === text) return page;
  const source = sourceOf(space, file, text);
  await checkSource(space, source, old);
  const tolerated = page && old && isRetreat(old, source) ? blueprintFaults(space, page) : {};
  await writePage(space, file, before, text);
  await space.sync();

  const saved = space.pageOfFile(file);
  if (!saved) throw new Refusal(409, "Another page has that route", { code: "DUPLICATE" });
  checkBlueprint(space, saved, tolerated);
  const known = old?.frontmatter.routes?.aliases ?? [];
  for (const alias of source.frontmatter.routes?.aliases ?? [])
    if (!known.includes(alias)) requireReach(space, pathFrom(pathAbove(space.pathOf(saved)), alias));
  return saved;
}

/** Writes a page and its revision without asking the rules, for changes that Dune makes itself. */
export async function writePage(
  space: Workspace,
  file: string,
  before: Buffer | undefined,
  text: string,
): Promise<void> {
  const after = inBytesOf(before, text);
  if (before?.equals(after)) return;
  if (!before) await discardOrphanDrafts(space, [file]);
  await space.history.record(space.transaction, file, before, after, space.editor.name);
  await space.transaction.write(space.inContent(file), after, before);
}

/** The rules that a text must meet, wherever it comes from: it gains no fault, and is no code unless the editor may write that. */
export async function checkText(space: Workspace, source: PageSource, old: PageSource | undefined): Promise<void> {
  const known = new Set(old?.problems.map(({ message }) => message));
  const [problem] = source.problems.filter(
    (each) => source.isUnreadable || (!known.has(each.message) && (isError(each) || each.code !== "encoding")),
  );
  if (problem?.code === "too-large") throw new Refusal(413, problem.message);
  if (problem) throw invalid({ frontmatter: `has a fault in line ${problem.line}: ${problem.message} ${problem.fix}` });
  if (await isCode(source)) space.require("code:write", "A page with code or trusted HTML");
}

/** The same, for a text that is about to replace `old` as the page. */
export async function checkSource(space: Workspace, source: PageSource, old: PageSource | undefined): Promise<void> {
  await checkText(space, source, old);
  const isStillWithheld = source.publication.isWithheld && (old?.publication.isWithheld ?? true);
  // The outcome would not show it for a page that is scheduled, or hidden by a draft above it.
  const termsOf = ({ publication, frontmatter }: PageSource): object => [publication, frontmatter.routable !== false];
  if (!isStillWithheld && (!old || old.isUnreadable || !isDeepStrictEqual(termsOf(source), termsOf(old)))) {
    space.require("pages:publish", "Publishing or unpublishing");
  }
}

/** Whether a save takes a page off line, now or sooner than was planned, or leaves it a draft. */
function isRetreat(old: PageSource, { publication, frontmatter }: PageSource): boolean {
  const closesSooner = (publication.closesAt ?? Infinity) < (old.publication.closesAt ?? Infinity);
  const losesRoute = frontmatter.routable === false && old.frontmatter.routable !== false;
  return publication.isWithheld || (!old.publication.isWithheld && (closesSooner || losesRoute));
}

/** `tolerated` are faults that the page had before, and that this write need not mend. */
export function checkBlueprint(space: Workspace, page: Page, tolerated: Record<string, string> = {}): void {
  const faults = Object.entries(blueprintFaults(space, page)).filter(([key, message]) => tolerated[key] !== message);
  if (faults.length > 0) throw invalid(Object.fromEntries(faults));
}

/** What is wrong with each field. */
export function blueprintFaults(space: Workspace, page: Page): Record<string, string> {
  const blueprint = space.site.setup.blueprints.get(page.template);
  if (!blueprint) return {};
  const fields: Record<string, string> = {};
  const prefix = pathOf(segmentsOf(blueprint.prefix ?? ""));
  if (!space.pathOf(page).startsWith(`${prefix}/`)) fields.parent = `must be at or below ${prefix} for this template`;
  const exists = existsIn(space.site, (reference) => space.links.resolve(page, reference) !== undefined);
  const report = (path: readonly PropertyKey[], message: string): void => {
    fields[path.join(".")] = message;
  };
  readValues(blueprint.fields, blueprintDocument(page.source), { dates: space.site.config.system, exists, report });
  return fields;
}
