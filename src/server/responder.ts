import { negotiate } from "@fastify/accept-negotiator";
import type { FastifyReply, FastifyRequest } from "fastify";
import type { Answer } from "../site/answer.ts";
import type { LiveSite } from "../site/live-site.ts";
import type { Site } from "../site/site.ts";
import { type Encoding, Prepared, ResponseCache } from "./response-cache.ts";

/** A request's URL, without the base path and still escaped. */
export interface Asked {
  path: string;
  /** With its `?`, or empty. */
  search: string;
}

export type Answerer = (site: Site, asked: Asked) => Answer | Promise<Answer>;
export type Handler = (request: FastifyRequest, reply: FastifyReply) => undefined | Promise<FastifyReply>;

const ENCODINGS: Encoding[] = ["br", "gzip"];

export function splitUrl(url: string): Asked {
  const mark = url.indexOf("?");
  return mark === -1 ? { path: url, search: "" } : { path: url.slice(0, mark), search: url.slice(mark) };
}

export function isUnchanged(request: FastifyRequest, etag: string | undefined): boolean {
  const known = request.headers["if-none-match"];
  return known !== undefined && etag !== undefined && (known === "*" || known.includes(etag.replace(/^W\//, "")));
}

/** Turns functions that answer from the site into route handlers with a cache, ETags and compression. */
export class Responder {
  readonly #live: LiveSite;
  readonly #isDev: boolean;
  readonly #cache = new ResponseCache();

  constructor(live: LiveSite, isDev: boolean) {
    this.#live = live;
    this.#isDev = isDev;
  }

  /** Waits for the index. */
  async site(): Promise<Site> {
    await this.#live.ready;
    return this.#live.current ?? this.#live.ready;
  }

  /** The answer must depend on nothing but the site and the URL. A cached one is sent without a promise. */
  handler(answerer: Answerer): Handler {
    return (request, reply) => {
      const site = this.#live.current;
      const cached = site && this.#cache.get(request.url, this.#live.revision);
      return cached ? send(request, reply, cached) : this.#respond(request, reply, answerer);
    };
  }

  async #respond(request: FastifyRequest, reply: FastifyReply, answerer: Answerer): Promise<FastifyReply> {
    const site = this.#live.current ?? (await this.site());
    const prepare = async (): Promise<Prepared> =>
      new Prepared(await answerer(site, splitUrl(request.url)), this.#cacheControl(site));
    const response = this.#isDev
      ? prepare()
      : (this.#cache.get(request.url, this.#live.revision) ?? this.#cache.make(request.url, prepare));
    await send(request, reply, await response);
    return reply;
  }

  #cacheControl({ config }: Site): string {
    const { max_age, stale_while_revalidate } = config.site.http_cache;
    if (this.#isDev || max_age + stale_while_revalidate === 0) return "no-cache";
    return `public, max-age=${max_age}${stale_while_revalidate ? `, stale-while-revalidate=${stale_while_revalidate}` : ""}`;
  }
}

export function send(
  request: FastifyRequest,
  reply: FastifyReply,
  response: Prepared,
): undefined | Promise<FastifyReply> {
  const vary = reply.getHeader("vary");
  reply.code(response.status).headers(response.headers);
  reply.header("vary", vary ? `${vary}, Accept-Encoding` : "Accept-Encoding");
  if (isUnchanged(request, response.headers.etag)) return void reply.code(304).send();

  const accepted = request.headers["accept-encoding"];
  const encoding = accepted && response.isCompressible ? negotiate(accepted, ENCODINGS) : null;
  if (!encoding) return void reply.send(response.bytes);
  const body = response.compressed(encoding);
  reply.header("content-encoding", encoding);
  return body instanceof Promise ? body.then((bytes) => reply.send(bytes)) : void reply.send(body);
}
