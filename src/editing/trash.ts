import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { PublicView } from "../content/public-view.ts";
import { pathAbove } from "../content/routes.ts";
import { isInside, listFiles, relativePath, statOf } from "../storage/paths.ts";
import { notFound, Refusal } from "../storage/refusal.ts";
import { readStored, storedJson, storedNames } from "../storage/stored-json.ts";
import { checkCopied } from "./create-page.ts";
import { discardOrphanDrafts } from "./orphan-drafts.ts";
import { placeBelow } from "./page-names.ts";
import type { Workspace } from "./workspace.ts";

export interface TrashItem {
  id: string;
  kind: "page" | "translation" | "media" | "record" | "definition" | "submission" | "theme";
  title: string;
  /** The page's path in the tree, or that of the page that the file belonged to. */
  path: string | null;
  /** Who made that page. */
  owner: string | null;
  time: string;
  by: string;
  /** Where its files and folders go back to, relative to the site. The trash keeps them under their positions here. */
  files: string[];
}

const trashDir = (space: Workspace): string => path.join(space.history.runtimeDir, "trash");

export const trashFile = (space: Workspace, id: string): string => path.join(trashDir(space), `${id}.json`);

export const trashIds = (space: Workspace): string[] => storedNames(trashDir(space));

/** Those within the editor's limits, newest first. */
export function trashItems(space: Workspace): TrashItem[] {
  const items = trashIds(space).flatMap((id) => readStored<TrashItem>(trashFile(space, id)) ?? []);
  const isReached = ({ path: where, owner }: TrashItem): boolean =>
    where === null || space.editor.reaches(where, () => owner ?? undefined);
  return items.filter(isReached).sort((a, b) => b.time.localeCompare(a.time));
}

/** Takes absolute paths, and passes over those that do not exist. */
export async function moveToTrash(
  space: Workspace,
  what: Pick<TrashItem, "kind" | "title" | "path" | "owner">,
  files: string[],
): Promise<void> {
  const present = files.filter((file) => statOf(file));
  const id = randomUUID();
  const item: TrashItem = {
    id,
    ...what,
    time: new Date().toISOString(),
    by: space.editor.name,
    files: present.map((file) => relativePath(space.inSite(""), file)),
  };
  await space.transaction.put(trashFile(space, id), storedJson(item));
  // Backwards, so that a draft's file stays until what it hides has gone.
  for (const [at, file] of [...present.entries()].reverse())
    await space.transaction.move(file, path.join(trashDir(space), id, String(at)));
}

export function trashItem(space: Workspace, id: string): TrashItem {
  const item = trashItems(space).find((each) => each.id === id);
  if (!item) throw notFound();
  return item;
}

/** Puts an item back where it was. It is refused if something else is there by now. */
export async function restoreFromTrash(space: Workspace, item: TrashItem): Promise<void> {
  const contentDir = space.inContent("");
  if (item.kind === "page" && item.path && space.views[0]?.anyAt(item.path)) {
    throw new Refusal(409, `There is a page at ${item.path} by now`, { code: "DUPLICATE" });
  }
  for (const [at, file] of item.files.entries()) {
    const [from, to] = [path.join(trashDir(space), item.id, String(at)), path.resolve(space.inSite(""), file)];
    if (!isInside(contentDir, to)) {
      await (item.kind === "page" || item.kind === "translation"
        ? space.transaction.moveIfThere(from, to)
        : space.transaction.move(from, to));
      continue;
    }
    // Its parent may have been the draft that kept it private.
    if (!statOf(path.dirname(to)) && !isInParent(space, item, to))
      throw new Refusal(409, "The folder that it was in is gone. Restore that first");
    for (const name of statOf(from)?.isDirectory() ? listFiles(from, 64) : [""]) {
      if (/\.(mdx?|markdown|[mj]?tsx?|jsx)$/i.test(name || to))
        await checkCopied(space, relativePath(contentDir, path.join(to, name)), fs.readFileSync(path.join(from, name)));
    }
    await discardOrphanDrafts(space, [relativePath(contentDir, to)]);
    await space.transaction.move(from, to);
  }
  await discardFromTrash(space, item);
  await space.sync();
  const isPublished = (each: PublicView): boolean => {
    const page = each.byId(space.views[0]?.anyAt(item.path ?? "")?.id ?? "");
    const isRestored = (file: string): boolean =>
      isInside(space.inSite(file), space.inContent(page?.source.file ?? ""));
    return page?.source.publication.isWithheld === false && item.files.some(isRestored);
  };
  if (space.views.some(isPublished)) space.require("pages:publish", "Restoring a published page");
}

/** Whether a file goes into the folder of the page that it was deleted from. A one-file page may have none by now. */
function isInParent(space: Workspace, { kind, path: where }: TrashItem, file: string): boolean {
  const parent = kind === "page" ? pathAbove(where ?? "") : (where ?? "");
  return (
    kind !== "translation" &&
    parent !== "" &&
    space.find(parent) !== undefined &&
    isInside(space.inContent(placeBelow(space, parent).dir), file)
  );
}

export async function discardFromTrash(space: Workspace, { id }: TrashItem): Promise<void> {
  for (const name of [id, `${id}.json`]) await space.transaction.remove(path.join(trashDir(space), name));
}
