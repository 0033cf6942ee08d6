import path from "node:path";
import { Caller } from "../../accounts/caller.ts";
import { PERMISSIONS } from "../../accounts/roles.ts";
import { isEventOf } from "../../config/events.ts";
import { stepsFile } from "../../editing/journal.ts";
import { Background } from "../../notifications/background.ts";
import { Courier } from "../../notifications/courier.ts";
import { Deliveries } from "../../notifications/deliveries.ts";
import type { Happening } from "../../notifications/site-event.ts";
import { SiteChanges } from "../../operations/site-changes.ts";
import type { LiveSite } from "../../site/live-site.ts";
import { hasAudience } from "../../site/setup.ts";
import type { Site } from "../../site/site.ts";
import { writeDurably } from "../../storage/durable-file.ts";
import { statOf } from "../../storage/paths.ts";
import { readStored, storedJson } from "../../storage/stored-json.ts";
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
  readonly #stop: () => void;
  #courier: Courier | undefined;
  #changes: SiteChanges | undefined;
  #timer: NodeJS.Timeout | undefined;
  #hasStarted = false;

  constructor(host: Host, live: LiveSite) {
    this.#host = host;
    this.#live = live;
    this.#background = new Background(host.app.log);
    host.runner.betweenWrites = (user) => this.#look(user);
    this.#stop = live.onChange(() => this.#lookSoon());
    this.#look(null);
  }

  announce(happenings: Happening[], user: string | null): void {
    const site = this.#live.current;
    if (!site || happenings.length === 0) return;
    const deliveries = new Deliveries(site.setup.root, site.config);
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
      await this.#noteTime(site);
      this.#courier?.wake();
    };
    if (hooks.length > 0) this.#background.run("queue a webhook", () => this.#filing.take(file));
  }

  async close(): Promise<void> {
    this.#stop();
    clearTimeout(this.#timer);
    await this.#host.runner.whenIdle(() => this.#look(null));
    this.#host.runner.betweenWrites = undefined;
    await this.#background.settle();
    await this.#courier?.close();
  }

  #lookSoon(): void {
    if (!this.#changes && !hasAudience(this.#live.setup)) return;
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      // A command may be in the middle of a change that it will undo.
      const look = (): void => (statOf(stepsFile(this.#live.setup.root)) ? this.#lookSoon() : this.#look(null));
      this.#background.run("look for changes", () => this.#host.runner.whenIdle(look));
    }, GATHER_MS);
  }

  #look(user: string | null): void {
    const site = this.#live.current;
    const isHeard = site !== undefined && hasAudience(site.setup);
    if (isHeard) this.announce(this.#changes?.take() ?? [], user);
    // Some changes of the config replace the index.
    if (!isHeard || this.#changes?.site.content !== site.content) {
      this.#changes?.close();
      this.#changes = isHeard ? new SiteChanges(site) : undefined;
    }
    if (site && site.config.admin.webhooks.length > 0) this.#courier ??= new Courier(this.#live, this.#host.app.log);
    if (site && this.#courier && !this.#hasStarted)
      this.#background.run("catch up on schedules", () => this.#catchUp(site));
    this.#hasStarted = true;
  }

  async #catchUp(site: Site): Promise<void> {
    const time = readStored<{ time: string }>(this.#timeFile(site))?.time;
    if (time) this.announce(this.#changes?.missedSince(Date.parse(time)) ?? [], null);
    await this.#filing.take(() => this.#noteTime(site));
  }

  /** Every schedule up to this time has been announced. */
  #noteTime(site: Site): Promise<void> {
    return writeDurably(this.#timeFile(site), storedJson({ time: new Date().toISOString() }));
  }

  #timeFile({ setup, config }: Site): string {
    return path.resolve(setup.root, config.admin.runtimeDir, "webhooks/announced.json");
  }
}
