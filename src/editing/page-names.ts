import fs from "node:fs";
import { frontmatterSidecars, type Name, parseName, RESERVED_STEMS } from "../content/file-names.ts";
import type { Folder } from "../content/folder.ts";
import type { Page } from "../content/page.ts";
import { byTree } from "../content/page-order.ts";
import { pageId } from "../content/placement.ts";
import { innerPath } from "../content/public-view.ts";
import { pathAbove, pathOf, segmentsOf } from "../content/routes.ts";
import { isReserved } from "../site/reserved-routes.ts";
import { isIgnoredFile, isIgnoredName, joinPath, statOf } from "../storage/paths.ts";
import { invalid, Refusal } from "../storage/refusal.ts";
import type { Workspace } from "./workspace.ts";

/** Where new pages go: a path in the tree, and its folder in the content, which may not exist yet. */
export interface Place {
  path: string;
  dir: string;
  folder: Folder | undefined;
}

const MAX_SLUG_BYTES = 120;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

export function slugOfTitle(title: string): string {
  const words =
    title
      .normalize("NFC")
      .toLowerCase()
      .replace(/['’]/g, "")
      .match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
  const slug = [...words.join("-")].slice(0, 60).join("");
  return (
    Buffer.from(slug)
      .subarray(0, MAX_SLUG_BYTES - 10)
      .toString()
      .replace(/[-\ufffd]+$/, "") || "page"
  );
}

/** A name that is safe as a file's on every system, and stays in its folder. */
export function isSafeName(name: string): boolean {
  return (
    /^[\p{L}\p{N}][\p{L}\p{N}\p{M}._-]*$/u.test(name) &&
    !name.endsWith(".") &&
    !isIgnoredFile(name) &&
    !WINDOWS_DEVICE.test(name) &&
    Buffer.byteLength(name) <= MAX_SLUG_BYTES
  );
}

export function isSlug(slug: string): boolean {
  return isSafeName(slug) && parseName(slug).slug === slug;
}

export function checkSlug(slug: string): string {
  if (!isSlug(slug)) throw invalid({ slug: "must be lower-case letters, digits and hyphens" });
  return slug;
}

/** The place below a page or a folder; `/` is the top of the site. */
export function placeBelow(space: Workspace, route: string): Place {
  const { root } = space.site.content.index;
  const page = pathOf(segmentsOf(route)) === "" ? undefined : space.find(route);
  const original = page && (space.views[0]?.byId(page.id) ?? page);
  const path = original ? innerPath(original) : pathOf(segmentsOf(route));
  if (original && path !== "") {
    const folder = space.media.folderOf(original);
    return {
      path,
      folder,
      dir: folder ? dirOf(space, folder) : original.source.file.replace(/[^/]*$/, original.source.name.text),
    };
  }
  const folder = segmentsOf(path).reduce<Folder | undefined>(
    (above, name) => above?.foldersNamedLike(parseName(name))[0],
    root,
  );
  if (!folder) throw invalid({ parent: "must be the route of a page or folder" });
  return { path, folder, dir: dirOf(space, folder) };
}

export function placeOf(space: Workspace, page: Page): Place {
  const folder = page.ownsFolder ? page.folder.parent : page.folder;
  return { path: pathAbove(page.path), folder, dir: folder ? dirOf(space, folder) : "" };
}

/** A folder's path as it is spelled on disk, which on Linux may be decomposed. */
export function dirOf(space: Workspace, folder: Folder): string {
  if (!folder.parent || statOf(space.inContent(folder.path))) return folder.path;
  const above = dirOf(space, folder.parent);
  const names = statOf(space.inContent(above)) ? fs.readdirSync(space.inContent(above)) : [];
  return joinPath(above, names.find((name) => name.normalize("NFC") === folder.name.text) ?? folder.name.text);
}

/** The pages directly in a place, in order, whatever their state. */
export function pagesIn(space: Workspace, { folder, path }: Place): Page[] {
  if (!folder) return [];
  const { index } = space.site.content;
  const ids = [
    ...[...folder.sources.keys()].map((stem) => pageId(folder, stem)),
    ...[...folder.folders.values()].map((child) => index.ownerOf(child)),
  ];
  const pages = [...new Set(ids)].flatMap((id) => space.views.map((view) => view.byId(id ?? "")).find(Boolean) ?? []);
  return pages.filter((page) => page.path !== path && !(page.ownsFolder && page.folder === folder)).sort(byTree);
}

export function nameOf(page: Page): Name {
  return page.ownsFolder ? page.folder.name : page.source.name;
}

export function isSlugTaken(space: Workspace, place: Place, slug: string): boolean {
  const isOnDisk = place.folder?.foldersNamedLike(parseName(slug)).some((folder) => folder.sources.size > 0) ?? false;
  const path = `${place.path}/${slug}`;
  const isDunes = isReserved(space.site.config, path) || space.views.some(({ prefix }) => prefix === path);
  return isOnDisk || isDunes || space.views[0]?.anyAt(path) !== undefined;
}

export function freeSlug(space: Workspace, place: Place, wanted: string): string {
  let slug = wanted;
  for (let count = 2; !isSlug(slug) || RESERVED_STEMS.includes(slug) || isSlugTaken(space, place, slug); count++) {
    slug = `${isSlug(`${wanted}-2`) ? wanted : "page"}-${count}`;
  }
  return slug;
}

export function numbered(order: number | undefined, label: string): string {
  if (order === undefined) return label;
  const name = `${String(order).padStart(2, "0")}.${label}`;
  // `10.2024` would read as a version and `2024.bak` as a leftover. With a zero in front, neither does.
  return parseName(name).order === undefined || isIgnoredName(name) ? `0${name}` : name;
}

/** The number after the last sibling's, where siblings have numbers. */
export function nextNumber(siblings: Page[]): number | undefined {
  const last = siblings.reduce((most, { order, isModule }) => (isModule ? most : Math.max(most, order ?? -1)), -1);
  return last < 0 ? undefined : Math.floor(last) + 1;
}

export function requireReach(space: Workspace, path: string): void {
  if (!space.editor.reaches(path, () => space.editor.name))
    throw new Refusal(403, "Your role does not cover that place");
}

/** The files and folders that are the page: its folder, or its files and the folder that is named like them. */
export function entriesOf(space: Workspace, page: Page): string[] {
  const folder = space.media.folderOf(page);
  const files = page.ownsFolder ? [] : (page.folder.sources.get(page.source.name.text) ?? []).map(({ file }) => file);
  const sidecars = files.flatMap(
    (file) => frontmatterSidecars(file).find((name) => statOf(space.inContent(name))) ?? [],
  );
  return [...files, ...sidecars, ...(folder ? [dirOf(space, folder)] : [])];
}

/** The pages below one, modules too, once each. */
export function descendantsOf(space: Workspace, page: Page): Page[] {
  const folders = [...(space.media.folderOf(page)?.walk() ?? [])];
  const ids = folders
    .flatMap((folder) => [...folder.sources.keys()].map((stem) => pageId(folder, stem)))
    .filter((id) => id !== page.id);
  return ids.flatMap((id) => space.views.map((view) => view.byId(id)).find(Boolean) ?? []);
}
