import type { FastifyInstance } from "fastify";
import { formRoutes } from "./forms/routes.ts";
import { readableLog } from "./log-stream.ts";
import { managementRoutes } from "./management/routes.ts";
import { panelRoutes } from "./panel.ts";
import { openPublicApp } from "./public-app.ts";

export interface ServerOptions {
  /** The site's folder; by default the current one. */
  root?: string;
  /** Reloads browsers on every change, shows faults as an overlay, and caches no page. */
  dev?: boolean;
  /** False for no log. By default it is JSON on standard output, and readable text in `dev` or on a terminal. */
  log?: boolean;
}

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
  const stream = dev || process.stdout.isTTY ? { stream: readableLog } : {};
  const { app, live, responder, sendMedia } = await openPublicApp(root, dev, log && stream);
  formRoutes(app, responder, managementRoutes(app, live, responder, sendMedia));
  panelRoutes(app, live);
  return app;
}
