import { LRUCache } from "lru-cache";
import { Refusal } from "../storage/refusal.ts";

const PER_MINUTE = 10;
const MINUTE_MS = 60_000;

/** Counts the attempts of the last minute, by address and by account. */
export class Attempts {
  readonly #times = new LRUCache<string, number[]>({ max: 50_000 });

  /** Throws a Refusal (429) if any of the keys has had its share. */
  count(keys: string[]): void {
    const now = Date.now();
    const recent = keys.map((key) => (this.#times.get(key) ?? []).filter((time) => time > now - MINUTE_MS));
    const waits = recent
      .filter((times) => times.length >= PER_MINUTE)
      .map(([oldest = now]) => oldest + MINUTE_MS - now);
    if (waits.length > 0) {
      throw new Refusal(429, "Too many attempts. Wait a minute", {
        details: { retryAfter: Math.ceil(Math.max(...waits) / 1000) },
      });
    }
    for (const [at, key] of keys.entries()) this.#times.set(key, [...(recent[at] ?? []), now]);
  }
}
