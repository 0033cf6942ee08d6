// What has been typed but has not reached the server stays in the browser's storage, by user.
import { PANEL } from "./api.ts";
import { me } from "./session.ts";

export interface Kept<T> {
  format: 1;
  title: string;
  /** The screen on which it is taken up again. */
  href: string;
  time: string;
  value: T;
}

const prefix = (): string => `dune ${PANEL} ${me().username} `;
const atRisk = new Set<string>();

// Storage may be full or turned off. Then the tab is all there is, and closing it needs a warning.
addEventListener("beforeunload", (event) => {
  if (atRisk.size > 0) event.preventDefault();
});

/** One piece of work. A tab clears only what it has written or taken up itself, and so never another tab's. */
export class Keeper<T> {
  readonly #key: string;
  #own: string | undefined;

  constructor(name: string) {
    this.#key = prefix() + name;
  }

  take(): T | undefined {
    this.#own = stored(this.#key);
    return parsed<T>(this.#own)?.value;
  }

  keep(title: string, value: T, href = location.pathname + location.search): void {
    this.#own = JSON.stringify({ format: 1, title, href, time: new Date().toISOString(), value } satisfies Kept<T>);
    try {
      localStorage.setItem(this.#key, this.#own);
      atRisk.delete(this.#key);
    } catch {
      atRisk.add(this.#key);
    }
  }

  clear(): void {
    atRisk.delete(this.#key);
    if (this.#own !== undefined && stored(this.#key) === this.#own) localStorage.removeItem(this.#key);
  }
}

export function everythingKept(): Array<Kept<unknown>> {
  try {
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(prefix()) && parsed(stored(key))) || []);
  } catch {
    return [];
  }
}

function stored(key: string): string | undefined {
  try {
    return localStorage.getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

function parsed<T>(json: string | undefined): Kept<T> | undefined {
  try {
    const kept = JSON.parse(json ?? "");
    return kept.format === 1 ? kept : undefined;
  } catch {
    return undefined;
  }
}
