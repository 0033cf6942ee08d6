import { randomBytes } from "node:crypto";
import fs from "node:fs/promises";
import path from "node:path";
import type { Webhook } from "../config/connections.ts";
import type { Config } from "../config/schema.ts";
import { writeDurably } from "../storage/durable-file.ts";
import { readStored, storedJson, storedNames } from "../storage/stored-json.ts";
import type { SiteEvent } from "./site-event.ts";

export interface Attempt {
  time: string;
  /** Null if there was no answer. */
  status: number | null;
  error: string | null;
  ms: number;
}

export interface Delivery {
  id: string;
  webhook: string;
  event: string;
  /** As it is sent and signed. */
  body: string;
  state: "pending" | "delivered" | "failed";
  attempts: Attempt[];
  /** How many attempts have failed since it was last sent for. */
  failures: number;
  nextAt: string | null;
}

const MAX_DONE = 1000;
let sequence = 0;

/** The deliveries that wait, and the log of those that are done, a file each. The folders are the queue. */
export class Deliveries {
  readonly #dir: string;

  constructor(root: string, { admin }: Config) {
    this.#dir = path.resolve(root, admin.runtimeDir, "webhooks");
  }

  /** Oldest first. */
  ids(folder: "pending" | "done"): string[] {
    return storedNames(path.join(this.#dir, folder));
  }

  get(id: string): Delivery | undefined {
    return /^[\w-]+$/.test(id)
      ? (readStored(this.#fileOf("pending", id)) ?? readStored(this.#fileOf("done", id)))
      : undefined;
  }

  async add(webhook: string, site: string, event: SiteEvent): Promise<Delivery> {
    // Ids sort as the events happened.
    const id = `${Date.now()}-${String(sequence++ % 1e6).padStart(6, "0")}-${randomBytes(4).toString("hex")}`;
    const body = JSON.stringify({ id, site, ...event });
    return this.save({
      id,
      webhook,
      event: event.event,
      body,
      state: "pending",
      attempts: [],
      failures: 0,
      nextAt: event.time,
    });
  }

  /** A crash between the two steps leaves it pending, so it may be sent twice but never not at all. */
  async save(delivery: Delivery): Promise<Delivery> {
    const [to, from] = delivery.state === "pending" ? (["pending", "done"] as const) : (["done", "pending"] as const);
    await writeDurably(this.#fileOf(to, delivery.id), storedJson(delivery), 0o600);
    await fs.rm(this.#fileOf(from, delivery.id), { force: true });
    return delivery;
  }

  async prune(): Promise<void> {
    for (const id of this.ids("done").slice(0, -MAX_DONE)) await fs.rm(this.#fileOf("done", id), { force: true });
  }

  /** Where the secret of a webhook that was made in the panel is kept, out of git. */
  secretFile(name: string): string {
    return this.#fileOf("secrets", name);
  }

  secretOf({ name, secret }: Webhook): string | undefined {
    return secret ?? readStored<{ secret: string }>(this.secretFile(name))?.secret;
  }

  #fileOf(folder: string, name: string): string {
    return path.join(this.#dir, folder, `${name}.json`);
  }
}
