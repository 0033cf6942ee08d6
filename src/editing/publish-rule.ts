import { statOf } from "../storage/paths.ts";
import { afterRenames } from "./relink.ts";
import { Overtaken } from "./transaction.ts";
import type { Workspace } from "./workspace.ts";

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

  const renames = space.renames.slice(earlier);
  const expected = new Map([...before].map(([file, isRoutable]) => [afterRenames(file, renames), isRoutable]));
  const after = publicFiles(space);
  const isChanged = [...after.keys(), ...expected.keys()].some(
    (file) => after.get(file) !== expected.get(file) && statOf(space.inContent(file)),
  );
  // It may have been a schedule's doing.
  if (isChanged && nextTransition <= Date.now() && nextTransition < space.site.content.index.nextTransition)
    throw new Overtaken();
  if (isChanged) space.require("pages:publish", "Changing which pages visitors see, in any language,");
  return output;
}

/** The page files that are public, and whether each is served at a route. */
function publicFiles({ site }: Workspace): Map<string, boolean> {
  const files = new Map<string, boolean>();
  for (const view of site.content.index.views)
    for (const { source, isRoutable } of view.pages) files.set(source.file, isRoutable);
  return files;
}
