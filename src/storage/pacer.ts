import { setImmediate } from "node:timers/promises";

/**
 * Lets long synchronous work share the thread. Synchronous file calls are several times faster than
 * asynchronous ones, so scans use them and pause in between: `if (pacer.isDue) await pacer.pause()`.
 */
export class Pacer {
  readonly #sliceMs: number;
  #sliceStart = performance.now();
  #workedMs = 0;

  constructor(sliceMs: number) {
    this.#sliceMs = sliceMs;
  }

  get isDue(): boolean {
    return performance.now() - this.#sliceStart > this.#sliceMs;
  }

  /** The time spent working, without the pauses. */
  get workedMs(): number {
    return this.#workedMs + performance.now() - this.#sliceStart;
  }

  async pause(): Promise<void> {
    this.#workedMs = this.workedMs;
    await setImmediate();
    this.#sliceStart = performance.now();
  }
}
