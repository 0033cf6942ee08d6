import { setTimeout as sleep } from "node:timers/promises";
import type { FastifyInstance } from "fastify";
import type { LiveSite } from "../../site/live-site.ts";
import type { Site } from "../../site/site.ts";
import { notFound } from "../../storage/refusal.ts";
import { once } from "../../themes/lazy.ts";
import type { MediaSender } from "../media.ts";
import { leaveBodiesUnread } from "../request-body.ts";
import type { Responder } from "../responder.ts";
import type { Management } from "./management.ts";

/** The requests that waited for the index go before the loading of all the editing code. */
const HEAD_START_MS = 100;

export function managementRoutes(
  app: FastifyInstance,
  live: LiveSite,
  responder: Responder,
  sendMedia: MediaSender,
): void {
  const management = once(async (): Promise<Management> => {
    const loaded = new (await import("./management.ts")).Management(live, app.log);
    await loaded.prepare();
    return loaded;
  });
  const editableSite = async (): Promise<Site> => {
    const site = await responder.site();
    if (!site.config.admin.enabled) throw notFound();
    return site;
  };

  app.register(async (scope) => {
    leaveBodiesUnread(scope);
    scope.route({
      method: ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"],
      url: "/api/v1/*",
      async handler(request, reply) {
        const site = await editableSite();
        return (await management()).answerApi(site, request, reply.header("cache-control", "no-store"));
      },
    });
  });
  for (const url of ["/__preview", "/__preview/content-media/*", "/__preview/themes/*"]) {
    app.get(url, async (request, reply) =>
      editableSite().then(async (site) => (await management()).answerPreview(site, request, reply, sendMedia)),
    );
  }
  for (const url of ["/api/openapi.json", "/api/docs"])
    app.get(
      url,
      responder.handler(async (site, asked) => (await management()).describe(site, asked)),
    );

  const started = live.ready
    .then(() => sleep(HEAD_START_MS))
    .then(() => (live.setup.config.admin.enabled ? management() : undefined));
  started.catch((error) => app.log.error({ err: error }, "Editing could not be started"));
  app.addHook("onClose", async () => (await started.catch(() => undefined))?.runner.settle());
}
