import { decodeHTML } from "entities/decode";
import { parseName } from "./file-names.ts";
import type { Folder, MediaEntry } from "./folder.ts";
import type { PageSource } from "./page-source.ts";
import { isExternal, resolveSegments, segmentsOf } from "./routes.ts";

/** What is a path whatever it looks like: the target of a link, or of an attribute. */
const TARGETS = [/\]\(((?:[^()\s]|\([^()\s]*\)){1,500})/g, /\b(?:src|href|poster)=["']?([^\s"'<>]{1,500})/gi];
/** What is one if it ends in an extension: brackets, quotes, the rest of a `key:` line, or a word. */
const CANDIDATES = [
  /<([^<>\n]{3,500})>/g,
  /\]\(([^()\n]{3,500})\)/g,
  /\[\[([^[\]|\n]{3,500})/g,
  /"([^"\n]{3,500})"/g,
  /'([^'\n]{3,500})'/g,
  /: +(.{3,500})$/gm,
  /([^\s"'<>()[\]{}`,]{3,500})/g,
];
const IMPORT = /\b(?:from|import)[ (]*["'](\.[^"'\n]{1,500})["']/g;
const cache = new WeakMap<PageSource, Map<string, Reference[]>>();

interface Reference {
  /** Those before the name. */
  folders: string[];
  isAbsolute: boolean;
}

export const nameKey = (name: string): string => name.toLowerCase();

/** The files that a source names, by name. It errs on the side of too many. */
export function fileReferences(source: PageSource): ReadonlyMap<string, Reference[]> {
  const known = cache.get(source);
  if (known) return known;
  const references = new Map<string, Reference[]>();
  for (const path of pathsIn(`${source.text}\n${JSON.stringify(source.frontmatter)}`)) {
    if (isExternal(path) && !path.includes("/content-media/")) continue;
    const folders = segmentsOf(path);
    const name = nameKey(folders.pop() ?? "");
    const reference = { folders, isAbsolute: path.startsWith("/") || isExternal(path) };
    references.set(name, [...(references.get(name) ?? []), reference].slice(0, 100));
  }
  cache.set(source, references);
  return references;
}

function pathsIn(text: string): Set<string> {
  const found = (pattern: RegExp): string[] => Array.from(text.matchAll(pattern), ([, written = ""]) => written);
  const plain = (written: string): string =>
    decodeHTML(written.trim().replace(/\\(?=[^\w\s]|_)/g, ""))
      .replace(/[?#].*/, "")
      .replaceAll("\\", "/");
  const withDot = CANDIDATES.flatMap((pattern) => found(pattern).filter((written) => /\.\w/.test(written)));
  return new Set([
    ...TARGETS.flatMap(found).map(plain),
    ...withDot.map(plain).filter((path) => /\.\w+$/.test(path)),
    ...found(IMPORT).flatMap((path) => [`${path}.js`, `${path}.json`]),
  ]);
}

/**
 * A path means the first file that it leads to. One that leads to none may be a route that slugs have changed,
 * and means any file of that name in a folder of that name.
 */
export function refersTo(source: PageSource, { name, folder }: MediaEntry): boolean {
  return (fileReferences(source).get(nameKey(name)) ?? []).some((reference) => {
    const meant = placesMeant(source, reference)
      .map((segments) => segments && folderAt(folder, segments))
      .find((place) => place?.findMedia(name));
    const last = reference.folders.at(-1);
    return meant ? meant === folder : last !== undefined && parseName(last).slug === folder.name.slug;
  });
}

function placesMeant(source: PageSource, { folders, isAbsolute }: Reference): Array<string[] | undefined> {
  const from = source.file.normalize("NFC").split("/").slice(0, -1);
  const relative = isAbsolute ? [] : [from, [...from, source.name.text]].map((base) => resolveSegments(base, folders));
  if (folders.length === 0) return isAbsolute ? [[], from] : relative;
  return [...relative, folders.slice(folders.indexOf("content-media") + 1), [...from, ...folders.slice(-1)]];
}

/** From the top of the tree that `any` is in. Numbers may be left out. */
function folderAt(any: Folder, segments: string[]): Folder | undefined {
  if (any.parent) return folderAt(any.parent, segments);
  return segments.reduce<Folder | undefined>((folder, name) => folder?.foldersNamedLike(parseName(name))[0], any);
}
