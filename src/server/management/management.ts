import fs from "node:fs/promises";
import path from "node:path";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { NOBODY } from "../../accounts/caller.ts";
import { createFirstAdmin, hasUsers } from "../../accounts/first-admin.ts";
import { openApiDocument } from "../../operations/openapi.ts";
import { Runner } from "../../operations/runner.ts";
import type { Jobs } from "../../sharing/shared-state.ts";
import { type Answer, HTML, jsonAnswer } from "../../site/answer.ts";
import type { LiveSite } from "../../site/live-site.ts";
import type { Site } from "../../site/site.ts";
import { withSiteLock } from "../../storage/file-lock.ts";
import { packageFacts, relativePath, statOf } from "../../storage/paths.ts";
import { messageOf } from "../../storage/problem.ts";
import { notFound } from "../../storage/refusal.ts";
import { Announcer } from "../extending/announcer.ts";
import { Endpoints } from "../extending/endpoints.ts";
import type { MediaSender } from "../media.ts";
import type { PublicApp } from "../public-app.ts";
import { type Asked, send, splitUrl } from "../responder.ts";
import { Prepared } from "../response-cache.ts";
import { answerOperation, PREFIX } from "./api.ts";
import { apiPage } from "./api-page.ts";
import { callerOf } from "./credentials.ts";
import { previewAnswer, previewMedia } from "./preview.ts";
import { themePreviewAnswer } from "./theme-preview.ts";

const DAY_MS = 86_400_000;
const RECOVERY_MS = 2000;

/** The server's side of editing. It is loaded once the pages are being served. */
export class Management {
  readonly runner: Runner;
  readonly app: FastifyInstance;
  readonly announcer: Announcer;
  readonly endpoints: Endpoints;
  readonly #live: LiveSite;

  readonly #recovery: NodeJS.Timeout;
  #chores: Jobs | undefined;

  constructor({ app, live, shared }: PublicApp) {
    this.app = app;
    this.runner = new Runner(live, shared, app.log);
    this.announcer = new Announcer(this, live);
    this.endpoints = new Endpoints(this);
    this.#live = live;
    // If it fails, the next write tries again and says why.
    this.#recovery = setInterval(() => this.runner.writer.recover().catch(() => undefined), RECOVERY_MS).unref();
  }

  async close(): Promise<void> {
    clearInterval(this.#recovery);
    await this.#chores?.close();
    await this.announcer.close();
    await this.runner.settle();
  }

  /** Makes the first account, and starts the daily chores. A site that is read-only goes without. */
  async prepare(): Promise<void> {
    const { root, config } = this.#live.setup;
    const { accounts, shared } = this.runner;
    if (!config.admin.enabled) return;
    try {
      if (!hasUsers(accounts.users)) {
        const file = await withSiteLock(root, async () =>
          hasUsers(accounts.users) ? undefined : createFirstAdmin(accounts.users),
        );
        if (file)
          this.app.log.info(
            {},
            `Made the user "admin" for the panel at ${this.#live.basePath}${config.admin.path}. The password is in ${relativePath(root, file)}: read it, delete the file, and change it.`,
          );
      }
      this.#chores = shared.jobs("chores", () =>
        this.#tidy().catch((error) => this.app.log.warn({}, `Could not tidy up: ${messageOf(error)}`)),
      );
      await this.#chores.repeat("tidy", DAY_MS);
    } catch (error) {
      this.app.log.warn(
        {},
        `Editing may not work: ${messageOf(error)}. For a read-only site, set admin.enabled to false.`,
      );
    }
  }

  async answerApi(site: Site, request: FastifyRequest, reply: FastifyReply): Promise<unknown> {
    const asked = `${splitUrl(request.url).path}/`;
    if (asked === "/api/mcp/") return (await import("../extending/mcp.ts")).answerMcp(this, site, request, reply);
    if (asked.startsWith(`${PREFIX}/auth/sso/`))
      return (await import("../sso/routes.ts")).answerSignOn(this.runner, site, request, reply);
    if (asked.startsWith(`${PREFIX}/uploads/`))
      return (await import("./resumable.ts")).answerResumable(this.runner, site, request, reply);
    return answerOperation(this.runner, site, request, reply);
  }

  async answerPreview(
    site: Site,
    request: FastifyRequest,
    reply: FastifyReply,
    sendMedia: MediaSender,
  ): Promise<FastifyReply> {
    const { path: asked, search } = splitUrl(request.url);
    const space = await this.runner.workspace(await callerOf(request, site, this.runner.accounts));
    // The address is the secret, so it must not travel on.
    reply.headers({ "referrer-policy": "no-referrer", "x-robots-tag": "noindex, nofollow" });
    if (asked.startsWith("/__preview/content-media/")) {
      const file = { path: asked.slice("/__preview".length), search };
      return sendMedia(previewMedia(space, search), file, request, reply, "private, no-cache");
    }
    // Trying a theme runs its code.
    if (asked !== "/__preview" && !space.editor.can("code:write")) throw notFound();
    const answer =
      asked === "/__preview" ? previewAnswer(space, search) : themePreviewAnswer(space.site, { path: asked, search });
    await send(request, reply, new Prepared(await answer, "no-store"));
    return reply;
  }

  /** Clears away old copies for merging, and what uploads and downloads have left. */
  async #tidy(): Promise<void> {
    const { uploadsDir } = this.runner;
    await (await this.runner.workspace(NOBODY)).history.forgetOldBases();
    for (const name of await fs.readdir(uploadsDir).catch(() => [])) {
      const age = Date.now() - (statOf(path.join(uploadsDir, name))?.mtimeMs ?? Date.now());
      if (age > DAY_MS && name !== "resumable")
        await fs.rm(path.join(uploadsDir, name), { recursive: true, force: true });
    }
  }

  describe({ config, url }: Site, { path: asked }: Asked): Answer {
    if (asked.endsWith(".json"))
      return jsonAnswer(
        openApiDocument({ title: config.site.title, url, version: packageFacts().version }, config.admin.enabled),
      );
    return { status: 200, type: HTML, body: apiPage(config.site.title, config.admin.enabled) };
  }
}
