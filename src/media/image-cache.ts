import { hash } from "node:crypto";
import fs from "node:fs/promises";
import { availableParallelism } from "node:os";
import path from "node:path";
import { LRUCache } from "lru-cache";
import pLimit from "p-limit";
import { replaceFile } from "../storage/atomic-file.ts";
import { LIMITS } from "../storage/limits.ts";
import { stampOf, statOf } from "../storage/paths.ts";
import { Refusal } from "../storage/refusal.ts";
import { encodeImage } from "./encoder.ts";
import type { ImageFormat, ImageOptions } from "./image-options.ts";
import type { ProcessedImage } from "./image-transform.ts";

/** `KEY-640x480.webp`: the name holds all that the response headers need. */
const CACHED_NAME = /^([\da-f]{40})-(\d+)x(\d+)\.(jpeg|png|webp|avif|gif)$/;

const MAX_ENCODERS = 4;

interface Bounds {
  maxBytes: number;
  maxQueue: number;
}

/** Processed images on disk. Equal requests share one job, and the least recently used files make room. */
export class ImageCache {
  readonly #dir: string;
  readonly #maxQueue: number;
  /** File names by key. */
  readonly #files: LRUCache<string, string>;
  readonly #jobs = new Map<string, Promise<ProcessedImage>>();
  readonly #limit = pLimit(Math.min(Math.max(availableParallelism() - 1, 1), MAX_ENCODERS));
  #listing: Promise<void> | undefined;

  constructor(
    dir: string,
    { maxBytes, maxQueue }: Bounds = { maxBytes: LIMITS.imageCacheBytes, maxQueue: LIMITS.imageQueue },
  ) {
    this.#dir = dir;
    this.#maxQueue = maxQueue;
    this.#files = new LRUCache({
      maxSize: maxBytes,
      dispose: (name, _key, reason) => {
        if (reason === "evict") fs.rm(path.join(dir, name), { force: true }).catch(() => undefined);
      },
    });
  }

  /** Throws a Refusal: 422 for a damaged image, 503 when the queue is full. */
  async get(file: string, options: ImageOptions): Promise<ProcessedImage & { key: string }> {
    const key = hash("sha1", JSON.stringify([stampOf(statOf(file)), path.basename(file), options]));
    const job = this.#jobs.get(key) ?? this.#readOrMake(key, file, options).finally(() => this.#jobs.delete(key));
    this.#jobs.set(key, job);
    return { ...(await job), key };
  }

  /** Deletes the cached images and nothing else, since the folder is the user's to choose. Gives their number. */
  async clear(): Promise<number> {
    const names = await this.#names();
    for (const name of names) await fs.rm(path.join(this.#dir, name), { force: true });
    return names.length;
  }

  async #readOrMake(key: string, file: string, options: ImageOptions): Promise<ProcessedImage> {
    this.#listing ??= this.#list();
    await this.#listing;
    const [name, , width, height, format] = CACHED_NAME.exec(this.#files.get(key) ?? "") ?? [];
    const bytes = name ? await fs.readFile(path.join(this.#dir, name)).catch(() => undefined) : undefined;
    if (bytes?.length) return { bytes, width: Number(width), height: Number(height), format: format as ImageFormat };

    if (this.#limit.pendingCount >= this.#maxQueue)
      throw new Refusal(503, "Too many images are waiting to be processed");
    const image = await this.#limit(() => encodeImage({ file, options }));
    await this.#store(key, image);
    return image;
  }

  /** A disk that is full or read-only costs the caching, not the image. */
  async #store(key: string, { bytes, width, height, format }: ProcessedImage): Promise<void> {
    const name = `${key}-${width}x${height}.${format}`;
    if (bytes.length > this.#files.maxSize) return;
    await replaceFile(path.join(this.#dir, name), bytes).then(
      () => this.#files.set(key, name, { size: bytes.length }),
      () => undefined,
    );
  }

  async #list(): Promise<void> {
    const files = [];
    for (const name of await this.#names()) {
      const stats = await fs.stat(path.join(this.#dir, name)).catch(() => undefined);
      if (stats?.size) files.push({ name, size: stats.size, time: stats.mtimeMs });
    }
    for (const { name, size } of files.sort((a, b) => a.time - b.time))
      this.#files.set(name.slice(0, 40), name, { size });
  }

  async #names(): Promise<string[]> {
    return (await fs.readdir(this.#dir).catch(() => [])).filter((name) => CACHED_NAME.test(name));
  }
}
