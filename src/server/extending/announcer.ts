import { Caller } from "../../accounts/caller.ts";
import { PERMISSIONS } from "../../accounts/roles.ts";
import { isEventOf } from "../../config/events.ts";
import { stepsFile } from "../../editing/journal.ts";
import { Background } from "../../notifications/background.ts";
import { Courier } from "../../notifications/courier.ts";
import { Deliveries } from "../../notifications/deliveries.ts";
import type { Happening } from "../../notifications/site-event.ts";
import { type Changes, SiteChanges } from "../../operations/site-changes.ts";
import type { Records } from "../../sharing/shared-state.ts";
import type { LiveSite } from "../../site/live-site.ts";
import { hasAudience } from "../../site/setup.ts";
import { statOf } from "../../storage/paths.ts";
import { Turns } from "../../storage/turns.ts";
import { type Host, localClient } from "./local-client.ts";

/** Long enough for the files of one move or checkout to count together. */
const GATHER_MS = 100;
const PLUGIN = new Caller("(plugin)", { permissions: PERMISSIONS });

/** Tells webhooks and plugins what happens to a site. Without either it does nothing. */
export class Announcer {
  readonly #host: Host;
  readonly #live: LiveSite;
  readonly #background: Background;
  readonly #filing = new Turns();
  readonly #claiming = new Turns();
  /** They wait here while Redis is away. */
  readonly #unclaimed: Array<{ changes: Changes; user: string | null }> = [];
  readonly #stop: () => void;
  #courier: Courier | undefined;
  #changes: SiteChanges | undefined;
  #timer: NodeJS.Timeout | undefined;
  #hasStarted = false;

  constructor(host: Host, live: LiveSite) {
    this.#host = host;
    this.#live = live;
    this.#background = new Background(host.app.log);
    host.runner.writer.betweenWrites = (user) => this.#look(user);
    this.#stop = live.onChange(() => this.#lookSoon());
    void this.#look(null);
  }

  announce(happenings: Happening[], user: string | null): void {
    const site = this.#live.current;
    if (!site || happenings.length === 0) return;
    const deliveries = new Deliveries(site.setup, this.#host.runner.shared);
    const events = happenings.map((happening) => ({ ...happening, time: new Date().toISOString(), user }));
    for (const event of events) {
      for (const { hear } of site.setup.extensions.listeners.filter(({ pattern }) => isEventOf(pattern, event.event)))
        this.#background.run(`tell a plugin of ${event.event}`, async () =>
          hear(structuredClone(event), { dune: localClient(this.#host, site, { caller: PLUGIN }) }),
        );
    }
    const hooks = site.config.admin.webhooks.filter(({ enabled }) => enabled);
    const file = async (): Promise<void> => {
      for (const event of events) {
        for (const { name } of hooks.filter((hook) => hook.events.some((pattern) => isEventOf(pattern, event.event))))
          await deliveries.add(name, site.url, event);
      }
      await this.#noteTime();
      this.#courier?.wake();
    };
    if (hooks.length > 0) this.#background.run("queue a webhook", () => this.#filing.take(file));
  }

  async close(): Promise<void> {
    this.#stop();
    clearTimeout(this.#timer);
    await this.#host.runner.writer.whenIdle(() => this.#look(null));
    clearTimeout(this.#timer);
    this.#host.runner.writer.betweenWrites = undefined;
    await this.#background.settle();
    await this.#courier?.close();
  }

  #lookSoon(): void {
    if (!this.#changes && !hasAudience(this.#live.setup)) return;
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      // Another process may be in the middle of a change, which it will announce itself or undo.
      const look = (): unknown => (statOf(stepsFile(this.#live.setup.root)) ? this.#lookSoon() : this.#look(null));
      this.#background.run("look for changes", () => this.#host.runner.writer.whenIdle(look));
    }, GATHER_MS).unref();
  }

  #look(user: string | null): Promise<void> {
    const site = this.#live.current;
    const isHeard = site !== undefined && hasAudience(site.setup);
    const changes = (isHeard && this.#changes?.take()) || [];
    // Some changes of the config replace the index.
    if (!isHeard || this.#changes?.site.content !== site.content) {
      this.#changes?.close();
      this.#changes = isHeard ? new SiteChanges(site) : undefined;
    }
    if (site && site.config.admin.webhooks.length > 0)
      this.#courier ??= new Courier(this.#live, this.#host.runner.shared, this.#host.app.log);
    if (this.#courier && !this.#hasStarted) this.#background.run("catch up on schedules", () => this.#catchUp());
    this.#hasStarted = true;
    return this.#claim(changes, user);
  }

  /** Every server sees each change, and the first to claim it announces it. */
  #claim(changes: Changes, user: string | null): Promise<void> {
    if (changes.length > 0) this.#unclaimed.push({ changes, user });
    const claimAll = async (): Promise<void> => {
      for (let [next] = this.#unclaimed; next; [next] = this.#unclaimed) {
        const ours = await this.#host.runner.shared.claim(
          new Map(next.changes.map(({ subject, state }) => [subject, state])),
        );
        this.#unclaimed.shift();
        this.announce(
          next.changes.flatMap(({ subject, events }) => (ours.has(subject) ? events : [])),
          next.user,
        );
      }
    };
    return this.#claiming.take(claimAll).catch(() => this.#lookSoon());
  }

  async #catchUp(): Promise<void> {
    const { time } = (await this.#notes.get("announced")) ?? {};
    if (time) await this.#claim(this.#changes?.missedSince(Date.parse(time)) ?? [], null);
    await this.#filing.take(() => this.#noteTime());
  }

  /** Every schedule up to this time has been announced. */
  #noteTime(): Promise<void> {
    return this.#notes.put("announced", { time: new Date().toISOString() });
  }

  get #notes(): Records<{ time: string }> {
    return this.#host.runner.shared.records("webhooks");
  }
}
