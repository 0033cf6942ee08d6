import { MENUS_FILE } from "../config/menus.ts";
import { mapTexts } from "../config/secrets.ts";
import { TAXONOMIES_FILE } from "../config/taxonomies.ts";
import { FLEX_DIR } from "../flex/flex-store.ts";
import { mediaRoute } from "../media/media-library.ts";
import { readIfThere } from "../storage/durable-file.ts";
import { listFiles } from "../storage/paths.ts";
import { decodeText } from "../storage/text-file.ts";
import type { Data } from "../storage/values.ts";
import { mapValueLinks } from "./map-links.ts";
import { discardOrphanDrafts } from "./orphan-drafts.ts";
import { afterRenames, type Renames } from "./relink.ts";
import { editValuesFile } from "./settings-files.ts";
import type { Workspace } from "./workspace.ts";

/** Moves files and folders of the content, with the revisions, drafts and comments that mirror them. */
export async function renameAll(space: Workspace, renames: Renames): Promise<void> {
  await space.history.leadDrafts(space.transaction, (file) => afterRenames(file, renames));
  for (const [from, to] of renames) {
    await discardOrphanDrafts(space, [to]);
    await space.transaction.move(space.inContent(from), space.inContent(to));
    space.renames.push([from, to]);
    const targets = space.history.mirrorsOf(to);
    for (const [at, mirror] of space.history.mirrorsOf(from).entries())
      await space.transaction.moveIfThere(mirror, targets[at] ?? mirror);
  }
  await space.sync();
}

/** The files outside the content whose values may be routes or the URLs of media. */
export function linkingFiles(space: Workspace): string[] {
  const records = listFiles(space.inSite(FLEX_DIR)).filter((name) => name.includes("/"));
  return [MENUS_FILE, TAXONOMIES_FILE, ...records.map((name) => `${FLEX_DIR}/${name}`)];
}

export function fileMentions(space: Workspace, file: string, text: string): boolean {
  return decodeText(readIfThere(space.inSite(file)) ?? Buffer.alloc(0)).includes(text);
}

/** Follows moved routes and files in menus, term details and records. */
export async function relinkSettings(space: Workspace, routes: Renames, files: Renames): Promise<void> {
  const renames = [
    ...routes,
    ...files.map(([from, to]): Renames[number] => [mediaRoute({ file: from }), mediaRoute({ file: to })]),
  ];
  const followUrl = (href: string): string => href.replace(/^\/[^?#]*/, (url) => afterRenames(url, renames));
  // A route is followed even with a space in it, which `mapValueLinks` would take for prose.
  const follow = (value: string): string =>
    followUrl(value) === value ? mapValueLinks(value, followUrl) : followUrl(value);
  for (const file of linkingFiles(space)) {
    if (renames.some(([from]) => fileMentions(space, file, from))) {
      await editValuesFile(space, space.inSite(file), undefined, (values) => mapTexts(values, follow) as Data);
    }
  }
}
