import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis, type RedisOptions } from "ioredis";
import { messageOf } from "../storage/problem.ts";
import { Refusal } from "../storage/refusal.ts";

const PATIENCE_MS = 2000;
/** How long a lock outlives a holder that has died. */
const LEASE_MS = 5000;
const IF_MINE = (command: string): string => `if redis.call("get", KEYS[1]) == ARGV[1] then redis.call(${command}) end`;

/** One site's connections to Redis. A command fails at once, with a Refusal, rather than wait for a server that is down. */
export class RedisLink {
  readonly prefix: string;
  readonly warn: (message: string) => void;
  readonly #url: string;
  readonly #connections: Redis[] = [];
  readonly #main: Redis;
  #isDown = false;

  private constructor(url: string, prefix: string, warn: (message: string) => void) {
    this.#url = url;
    this.prefix = prefix;
    this.warn = warn;
    this.#main = this.connect({ enableOfflineQueue: false, commandTimeout: PATIENCE_MS, maxRetriesPerRequest: 0 });
    this.#main.on("error", (error) => {
      if (!this.#isDown)
        warn(
          `Redis cannot be reached (${messageOf(error) || (error as NodeJS.ErrnoException).code}). Pages are served, and writes refused.`,
        );
      this.#isDown = true;
    });
    this.#main.on("ready", () => {
      if (this.#isDown) warn("Redis is back.");
      this.#isDown = false;
    });
  }

  static async open(url: string, prefix: string, warn: (message: string) => void): Promise<RedisLink> {
    const link = new RedisLink(url, prefix, warn);
    await once(link.#main, "ready", { signal: AbortSignal.timeout(PATIENCE_MS) }).catch(() => undefined);
    return link;
  }

  get isReachable(): boolean {
    return this.#main.status === "ready";
  }

  /** A further connection, which never gives up. */
  connect(options: RedisOptions = {}): Redis {
    const connection = new Redis(this.#url, { retryStrategy: () => 300, maxRetriesPerRequest: null, ...options });
    this.#connections.push(connection.on("error", () => undefined));
    return connection;
  }

  /** Calls the listener now if Redis is there, and whenever it is back. */
  whenReady(listener: () => void): () => void {
    if (this.isReachable) listener();
    this.#main.on("ready", listener);
    return () => this.#main.off("ready", listener);
  }

  key(name: string): string {
    return `${this.prefix}:${name}`;
  }

  async ask<T>(command: (redis: Redis) => Promise<T>): Promise<T> {
    try {
      return await command(this.#main);
    } catch (error) {
      if (this.isReachable) this.warn(`Redis did not take a command: ${messageOf(error)}`);
      throw new Refusal(503, "The servers' shared state cannot be reached. Try again in a moment");
    }
  }

  /** Throws `busy` if the lock is not free within the time. */
  async withLock<T>(name: string, waitMs: number, busy: Refusal, task: () => Promise<T>): Promise<T> {
    const [key, mine, deadline] = [this.key(`lock:${name}`), randomUUID(), performance.now() + waitMs];
    while (!(await this.ask((redis) => redis.set(key, mine, "PX", LEASE_MS, "NX")))) {
      if (performance.now() > deadline) throw busy;
      await sleep(5 + Math.random() * 20);
    }
    const ifMine = (command: string): Promise<unknown> =>
      this.#main.eval(IF_MINE(command), 1, key, mine).catch(() => undefined);
    const heartbeat = setInterval(() => ifMine(`"pexpire", KEYS[1], ${LEASE_MS}`), LEASE_MS / 5);
    try {
      return await task();
    } finally {
      clearInterval(heartbeat);
      await ifMine('"del", KEYS[1]');
    }
  }

  close(): void {
    for (const connection of this.#connections) connection.disconnect();
  }
}
