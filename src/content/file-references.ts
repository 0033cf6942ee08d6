import { decodeHTML } from "entities/decode";
import { parseName } from "./file-names.ts";
import type { MediaEntry } from "./folder.ts";
import type { PageSource } from "./page-source.ts";
import { isExternal, resolveSegments, segmentsOf } from "./routes.ts";

/** Whatever could hold a path: brackets, quotes, the rest of a `key:` line, or a word. */
const CANDIDATES = [
  /<([^<>\n]{3,500})>/g,
  /\]\(((?:[^()\s]|\([^()\s]*\)){3,500})/g,
  /"([^"\n]{3,500})"/g,
  /'([^'\n]{3,500})'/g,
  /: +(.{3,500})$/gm,
  /([^\s"'<>()[\]{}`,]{3,500})/g,
];
const cache = new WeakMap<PageSource, Map<string, string[][]>>();

export const nameKey = (name: string): string => name.toLowerCase();

/** The files that a source names, as the folders before each name, by name. It errs on the side of too many. */
export function fileReferences(source: PageSource): ReadonlyMap<string, string[][]> {
  const known = cache.get(source);
  if (known) return known;
  const references = new Map<string, string[][]>();
  const text = `${source.text}\n${JSON.stringify(source.frontmatter)}`;
  for (const [, written = ""] of CANDIDATES.flatMap((pattern) =>
    [...text.matchAll(pattern)].filter(([whole]) => /\.\w/.test(whole)),
  )) {
    const path = decodeHTML(written.trim().replace(/\\(?=[^\w\s]|_)/g, "")).replace(/[?#].*/, "");
    if (!/\.\w{1,8}$/.test(path) || (isExternal(path) && !path.includes("/content-media/"))) continue;
    const segments = segmentsOf(path.replaceAll("\\", "/"));
    const name = nameKey(segments.pop() ?? "");
    references.set(name, [...(references.get(name) ?? []), segments].slice(0, 100));
  }
  cache.set(source, references);
  return references;
}

/** By a path from the source's folder, or by one that ends in the file's folder, as a route or URL does. */
export function refersTo(source: PageSource, { name, folder }: MediaEntry): boolean {
  const from = source.file.normalize("NFC").split("/").slice(0, -1);
  return (fileReferences(source).get(nameKey(name)) ?? []).some((folders) => {
    const last = folders.at(-1);
    if (last === "content-media" ? !folder.parent : last && parseName(last).slug === folder.name.slug) return true;
    return [from, [...from, source.name.text]].some(
      (base) => resolveSegments(base, folders)?.join("/") === folder.path,
    );
  });
}
