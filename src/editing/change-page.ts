import type { Page } from "../content/page.ts";
import { versionOf } from "../storage/durable-file.ts";
import { invalid } from "../storage/refusal.ts";
import type { Data } from "../storage/values.ts";
import { followRoutes } from "./follow-routes.ts";
import { checkSlug, descendantsOf, requireReach } from "./page-names.ts";
import { partsOf, patched, withParts } from "./page-text.ts";
import { editPage, readPageFile, sourceOf } from "./save-page.ts";
import type { Workspace } from "./workspace.ts";

export interface Changes {
  /** A JSON merge patch. */
  frontmatter?: Data | undefined;
  body?: string | undefined;
  /** The whole text, in the place of the other two. */
  raw?: string | undefined;
}

export function applyChanges(
  space: Workspace,
  { source: { file, format } }: Page,
  text: string,
  { frontmatter, body, raw }: Changes,
): string {
  if (raw !== undefined) return raw.replace(/^\uFEFF+/, "").replace(/\r\n?/g, "\n");
  if (sourceOf(space, file, text).isUnreadable)
    throw invalid({ raw: "is needed, since the page's frontmatter cannot be read" });
  const withBody = withParts(text, format, { body });
  if (!frontmatter || sourceOf(space, file, withBody).isUnreadable) return withBody;
  return withParts(withBody, format, { frontmatter: patched(partsOf(withBody, format).frontmatter, frontmatter) });
}

/**
 * Changes a page, starting from `version` or from the file as it is, and gives whether that took a merge. A new
 * `slug` renames no folder, but links and a redirect follow it as they follow a move.
 */
export async function changePage(
  space: Workspace,
  page: Page,
  version: string | undefined,
  changes: Changes,
  baseText?: string,
): Promise<boolean> {
  const pathsNow = (): string => space.views.map((view) => view.byId(page.id)?.path).join();
  const [paths, wasServed] = [pathsNow(), space.site.content.index.isServed(page.source)];
  let follow: (() => Promise<void>) | undefined;
  const edit = (base: string): string => {
    const text = applyChanges(space, page, base, changes);
    const [before, after] = [base, text].map((each) => sourceOf(space, page.source.file, each).frontmatter.slug);
    if (after !== before && after !== undefined) checkSlug(after);
    if (after !== before) follow = followRoutes(space, page, []);
    return text;
  };
  const isMerged = await editPage(
    space,
    page,
    version ?? versionOf(readPageFile(space, page.source.file)),
    edit,
    baseText,
  );
  if (!follow) return isMerged;
  requireReach(space, space.pathOf(page));
  if (pathsNow() !== paths && (wasServed || descendantsOf(space, page).some(({ isModule }) => !isModule)))
    space.require("pages:move", "Changing the slug of a page that is public, or has others below it,");
  await follow();
  return isMerged;
}
