import { setTimeout as sleep } from "node:timers/promises";
import type { FastifyInstance } from "fastify";
import { matchEndpoints } from "../../extensions/endpoint-routes.ts";
import type { Happening } from "../../notifications/site-event.ts";
import type { LiveSite } from "../../site/live-site.ts";
import { hasAudience, type Setup } from "../../site/setup.ts";
import type { Site } from "../../site/site.ts";
import { notFound } from "../../storage/refusal.ts";
import type { MediaSender } from "../media.ts";
import { leaveBodiesUnread } from "../request-body.ts";
import { type Responder, splitUrl } from "../responder.ts";
import type { Management } from "./management.ts";

/** The requests that waited for the index go before the loading of all the editing code. */
const HEAD_START_MS = 100;

const ENDPOINTS = "/api/v1/__endpoints";

/** The site's endpoints come and go while the server runs, so their requests are sent on to one fixed route. */
export function toEndpointRoute(url: string, method: string | undefined, { extensions: { endpoints } }: Setup): string {
  const isCandidate = endpoints.length > 0 && method !== "OPTIONS" && /^\/api([/?]|$)/.test(url);
  return isCandidate && matchEndpoints(endpoints, splitUrl(url).path).length > 0 ? ENDPOINTS + url : url;
}

/** Gives the function that tells webhooks and plugins of something. */
export function managementRoutes(
  app: FastifyInstance,
  live: LiveSite,
  responder: Responder,
  sendMedia: MediaSender,
): (happening: Happening) => Promise<void> {
  let loading: Promise<Management> | undefined;
  const management = (): Promise<Management> => {
    loading ??= import("./management.ts").then(async (module) => {
      const loaded = new module.Management(app, live);
      await loaded.prepare();
      return loaded;
    });
    return loading;
  };
  const editableSite = async (): Promise<Site> => {
    const site = await responder.site();
    if (!site.config.admin.enabled) throw notFound();
    return site;
  };

  app.register(async (scope) => {
    leaveBodiesUnread(scope);
    const method = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"];
    for (const url of ["/api/v1/*", "/api/mcp"]) {
      scope.route({
        method,
        url,
        async handler(request, reply) {
          const site = await editableSite();
          return (await management()).answerApi(site, request, reply.header("cache-control", "no-store"));
        },
      });
    }
    scope.route({
      method,
      url: `${ENDPOINTS}/*`,
      async handler(request, reply) {
        const site = await responder.site();
        return (await management()).endpoints.answer(site, request, reply);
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

  const start = async (): Promise<void> => {
    if (!loading && (live.setup.config.admin.enabled || hasAudience(live.setup)))
      await management().catch((error) => app.log.error({ err: error }, "Editing could not be started"));
  };
  const started = live.ready.then(async () => {
    if (!hasAudience(live.setup)) await sleep(HEAD_START_MS);
    live.onChange(start);
    await start();
  });
  started.catch(() => undefined);
  app.addHook("onClose", async () => {
    await started.catch(() => undefined);
    await (await loading?.catch(() => undefined))?.close();
  });
  return async (happening) =>
    hasAudience(live.setup) ? (await management()).announcer.announce([happening], null) : undefined;
}
