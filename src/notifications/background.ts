import { setImmediate } from "node:timers/promises";
import type { Log } from "../site/problem-log.ts";
import { messageOf } from "../storage/problem.ts";

/** Work that follows an answer. Its failure is a warning, and closing waits for it. */
export class Background {
  readonly #log: Log;
  readonly #running = new Set<Promise<void>>();

  constructor(log: Log) {
    this.#log = log;
  }

  run(what: string, task: () => Promise<unknown>): void {
    const running = setImmediate()
      .then(task)
      .then(
        () => undefined,
        (error) => this.#log.warn({}, `Could not ${what}: ${messageOf(error)}`),
      )
      .finally(() => this.#running.delete(running));
    this.#running.add(running);
  }

  async settle(): Promise<void> {
    await Promise.all(this.#running);
  }
}
