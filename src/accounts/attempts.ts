import { LRUCache } from "lru-cache";
import { Refusal } from "../storage/refusal.ts";

const SIGN_INS = { requests: 10, seconds: 60 };

/** Counts recent attempts, by address and by account. */
export class Attempts {
  readonly #times = new LRUCache<string, number[]>({ max: 50_000 });

  /** Throws a Refusal (429) if any of the keys has had its share. */
  count(keys: string[], { requests, seconds } = SIGN_INS): void {
    const start = Date.now() - seconds * 1000;
    const recent = keys.map((key) => (this.#times.get(key) ?? []).filter((time) => time > start));
    const waits = recent.filter((times) => times.length >= requests).map(([oldest = start]) => oldest - start);
    if (waits.length > 0) {
      const retryAfter = Math.ceil(Math.max(...waits) / 1000);
      throw new Refusal(429, `Too many attempts. Wait ${retryAfter} seconds`, { details: { retryAfter } });
    }
    for (const [at, key] of keys.entries()) this.#times.set(key, [...(recent[at] ?? []), Date.now()]);
  }
}
