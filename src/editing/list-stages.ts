import { isDeepStrictEqual } from "node:util";
import { type Data, isData, own } from "../storage/values.ts";
import { commonEnds } from "./keep-bytes.ts";

/**
 * The values to pass through on the way to the wanted ones, which come last. A list's items are edited where they
 * stand before any of them comes, goes or moves. So an edited item is not taken for a new one and written anew.
 */
export function stagesTo(current: Data, wanted: Data): Data[] {
  return stages(current, wanted) as Data[];
}

function stages(current: unknown, wanted: unknown): unknown[] {
  if (isData(current) && isData(wanted)) {
    const keys = Object.keys(wanted);
    const steps = inStep(keys.map((key) => stages(own(current, key), wanted[key])));
    return steps.map((values) => Object.fromEntries(keys.map((key, at) => [key, values[at]])));
  }
  if (!Array.isArray(current) || !Array.isArray(wanted)) return [wanted];
  const changed = [...originsOf(current, wanted)].filter(([to, from]) => !isDeepStrictEqual(current[from], wanted[to]));
  const edited = new Map(changed.map(([to, from]) => [from, wanted[to]]));
  if (edited.size === 0) return [wanted];
  return [...inStep(current.map((item, at) => (edited.has(at) ? stages(item, edited.get(at)) : [item]))), wanted];
}

/** Takes several ways side by side. One that is done stays at its end. */
function inStep(ways: unknown[][]): unknown[][] {
  const length = ways.reduce((most, way) => Math.max(most, way.length), 1);
  return Array.from({ length }, (_, step) => ways.map((way) => way[Math.min(step, way.length - 1)]));
}

/** Where the wanted items were, by their new position. Of those that have changed, the most alike are paired first. */
export function originsOf(current: unknown[], wanted: unknown[]): Map<number, number> {
  const [gone, come] = [new Set(current.keys()), new Set(wanted.keys())];
  const origins = new Map<number, number>();
  const pair = (from: number, to: number): void => {
    if (gone.has(from) && come.delete(to) && gone.delete(from)) origins.set(to, from);
  };
  for (const to of come) if (isDeepStrictEqual(current[to], wanted[to])) pair(to, to);
  for (const to of come) pair([...gone].find((from) => isDeepStrictEqual(current[from], wanted[to])) ?? -1, to);
  const pairs = [...gone]
    .flatMap((from) => [...come].map((to) => ({ from, to, score: likeness(current[from], wanted[to]) })))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score || Math.abs(a.from - a.to) - Math.abs(b.from - b.to));
  for (const { from, to } of pairs) pair(from, to);
  return origins;
}

/** How many values two items share. A text that is at least half the same counts in part. */
function likeness(one: unknown, other: unknown): number {
  if (isData(one) && isData(other))
    return Object.keys(one).reduce((sum, key) => sum + likeness(one[key], own(other, key)), 0);
  if (Array.isArray(one) && Array.isArray(other))
    return one.reduce((sum, item) => sum + other.reduce((most, each) => Math.max(most, likeness(item, each)), 0), 0);
  if (one === other) return 1;
  if (typeof one !== "string" || typeof other !== "string") return 0;
  const [head, tail] = commonEnds([...one], [...other]);
  const share = (head + tail) / Math.max(one.length, other.length);
  return share < 0.5 ? 0 : share;
}
