import type { FastifyReply, FastifyRequest } from "fastify";
import { ImageCache } from "../media/image-cache.ts";
import type { Site } from "../site/site.ts";
import { notFound } from "../storage/refusal.ts";
import { type Asked, isUnchanged } from "./responder.ts";
import { contentType, sendFile } from "./send-file.ts";

/** An SVG or HTML file is a document that could run scripts as the site. */
const SANDBOX = "sandbox; default-src 'none'; img-src 'self' data:; font-src data:; style-src 'self' 'unsafe-inline'";

/** Sends the media file at a path, as it is or processed. `cacheControl` replaces the usual ones. */
export type MediaSender = (
  site: Site,
  asked: Asked,
  request: FastifyRequest,
  reply: FastifyReply,
  cacheControl?: string,
) => Promise<FastifyReply>;

export function mediaSender(isDev: boolean): MediaSender {
  const caches = new Map<string, ImageCache>();
  return async (site, { path, search }, request, reply, cacheControl) => {
    const entry = site.mediaAt(path);
    const file = entry && site.media.servablePath(entry);
    if (!entry || !file) throw notFound();

    const options = site.media.optionsFor(entry, new URLSearchParams(search));
    if (!options) {
      const type = contentType(entry.name);
      return sendFile(request, reply, file, {
        "content-type": type,
        "cache-control": cacheControl ?? (isDev ? "no-cache" : "public, max-age=3600"),
        ...(/html|xml|xsl/.test(type) && { "content-security-policy": SANDBOX }),
      });
    }

    const cache = caches.get(site.imageCacheDir) ?? new ImageCache(site.imageCacheDir);
    caches.set(site.imageCacheDir, cache);
    const image = await cache.get(file, options);
    const etag = `"${image.key}"`;
    reply.headers({
      etag,
      "content-type": `image/${image.format}`,
      "cache-control": cacheControl ?? "public, max-age=31536000, immutable",
      "x-dune-image": "processed",
      "x-dune-image-width": image.width,
      "x-dune-image-height": image.height,
    });
    return isUnchanged(request, etag) ? reply.code(304).send() : reply.send(image.bytes);
  };
}
