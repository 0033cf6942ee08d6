import { createHmac } from "node:crypto";
import type { Webhook } from "../config/connections.ts";
import type { LiveSite } from "../site/live-site.ts";
import type { Log } from "../site/problem-log.ts";
import { messageOf } from "../storage/problem.ts";
import { type Attempt, Deliveries, type Delivery } from "./deliveries.ts";
import { Forbidden, post } from "./post.ts";

/** The waits between attempts, which span about a day. */
const BACK_OFF_SECONDS = [1, 10, 60, 600, 3600, 21_600, 57_600];
const POLL_MS = 1000;

/** Sends the deliveries that are due, one at a time for each webhook. It reads the queue from disk, so a restart loses none. */
export class Courier {
  readonly #live: LiveSite;
  readonly #log: Log;
  readonly #closing = new AbortController();
  readonly #timer = setInterval(() => this.wake(), POLL_MS).unref();
  /** By webhook. */
  readonly #busy = new Map<string, Promise<void>>();
  /** Saves reading every waiting file every time. */
  #waiting = new Map<string, Pick<Delivery, "webhook" | "nextAt">>();

  constructor(live: LiveSite, log: Log) {
    this.#live = live;
    this.#log = log;
  }

  get #deliveries(): Deliveries {
    return new Deliveries(this.#live.setup.root, this.#live.setup.config);
  }

  wake(): void {
    if (this.#closing.signal.aborted) return;
    const now = new Date().toISOString();
    const due = new Map<string, string[]>();
    this.#waiting = new Map(this.#deliveries.ids("pending").map((id) => [id, this.#waiting.get(id) ?? this.#peek(id)]));
    for (const [id, { webhook, nextAt }] of this.#waiting) {
      if (nextAt !== null && nextAt <= now && !this.#busy.has(webhook) && !due.get(webhook)?.push(id))
        due.set(webhook, [id]);
    }
    for (const [webhook, ids] of due) {
      const sending = this.#sendAll(ids).catch((error) =>
        this.#log.warn({}, `Could not keep a webhook's delivery: ${messageOf(error)}`),
      );
      this.#busy.set(
        webhook,
        sending.finally(() => this.#busy.delete(webhook)),
      );
    }
  }

  /** An attempt that is under way is cut short, and made again at the next start. */
  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#closing.abort();
    await Promise.all(this.#busy.values());
  }

  /** A damaged file is reported once, and never due. */
  #peek(id: string): Pick<Delivery, "webhook" | "nextAt"> {
    try {
      const { webhook = "", nextAt = null } = this.#deliveries.get(id) ?? {};
      return { webhook, nextAt };
    } catch (error) {
      this.#log.warn({}, messageOf(error));
      return { webhook: "", nextAt: null };
    }
  }

  async #sendAll(ids: string[]): Promise<void> {
    for (const id of ids) {
      const delivery = this.#deliveries.get(id);
      const outcome = delivery?.state === "pending" && !this.#closing.signal.aborted && (await this.#attempt(delivery));
      if (this.#closing.signal.aborted) return;
      if (outcome) await this.#deliveries.save(outcome);
      this.#waiting.delete(id);
    }
    await this.#deliveries.prune();
  }

  async #attempt(delivery: Delivery): Promise<Delivery> {
    const hook = this.#live.setup.config.admin.webhooks.find(
      ({ name, enabled }) => name === delivery.webhook && enabled,
    );
    const start = Date.now();
    const result = await (hook
      ? this.#post(hook, delivery)
      : Promise.reject(new Forbidden("The webhook is off or gone"))
    ).catch((error: Error) => error);
    const status = typeof result === "number" ? result : null;
    const isDelivered = status !== null && status >= 200 && status < 300;
    const error =
      typeof result === "number"
        ? result >= 300 && result < 400
          ? "Redirects are not followed"
          : null
        : reasonOf(result);
    const attempt: Attempt = { time: new Date(start).toISOString(), status, error, ms: Date.now() - start };
    const wait = isDelivered || result instanceof Forbidden ? undefined : BACK_OFF_SECONDS[delivery.failures];
    if (!isDelivered && wait === undefined)
      this.#log.warn({}, `The webhook ${delivery.webhook} did not take ${delivery.event}: ${error ?? status}`);
    return {
      ...delivery,
      state: isDelivered ? "delivered" : wait === undefined ? "failed" : "pending",
      attempts: [...delivery.attempts, attempt].slice(-20),
      failures: delivery.failures + Number(!isDelivered),
      nextAt: wait === undefined ? null : new Date(Date.now() + wait * 1000).toISOString(),
    };
  }

  async #post(hook: Webhook, { id, event, body }: Delivery): Promise<number> {
    const secret = this.#deliveries.secretOf(hook);
    const headers = {
      "content-type": "application/json",
      "user-agent": "Dune",
      "x-dune-event": event,
      "x-dune-delivery": id,
      ...(secret && { "x-dune-signature": `sha256=${createHmac("sha256", secret).update(body).digest("hex")}` }),
    };
    const patience = new AbortController();
    const timer = setTimeout(() => patience.abort(), hook.timeout * 1000);
    const signal = AbortSignal.any([this.#closing.signal, patience.signal]);
    return post(hook.url, body, headers, this.#live.setup.config.admin.private_webhook_hosts, signal).finally(() =>
      clearTimeout(timer),
    );
  }
}

/** A system's own message would name the address, which may hold a secret. */
function reasonOf(error: NodeJS.ErrnoException): string {
  if (error instanceof Forbidden) return error.message;
  return error.name === "AbortError" ? "No answer in time" : (error.code ?? error.name);
}
