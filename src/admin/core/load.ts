import { signal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";

/** Grows whenever something has been done to the site. */
export const changes = signal(0);

/** Makes everything on the screen load again. */
export function refresh(): void {
  changes.value++;
}

export interface Load<T> {
  /** The last answer stays while the next is on its way. */
  data: T | undefined;
  error: unknown;
}

export function useLoad<T>(load: () => Promise<T>, inputs: unknown[] = []): Load<T> {
  return useAnswer(load, [changes.value, ...inputs]);
}

/** The same, asked again only when its inputs change. */
export function useAnswer<T>(load: () => Promise<T>, inputs: unknown[]): Load<T> {
  const [state, setState] = useState<Load<T>>({ data: undefined, error: undefined });
  useEffect(() => {
    let isWanted = true;
    load().then(
      (data) => isWanted && setState({ data, error: undefined }),
      (error) => isWanted && setState(({ data }) => ({ data, error })),
    );
    return () => {
      isWanted = false;
    };
  }, inputs);
  return state;
}

/** A value once it has stopped changing, so that typing does not ask the server for every letter. */
export function useSettled<T>(value: T, ms = 120): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), ms);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
