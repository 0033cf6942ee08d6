import path from "node:path";
import Fastify, { type FastifyInstance, LogController } from "fastify";
import { recover } from "../editing/journal.ts";
import { LiveSite } from "../site/live-site.ts";
import { logError } from "../site/problem-log.ts";
import { LIMITS } from "../storage/limits.ts";
import { Refusal } from "../storage/refusal.ts";
import { DEV_PREFIX, DevTools } from "./dev-tools.ts";
import { handleErrors, isForPrograms } from "./errors.ts";
import { formRoutes } from "./forms/routes.ts";
import { PREFLIGHT_HEADERS, securityHeaders, setCorsHeaders } from "./headers.ts";
import { readableLog } from "./log-stream.ts";
import { managementRoutes } from "./management/routes.ts";
import { mediaSender } from "./media.ts";
import { pageRoutes } from "./pages.ts";
import { panelRoutes, toPanelRoute } from "./panel.ts";
import { readApi } from "./read-api/routes.ts";
import { Responder, splitUrl } from "./responder.ts";

export interface ServerOptions {
  /** The site's folder; by default the current one. */
  root?: string;
  /** Reloads browsers on every change, shows faults as an overlay, and caches no page. */
  dev?: boolean;
  /** False for no log. By default it is JSON on standard output, and readable text in `dev` or on a terminal. */
  log?: boolean;
}

const HEALTH_ROUTES = ["/healthz", "/readyz"];
/** Where a request outside the site's base path is sent. */
const OUTSIDE = `${DEV_PREFIX}/outside`;

/**
 * A Fastify instance that serves a site and follows its files until it is closed. Rejects if the config is
 * wrong. Requests that arrive before the pages are indexed wait for them.
 *
 * @example
 * const app = await createServer({ root: "./site" });
 * app.get("/hello", async () => "Hello");
 * await app.listen({ port: 3000 });
 */
export async function createServer({
  root = ".",
  dev = false,
  log = true,
}: ServerOptions = {}): Promise<FastifyInstance> {
  await recover(path.resolve(root));
  const live = await LiveSite.open(path.resolve(root));
  const { level } = live.setup.config.system.logging;
  const app = Fastify({
    logger: log && { level, ...((dev || process.stdout.isTTY) && { stream: readableLog }) },
    logController: new LogController({ disableRequestLogging: true }),
    // Making a logger for each request costs a tenth of a cached answer.
    childLoggerFactory: (logger) => logger,
    routerOptions: { maxParamLength: LIMITS.urlLength },
    rewriteUrl: ({ url = "/" }) => toPanelRoute(withoutBasePath(url, live.basePath), live.setup.config),
  });
  const responder = new Responder(live, dev);
  const devTools = dev ? new DevTools(app, live) : undefined;

  addRequestHooks(app, live);
  handleErrors(app, live, devTools);
  app.get("/healthz", async (_request, reply) => reply.header("cache-control", "no-store").send({ status: "ok" }));
  app.get("/readyz", async (_request, reply) => {
    const isReady = live.current !== undefined;
    return reply
      .code(isReady ? 200 : 503)
      .header("cache-control", "no-store")
      .send({ status: isReady ? "ready" : "indexing" });
  });
  app.get(OUTSIDE, async (request, reply) =>
    request.originalUrl === "/" ? reply.redirect(`${live.basePath}/`) : reply.callNotFound(),
  );
  for (const url of ["/api/*", "/content-media/*"])
    app.options(url, async (_request, reply) => reply.code(204).headers(PREFLIGHT_HEADERS).send());
  readApi(app, responder);
  const sendMedia = mediaSender(dev);
  app.route({
    method: ["GET", "HEAD"],
    url: "/content-media/*",
    handler: async (request, reply) => sendMedia(await responder.site(), splitUrl(request.url), request, reply),
  });
  managementRoutes(app, live, responder, sendMedia);
  panelRoutes(app, live);
  formRoutes(app, responder);
  pageRoutes(app, responder, devTools);

  const watching = live.watch(app.log).catch((error) => logError(app.log, error));
  app.server.on("listening", () => {
    const address = app.server.address();
    if (typeof address === "object" && address) live.origin = `http://localhost:${address.port}`;
  });
  app.addHook("onClose", async () => {
    await watching;
    await live.close();
  });
  return app;
}

function addRequestHooks(app: FastifyInstance, live: LiveSite): void {
  app.addHook("onRequest", (request, reply, done) => {
    const { config } = live.setup;
    reply.headers(securityHeaders(config));
    if (isForPrograms(request.url)) setCorsHeaders(request, reply, config, live.origin);
    done(
      request.url.length > LIMITS.urlLength
        ? new Refusal(414, `The URL is longer than ${LIMITS.urlLength} characters`)
        : undefined,
    );
  });
  if (!live.setup.config.system.logging.requests) return;
  app.addHook("onResponse", async ({ method, originalUrl: url, log }, { statusCode, elapsedTime }) => {
    log.info({ method, url, statusCode, ms: Math.round(elapsedTime) }, `${method} ${url} ${statusCode}`);
  });
}

/** Only whole segments are stripped. Health checks and the dev tools answer at the root too. */
function withoutBasePath(url: string, basePath: string): string {
  if (basePath === "" || HEALTH_ROUTES.includes(url) || url.startsWith(`${DEV_PREFIX}/`)) return url;
  const rest = url.slice(basePath.length);
  if (!url.startsWith(basePath) || !/^([/?]|$)/.test(rest)) return OUTSIDE;
  return rest.startsWith("/") ? rest : `/${rest}`;
}
