import type { MediaEntry } from "../content/folder.ts";
import type { Page } from "../content/page.ts";
import type { Workspace } from "./workspace.ts";

/** The page that a file belongs to, if any. */
export function ownerOf(space: Workspace, { folder }: MediaEntry): Page | undefined {
  for (let each: typeof folder | undefined = folder; each; each = each.parent) {
    const id = space.site.content.index.ownerOf(each);
    if (id !== undefined) return space.views.map((view) => view.byId(id)).find(Boolean);
  }
  return undefined;
}

export function reachesMedia(space: Workspace, entry: MediaEntry): boolean {
  const owner = ownerOf(space, entry);
  return owner ? space.reaches(owner) : space.editor.reaches("", () => undefined);
}
