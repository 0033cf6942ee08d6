import path from "node:path";
import { type Name, parseName, parsePageFileName } from "../content/file-names.ts";
import { isInside, joinPath, relativePath, splitPath } from "../storage/paths.ts";
import { readStored, storedJson } from "../storage/stored-json.ts";
import { afterRenames, type Renames } from "./relink.ts";
import { type TrashItem, trashFile, trashIds } from "./trash.ts";
import type { Workspace } from "./workspace.ts";

/** What was deleted from a page comes back to that page, wherever it is by then. */
export async function followTrash(space: Workspace, paths: Renames, renames: Renames): Promise<void> {
  const trees = [space.inContent(""), ...space.history.mirrorsOf("")];
  for (const item of readableItems(space)) {
    if (item.path === null) continue;
    const files = item.files.map((file) => {
      const absolute = path.resolve(space.inSite(""), file);
      const tree = trees.find((each) => isInside(each, absolute));
      if (!tree) return file;
      const moved = renames.reduce((now, rename) => follow(space, item, now, rename), relativePath(tree, absolute));
      return relativePath(space.inSite(""), path.join(tree, moved));
    });
    // A page that had the same route earlier is no part of the one that has moved.
    const isNamesake = item.kind === "page" && paths.some(([from]) => from === item.path);
    const followed = { ...item, files, path: isNamesake ? item.path : afterRenames(item.path, paths) };
    if (storedJson(followed) !== storedJson(item))
      await space.transaction.put(trashFile(space, item.id), storedJson(followed));
  }
}

/** A damaged entry cannot be restored anyway, and is no reason to refuse a move. */
function readableItems(space: Workspace): TrashItem[] {
  return trashIds(space).flatMap((id) => {
    try {
      return readStored<TrashItem>(trashFile(space, id)) ?? [];
    } catch {
      return [];
    }
  });
}

function follow(space: Workspace, { kind }: TrashItem, file: string, [from, to]: Renames[number]): string {
  if (file.startsWith(`${from}/`)) return to + file.slice(from.length);

  // A one-file page has its translations and its folder beside it, and no rename names those that are gone.
  const nameOf = (each: string): Name | undefined =>
    parsePageFileName(splitPath(each)[1].normalize("NFC"), space.site.config.system.languages.supported)?.name;
  const [old, now] = [nameOf(from), nameOf(to)];
  const beside = joinPath(splitPath(from)[0], "");
  if (!old || !now || !file.startsWith(beside)) return file;
  const [first = "", ...inner] = file.slice(beside.length).split("/");
  const moved = joinPath(splitPath(to)[0], now.text);
  if (inner.length > 0) return parseName(first).slug === old.slug ? [moved, ...inner].join("/") : file;
  return kind === "translation" && nameOf(first)?.text === old.text
    ? moved + first.normalize("NFC").slice(old.text.length)
    : file;
}
