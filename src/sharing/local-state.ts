import fs from "node:fs/promises";
import path from "node:path";
import { LRUCache } from "lru-cache";
import { writeDurably } from "../storage/durable-file.ts";
import { withFileLock, withSiteLock } from "../storage/file-lock.ts";
import type { Refusal } from "../storage/refusal.ts";
import { readStored, storedJson, storedNames } from "../storage/stored-json.ts";
import { type Jobs, type Rate, type Records, type SharedState, tooMany } from "./shared-state.ts";

/** A file for each record, which only its owner can read. */
export function recordsIn<Value extends object>(folder: string): Records<Value> {
  const fileOf = (id: string): string => path.join(folder, `${id}.json`);
  return {
    get: async (id) => readStored(fileOf(id)),
    put: (id, value) => writeDurably(fileOf(id), storedJson(value), 0o600),
    remove: (id) => fs.rm(fileOf(id), { force: true }),
    ids: async () => storedNames(folder),
  };
}

/** For one server, and the commands beside it. It uses files and memory, and the watcher hears of every change. */
export class LocalState implements SharedState {
  readonly isDistributed = false;
  readonly isReachable = true;
  readonly #root: string;
  readonly #runtimeDir: () => string;
  readonly #attempts = new LRUCache<string, number[]>({ max: 50_000 });

  constructor(root: string, runtimeDir: () => string) {
    this.#root = root;
    this.#runtimeDir = runtimeDir;
  }

  records<Value extends object>(name: string): Records<Value> {
    return recordsIn(path.resolve(this.#root, this.#runtimeDir(), name));
  }

  async count(keys: string[], { requests, seconds }: Rate): Promise<void> {
    const start = Date.now() - seconds * 1000;
    const recent = keys.map((key) => (this.#attempts.get(key) ?? []).filter((time) => time > start));
    const waits = recent.filter((times) => times.length >= requests).map(([oldest = start]) => oldest - start);
    if (waits.length > 0) throw tooMany(Math.max(...waits));
    for (const [at, key] of keys.entries()) this.#attempts.set(key, [...(recent[at] ?? []), Date.now()]);
  }

  write<T>(task: (changed: string[]) => Promise<T>): Promise<T> {
    return withSiteLock(this.#root, () => task([]));
  }

  alone<T>(name: string, busy: Refusal, task: () => Promise<T>): Promise<T> {
    return withFileLock(path.join(this.#root, `.dune/lock-${name}`), task, busy);
  }

  follow(): void {}

  async catchUp(): Promise<void> {}

  async claim(states: Map<string, string>): Promise<Set<string>> {
    return new Set(states.keys());
  }

  /** `run` must not throw. */
  jobs(_queue: string, run: (name: string) => Promise<void>): Jobs {
    const running = new Map<string, Promise<void>>();
    const timers: NodeJS.Timeout[] = [];
    const ask = async (name: string): Promise<void> => {
      if (!running.has(name))
        running.set(
          name,
          run(name).finally(() => running.delete(name)),
        );
    };
    return {
      ask,
      async repeat(name, everyMs) {
        timers.push(setInterval(() => ask(name), everyMs).unref());
        await ask(name);
      },
      async close() {
        for (const timer of timers) clearInterval(timer);
        await Promise.all(running.values());
      },
    };
  }

  async close(): Promise<void> {}
}
