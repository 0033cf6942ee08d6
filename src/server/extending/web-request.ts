import type { FastifyRequest } from "fastify";
import type { Site } from "../../site/site.ts";
import { readBody } from "../request-body.ts";

/** A request as the web's standard has it, under the site's own address. */
export async function toWebRequest(request: FastifyRequest, site: Site, maxBytes: number): Promise<Request> {
  const { method, originalUrl } = request;
  const headers = Object.entries(request.headers).map(([name, value]): [string, string] => [name, String(value)]);
  const body = method === "GET" || method === "HEAD" ? undefined : await readBody(request, maxBytes);
  return new Request(new URL(site.url).origin + originalUrl, { method, headers, body });
}
