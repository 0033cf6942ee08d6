import { statOf } from "../storage/paths.ts";
import type { Workspace } from "./workspace.ts";

/**
 * A page that is deleted or moved by hand leaves its staged draft behind, with a preview link that someone may have.
 * Whatever is about to take the place of these files or folders must inherit neither. The text stays as a revision.
 */
export async function discardOrphanDrafts(space: Workspace, entries: string[]): Promise<void> {
  const { history, transaction } = space;
  const used = entries
    .flatMap((entry) => [entry, ...history.earlierPathsOf(entry)])
    .filter((entry) => statOf(history.mirrorsOf(entry)[0]));
  for (const file of used.length > 0 ? history.filesWith("draft") : []) {
    if (used.some((entry) => `${file}/`.startsWith(`${entry}/`)) && !statOf(space.inContent(file)))
      await history.discardDraft(transaction, file);
  }
}
