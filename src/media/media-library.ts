import { hash } from "node:crypto";
import path from "node:path";
import mime from "mime";
import type { ImageConfig } from "../config/schema.ts";
import type { ContentReader } from "../content/content.ts";
import { isMediaName, MEDIA_SIDECAR } from "../content/file-names.ts";
import type { MediaEntry } from "../content/folder.ts";
import { MEDIA_PREFIX } from "../content/links.ts";
import type { Page } from "../content/page.ts";
import { isInside, leadsInto, realPath, relativePath, stampOf, statOf } from "../storage/paths.ts";
import type { Problem } from "../storage/problem.ts";
import { asText, type Data } from "../storage/values.ts";
import { readYaml } from "../storage/yaml-document.ts";
import { type ImageOptions, isProcessable, parseImageOptions } from "./image-options.ts";
import type { Size } from "./image-size.ts";
import { measureImage } from "./image-transform.ts";

/** What a sidecar says about its file. */
export interface MediaMeta extends Data {
  alt?: string;
  title?: string;
  caption?: string;
  credit?: string;
  focal_point?: unknown;
}

export interface MediaFile {
  /** Relative to the page's folder. */
  name: string;
  url: string;
  type: string;
  size: number;
  meta: MediaMeta;
}

interface Details {
  size: number;
  /** Changes with the file and with its focal point. */
  version: string;
  meta: MediaMeta;
  problems: Problem[];
  dimensions?: Promise<Size | undefined>;
}

const TEXT_KEYS = ["alt", "title", "caption", "credit"];

export function mediaType(name: string): string {
  return mime.getType(name) ?? "application/octet-stream";
}

/** Where a file is served, without the base path. */
export function mediaRoute({ file }: { file: string }): string {
  const segments = file.normalize("NFC").toWellFormed().split("/").map(encodeURIComponent);
  return `${MEDIA_PREFIX}/${segments.join("/").replace(/[()']/g, escapeAscii)}`;
}

/** Describes media files. Their sizes, sidecars and dimensions are read on first use. */
export class MediaLibrary {
  readonly images: ImageConfig;
  readonly #content: ContentReader;
  readonly #basePath: string;
  readonly #details = new WeakMap<MediaEntry, Details>();

  constructor(content: ContentReader, images: ImageConfig, basePath: string) {
    this.#content = content;
    this.images = images;
    this.#basePath = basePath;
  }

  filesOf(page: Page): MediaFile[] {
    return this.#content.media.of(page).map(({ entry, name }) => this.describe(entry, name));
  }

  describe(entry: MediaEntry, name = entry.name): MediaFile {
    const { size, meta } = this.#detailsOf(entry);
    return { name, url: this.urlOf(entry), type: mediaType(entry.name), size, meta: structuredClone(meta) };
  }

  /** With a query, the URL of a processed image, which carries the file's version. */
  urlOf(entry: MediaEntry, query?: string): string {
    const url = this.#basePath + mediaRoute(entry);
    return query ? `${url}?${query}&v=${this.#detailsOf(entry).version}` : url;
  }

  /** Undefined if the query asks for nothing, or the file is no such image. Throws a Refusal for a bad query. */
  optionsFor(entry: MediaEntry, query: URLSearchParams): ImageOptions | undefined {
    return isProcessable(entry.name)
      ? parseImageOptions(query, this.images, this.#detailsOf(entry).meta.focal_point)
      : undefined;
  }

  dimensionsOf(entry: MediaEntry): Promise<Size | undefined> {
    const details = this.#detailsOf(entry);
    const isImage = isProcessable(entry.name) || /\.svg$/i.test(entry.name);
    details.dimensions ??= isImage ? measureImage(this.#pathOf(entry)) : Promise.resolve(undefined);
    return details.dimensions;
  }

  problemsOf(entry: MediaEntry): Problem[] {
    return this.#detailsOf(entry).problems;
  }

  /** The file to send. A symlink counts only if what it leads to is public media as well. */
  servablePath(entry: MediaEntry): string | undefined {
    const [dir, real] = [realPath(this.#content.index.options.dir), realPath(this.#pathOf(entry))];
    if (!dir || !real || !isInside(dir, real) || !isMediaName(real)) return undefined;
    return this.#content.media.find(relativePath(dir, real).normalize("NFC").split("/")) && real;
  }

  #pathOf(entry: MediaEntry): string {
    return path.join(this.#content.index.options.dir, entry.file);
  }

  #detailsOf(entry: MediaEntry): Details {
    const known = this.#details.get(entry);
    if (known) return known;
    const stats = statOf(this.#pathOf(entry));
    const problems: Problem[] = [];
    const meta = this.#readSidecar(entry, problems);
    const version = hash("sha1", JSON.stringify([stampOf(stats), meta.focal_point])).slice(0, 10);
    const details = { size: stats?.size ?? 0, version, meta, problems };
    this.#details.set(entry, details);
    return details;
  }

  #readSidecar(entry: MediaEntry, problems: Problem[]): MediaMeta {
    const { root, dir, dirName } = this.#content.index.options;
    const file = this.#pathOf(entry) + MEDIA_SIDECAR;
    if (!statOf(file) || !leadsInto(file, [root, dir])) return {};
    const { data = {}, typed = {} } = readYaml(file, `${dirName}/${entry.file}${MEDIA_SIDECAR}`, problems) ?? {};
    const entries = Object.entries(data).map(([written, value]) => {
      const key = written.toLowerCase();
      if (TEXT_KEYS.includes(key)) return [key, asText(typed[written])];
      return [key === "focal_point" ? key : written, value];
    });
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }
}

/** These are legal in a URL, but end it in Markdown and in CSS. */
function escapeAscii(char: string): string {
  return `%${char.charCodeAt(0).toString(16).toUpperCase()}`;
}
