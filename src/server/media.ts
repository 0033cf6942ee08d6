import type { FastifyInstance } from "fastify";
import { MEDIA_PREFIX } from "../content/links.ts";
import { ImageCache } from "../media/image-cache.ts";
import { notFound } from "../storage/refusal.ts";
import { isUnchanged, type Responder, splitUrl } from "./responder.ts";
import { contentType, sendFile } from "./send-file.ts";

/** An SVG or HTML file is a document that could run scripts as the site. */
const SANDBOX = "sandbox; default-src 'none'; img-src 'self' data:; font-src data:; style-src 'self' 'unsafe-inline'";

export function mediaRoutes(app: FastifyInstance, responder: Responder, isDev: boolean): void {
  const caches = new Map<string, ImageCache>();

  app.route({
    method: ["GET", "HEAD"],
    url: `${MEDIA_PREFIX}/*`,
    async handler(request, reply) {
      const site = await responder.site();
      const { path, search } = splitUrl(request.url);
      const entry = site.mediaAt(path);
      const file = entry && site.media.servablePath(entry);
      if (!entry || !file) throw notFound();

      const options = site.media.optionsFor(entry, new URLSearchParams(search));
      if (!options) {
        const type = contentType(entry.name);
        return sendFile(request, reply, file, {
          "content-type": type,
          "cache-control": isDev ? "no-cache" : "public, max-age=3600",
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
        "cache-control": "public, max-age=31536000, immutable",
        "x-dune-image": "processed",
        "x-dune-image-width": image.width,
        "x-dune-image-height": image.height,
      });
      return isUnchanged(request, etag) ? reply.code(304).send() : reply.send(image.bytes);
    },
  });
}
