import type { Page } from "../content/page.ts";
import type { PageIndex } from "../content/page-index.ts";
import { statOf } from "../storage/paths.ts";
import { afterRenames } from "./relink.ts";
import { Overtaken } from "./transaction.ts";
import { type Workspace, withOwnFile } from "./workspace.ts";

type Shown = "routable" | "unroutable" | "waiting";

/** Most edits are autosaves, which change no page, and so should not look at every one. */
const latest = new WeakMap<PageIndex, { revision: number; files: Map<string, Shown> }>();

/**
 * Runs an edit, and refuses it if it has put any text on line or taken any off, in any language, unless the editor may
 * publish. A page hides what is below it, so only the outcome shows that. A deleted file is left to `pages:delete`.
 */
export async function withPublishRule<T>(space: Workspace, edit: () => T | Promise<T>): Promise<T> {
  if (space.editor.can("pages:publish")) return edit();
  const { nextTransition } = space.site.content.index;
  const [before, earlier] = [publicFiles(space), space.renames.length];
  const output = await edit();
  await space.sync();

  const after = publicFiles(space);
  if (after === before) return output;
  const renames = space.renames.slice(earlier);
  const expected = new Map([...before].map(([file, state]) => [afterRenames(file, renames), state]));
  const isChanged = [...after.keys(), ...expected.keys()].some(
    (file) => after.get(file) !== expected.get(file) && statOf(space.inContent(file)),
  );
  // It may have been a schedule's doing.
  if (isChanged && nextTransition <= Date.now() && nextTransition < space.site.content.index.nextTransition)
    throw new Overtaken();
  if (isChanged) space.require("pages:publish", "Changing which pages visitors see, in any language,");
  return output;
}

/** The page files that are public, or that only a schedule keeps from it. */
function publicFiles(space: Workspace): Map<string, Shown> {
  const { index } = space.site.content;
  const known = latest.get(index);
  if (known?.revision === index.revision) return known.files;
  const files = new Map<string, Shown>();
  latest.set(index, { revision: index.revision, files });
  const isOff = (page: Page): boolean => {
    const { publication, isUnreadable } = (withOwnFile(page) ?? page).source;
    return isUnreadable || publication.isWithheld || (publication.closesAt ?? Infinity) <= Date.now();
  };
  for (const page of space.pages) {
    if (page.state !== "public" && ![page, ...space.viewOf(page.language).ancestors(page)].some(isOff))
      files.set(page.source.file, "waiting");
  }
  for (const view of index.views)
    for (const { source, isRoutable } of view.pages) files.set(source.file, isRoutable ? "routable" : "unroutable");
  return files;
}
