import path from "node:path";
import type { MenuEntry } from "../../config/menus.ts";
import { isMediaName, parseName } from "../../content/file-names.ts";
import { splitFences } from "../../content/plain-text.ts";
import { knownKey } from "../../content/read-frontmatter.ts";
import { pathOf, segmentsOf } from "../../content/routes.ts";
import { patched, withParts } from "../../editing/page-text.ts";
import { mediaRoute } from "../../media/media-library.ts";
import { isIgnoredName, joinPath } from "../../storage/paths.ts";
import { asText, asTexts, type Data } from "../../storage/values.ts";
import { isPlainPath } from "../site-files.ts";

export interface ImportedPage {
  /** The file or entry that it was. */
  from: string;
  /** Its folder in the content. */
  dir: string;
  language?: string | undefined;
  frontmatter: Data;
  body: string;
  /** The addresses that it had, without the site's base path. */
  oldUrls?: string[];
}

/** The frontmatter of a page that lists the posts below it. */
export const LISTING = {
  template: "blog",
  collection: { items: "@self.children", order: { by: "date", dir: "desc" }, pagination: { size: 10 } },
};

/** In another system these mean something else, or nothing. In Dune they would hide, move or trust a page. */
const FALSE_FRIENDS = /^(status|template|layout|collections?|trusted_html|redirect|routes|routable|visible|order)$/;

/** What an importer makes of a site, before anything is written. */
export class ImportedSite {
  /** By path in the content folder: a page's text, or the file to copy. */
  readonly files = new Map<string, { text: string } | { copyOf: string }>();
  /** Merge patches for the config's files. What the site has set already wins. */
  readonly site: Data = {};
  readonly system: Data = {};
  readonly redirects: Record<string, string> = {};
  readonly terms: Record<string, { terms: Record<string, Data> }> = {};
  readonly menus: Record<string, MenuEntry[]> = {};
  /** The home page, if neither the source nor the site has one. */
  spareHome: string | undefined;
  /** Of the pages, by file. */
  readonly routes = new Map<string, string>();
  readonly notes = new Set<string>();

  note(from: string, message: string): void {
    this.notes.add(`${from}: ${message}`);
  }

  /** A folder in which this language has no page yet. */
  freeDir(wanted: string, language?: string): string {
    let dir = wanted;
    for (let count = 2; this.files.has(pageFile(dir, language)); count++) dir = `${wanted || "home"}-${count}`;
    return dir;
  }

  hasPage(dir: string): boolean {
    return this.files.has(pageFile(dir));
  }

  addPage({ from, dir: wanted, language, frontmatter, body, oldUrls = [] }: ImportedPage): void {
    const dir = this.freeDir(wanted, language);
    const route = routeOf(dir, asText(frontmatter.slug), language);
    const old = [...oldUrls, ...asTexts(frontmatter.aliases)].map((url) => pathOf(segmentsOf(url)));
    const aliases = [...new Set(old)].filter((url) => url !== route && url !== "");
    const text = withParts(withParts("", "md", { body }), "md", {
      frontmatter: patched({}, { ...frontmatter, aliases }),
    });
    this.addText(from, pageFile(dir, language), text, route);
  }

  addText(from: string, file: string, text: string, route: string): void {
    if (isUsable(file)) {
      this.files.set(file, { text });
      this.routes.set(file, route);
    } else this.note(from, "It is left out, since Dune ignores a file of that name.");
  }

  addMedia(from: string, file: string, copyOf: string): boolean {
    const isTaken = isUsable(file) && (isMediaName(file) || file.endsWith(".meta.yaml"));
    if (isTaken) this.files.set(file, { copyOf });
    else if (!path.basename(file).startsWith("."))
      this.note(from, "It is left out, since Dune would not serve it as a file.");
    return isTaken;
  }

  /** A file that was served at its own path, which now redirects to it. */
  addStatic(from: string, file: string, copyOf: string): void {
    if (!this.addMedia(from, file, copyOf)) return;
    const [top = "", ...below] = file.split("/");
    const ending = below.length > 0 ? "/*" : "";
    if (!/[?#*]/.test(top)) this.redirects[`/${top}${ending}`] = mediaRoute({ file: top }) + ending;
  }

  withoutFalseFriends(from: string, frontmatter: Data): Data {
    const entries = Object.entries(frontmatter).flatMap(([key, value]) => {
      if (!FALSE_FRIENDS.test(knownKey(key) ?? "")) return [[key, value]];
      if (knownKey(key) === "layout") return [];
      this.note(from, `"${key}" means something else in Dune, and is "old_${key}" now.`);
      return [[`old_${key}`, value]];
    });
    return Object.fromEntries(entries);
  }
}

const pageFile = (dir: string, language?: string): string =>
  joinPath(dir, `default${language ? `.${language}` : ""}.md`);
const isUsable = (file: string): boolean => isPlainPath(file) && !file.split("/").some(isIgnoredName);

export function routeOf(dir: string, slug?: string, language?: string): string {
  const names = dir
    .split("/")
    .filter(Boolean)
    .map((name) => parseName(name).slug);
  return pathOf(
    [...(language ? [language] : []), ...(slug ? [...names.slice(0, -1), slug] : names)].flatMap(segmentsOf),
  );
}

/** Changes a Markdown text outside its fenced code. */
export function inProse(body: string, change: (text: string) => string): string {
  return splitFences(body)
    .map(({ text, isCode }) => (isCode ? text : change(text)))
    .join("");
}

export function fenced(code: string, language = ""): string {
  const fence = "`".repeat((code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), 3));
  return `${fence}${language}\n${code.replace(/^\n+|\s+$/g, "")}\n${fence}`;
}

export function image(url: string, alt = "", caption = ""): string {
  const address = /[\s()]/.test(url) ? `<${url}>` : url;
  return `![${alt.replace(/[[\]]/g, "\\$&")}](${address})${caption && `\n*${caption.trim()}*`}`;
}
