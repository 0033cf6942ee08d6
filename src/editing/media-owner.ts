import { MEDIA_SIDECAR } from "../content/file-names.ts";
import { refersTo } from "../content/file-references.ts";
import type { MediaEntry } from "../content/folder.ts";
import type { Page } from "../content/page.ts";
import type { PageSource } from "../content/page-source.ts";
import { statOf } from "../storage/paths.ts";
import type { Workspace } from "./workspace.ts";

/** The page that a file belongs to, if any. */
export function ownerOf(space: Workspace, { folder }: MediaEntry): Page | undefined {
  for (let each: typeof folder | undefined = folder; each; each = each.parent) {
    const id = space.site.content.index.ownerOf(each);
    if (id !== undefined) return space.views.map((view) => view.byId(id)).find(Boolean);
  }
  return undefined;
}

/** The files that lie beside a one-file draft and are private only because it names them. They go where it goes. */
export function filesHiddenBy(space: Workspace, page: Page): string[] {
  if (page.ownsFolder || page.state === "public") return [];
  const others = [...page.folder.sources].flatMap(([stem, sources]) => (stem === page.source.name.text ? [] : sources));
  return [...page.folder.media.values()]
    .filter((entry) => page.folder.sources.get(page.source.name.text)?.some((source) => refersTo(source, entry)))
    .filter((entry) => !space.site.content.media.isPublic(entry) && !others.some((other) => refersTo(other, entry)))
    .flatMap(({ file }) => [file, file + MEDIA_SIDECAR])
    .filter((file) => statOf(space.inContent(file)));
}

/** Whether a file is private because a draft names it, and none of these sources does. Their copy would show it. */
export function isHiddenByOthers(space: Workspace, entry: MediaEntry, sources: PageSource[]): boolean {
  const { index, media } = space.site.content;
  if (media.isPublic(entry) || sources.some((source) => refersTo(source, entry))) return false;
  // As in `PublicMedia`, a draft elsewhere has no claim to a file in a page's own folder.
  const claimants =
    index.ownerOf(entry.folder) === undefined ? index.privateSources : [...entry.folder.sources.values()].flat();
  return claimants.some((source) => refersTo(source, entry));
}

export function reachesMedia(space: Workspace, entry: MediaEntry): boolean {
  const owner = ownerOf(space, entry);
  return owner ? space.reaches(owner) : space.editor.reaches("", () => undefined);
}
