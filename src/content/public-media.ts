import { literally } from "../storage/values.ts";
import type { Folder, MediaEntry } from "./folder.ts";
import type { Page } from "./page.ts";
import type { PageIndex } from "./page-index.ts";
import { compareText } from "./page-order.ts";
import type { PageSource } from "./page-source.ts";

/**
 * The one place that decides whether a media file is public. It is if the page that its folder belongs to is,
 * unless only private pages speak of it: a draft's picture often lies in a folder that it shares.
 */
export class PublicMedia {
  readonly #index: PageIndex;
  #revision = -1;
  #verdicts = new WeakMap<MediaEntry, boolean>();
  #privateSources = new WeakMap<Folder, PageSource[]>();

  constructor(index: PageIndex) {
    this.#index = index;
  }

  /** The public file at some segments below a folder. */
  find(segments: readonly string[], from: Folder = this.#index.root): MediaEntry | undefined {
    const entry = from.find(segments.slice(0, -1))?.findMedia(segments.at(-1) ?? "");
    return entry && this.isPublic(entry) ? entry : undefined;
  }

  /** A page's public files by their relative names, those in subfolders without pages included. */
  of(page: Page): Array<{ name: string; entry: MediaEntry }> {
    const files = page.ownsFolder ? this.#below(page.folder, "") : this.#besideFile(page);
    return files.filter(({ entry }) => this.isPublic(entry)).sort((a, b) => compareText(a.name, b.name));
  }

  /** The folder that holds the page's own files, which for `trip.md` is `trip/`. */
  folderOf(page: Page): Folder | undefined {
    if (page.ownsFolder) return page.folder;
    const namesake = page.folder.folders.get(page.source.name.text);
    return namesake && this.#index.ownerOf(namesake) === page.id ? namesake : undefined;
  }

  get all(): MediaEntry[] {
    return [...this.#index.root.walk()].flatMap((folder) =>
      [...folder.media.values()].filter((entry) => this.isPublic(entry)),
    );
  }

  isPublic(entry: MediaEntry): boolean {
    if (this.#revision !== this.#index.revision) {
      this.#revision = this.#index.revision;
      this.#verdicts = new WeakMap();
      this.#privateSources = new WeakMap();
    }
    const verdict = this.#verdicts.get(entry) ?? this.#judge(entry);
    this.#verdicts.set(entry, verdict);
    return verdict;
  }

  #judge(entry: MediaEntry): boolean {
    // The folders from the file's up to that of its page.
    const way: Folder[] = [];
    let owner: string | undefined;
    for (let folder: Folder | undefined = entry.folder; folder && owner === undefined; folder = folder.parent) {
      way.push(folder);
      owner = this.#index.ownerOf(folder);
    }
    if (owner !== undefined && !this.#index.views.some((view) => view.byId(owner))) return false;

    const isNamedIn = mentions(entry.name);
    if (!way.some((folder) => this.#privateIn(folder).some(isNamedIn))) return true;
    const neighbours = way.flatMap((folder) => [...folder.sources.values()].flat());
    const ownerSources = this.#index.views.flatMap((view) => view.byId(owner ?? "")?.source ?? []);
    if ([...ownerSources, ...neighbours].some((source) => isNamedIn(source) && this.#index.isServed(source)))
      return true;

    const { parent, name } = entry.folder;
    const isLinkedIn = mentions(
      `${parent ? name.label : ".."}/${entry.name}`,
      parent ? "" : `content-media/${entry.name}`,
    );
    return this.#index.views.some((view) => [...view.pages].some(({ source }) => isLinkedIn(source)));
  }

  #privateIn(folder: Folder): PageSource[] {
    const sources =
      this.#privateSources.get(folder) ??
      [...folder.sources.values()].flat().filter((source) => !this.#index.isServed(source));
    this.#privateSources.set(folder, sources);
    return sources;
  }

  #below(folder: Folder, prefix: string): Array<{ name: string; entry: MediaEntry }> {
    const here = [...folder.media.values()].map((entry) => ({ name: prefix + entry.name, entry }));
    const plain = [...folder.folders.values()].filter(
      (child) => child.sources.size === 0 && !this.#index.ownerOf(child),
    );
    return [...here, ...plain.flatMap((child) => this.#below(child, `${prefix}${child.name.text}/`))];
  }

  /** A page that shares its folder has the files there that it names, and those in the folder of its name. */
  #besideFile(page: Page): Array<{ name: string; entry: MediaEntry }> {
    const words = new Set(
      page.source.text
        .normalize("NFC")
        .split(/[\n"'<>()[\]]|: /)
        .flatMap(namesIn),
    );
    const named = [...words].flatMap((name) => page.folder.media.get(name) ?? []);
    const namesake = this.folderOf(page);
    return [...named.map((entry) => ({ name: entry.name, entry })), ...(namesake ? this.#below(namesake, "") : [])];
  }
}

/** The file names that a piece of text between brackets or quotes could be. */
function namesIn(text: string): string[] {
  const name = text
    .trim()
    .replace(/^\.\//, "")
    .replace(/[?#].*/, "");
  return name.length < 256 && name.includes(".") ? [name, name.replaceAll("%20", " ")] : [];
}

/** A test for whether a source has one of some paths, plain or escaped, as a word of its own. */
export function mentions(...paths: string[]): (source: PageSource) => boolean {
  const spellings = paths
    .filter(Boolean)
    .flatMap((path) => [path, path.normalize("NFD"), encodeURI(path.toWellFormed())]);
  const escaped = spellings.map(literally);
  const pattern = new RegExp(`(?<![\\w-])(?:${escaped.join("|")})(?![\\w-])`, "i");
  return ({ text, format, frontmatter }) =>
    pattern.test(text) || (format === "tsx" && pattern.test(JSON.stringify(frontmatter)));
}
