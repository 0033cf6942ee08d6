import fs from "node:fs/promises";
import type { FastifyInstance } from "fastify";
import { decodeSegment } from "../content/routes.ts";
import { answerPath } from "../site/answer-path.ts";
import { notFound } from "../storage/refusal.ts";
import type { DevTools } from "./dev-tools.ts";
import { type Responder, splitUrl } from "./responder.ts";
import { contentType, sendFile } from "./send-file.ts";

/** Worth compressing, and small enough to hold in memory. */
const TEXT_ASSET = /\.(css|m?js|json|svg|map|txt|xml|webmanifest)$/i;

/** The site itself: whatever the router knows, and the theme's static files. */
export function pageRoutes(app: FastifyInstance, responder: Responder, dev: DevTools | undefined): void {
  const page = responder.handler(async (site, { path, search }) => {
    const answer = answerPath(site, path, search);
    return dev ? dev.equip(answer, path) : answer;
  });

  const textAsset = responder.handler(async (site, { path }) => {
    const file = site.staticFiles.get(decodeSegment(path)) ?? "";
    return {
      status: 200,
      type: contentType(file),
      body: await fs.readFile(file).catch(() => Promise.reject(notFound())),
    };
  });

  app.get("/*", page);
  for (const url of ["/theme/*", "/themes/:name/static/*"]) {
    app.get(url, async (request, reply) => {
      const file = (await responder.site()).staticFiles.get(decodeSegment(splitUrl(request.url).path));
      // A site may have pages below /theme.
      if (!file || TEXT_ASSET.test(file)) return (file ? textAsset : page)(request, reply) ?? reply;
      return sendFile(request, reply, file, {
        "content-type": contentType(file),
        "cache-control": dev ? "no-cache" : "public, max-age=3600",
      });
    });
  }
}
