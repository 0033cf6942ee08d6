import { isDeepStrictEqual } from "node:util";
import { diff3Merge } from "node-diff3";
import { type Data, isData, own } from "../storage/values.ts";
import { commonEnds, linesOf, MAX_DIFF_PAIRS } from "./keep-bytes.ts";

/** Merges two edits of `base` key by key. The keys that both have changed, differently, go into `overlaps`. */
export function mergeValues(base: Data, ours: Data, theirs: Data, overlaps: string[], prefix = ""): Data {
  const entries = [...new Set([...Object.keys(theirs), ...Object.keys(ours)])].map((key) => {
    const [old, mine, other] = [base, ours, theirs].map((values) => own(values, key));
    if (isDeepStrictEqual(mine, old) || isDeepStrictEqual(mine, other)) return [key, other];
    if (isDeepStrictEqual(other, old)) return [key, mine];
    if (isData(mine) && isData(other))
      return [key, mergeValues(isData(old) ? old : {}, mine, other, overlaps, `${prefix}${key}.`)];
    overlaps.push(prefix + key);
    return [key, other];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Merges two edits of `base` line by line. Undefined if they overlap. */
export function mergeLines(base: string, ours: string, theirs: string): string | undefined {
  if (ours === base || ours === theirs) return theirs;
  if (theirs === base) return ours;
  const [old, mine, other] = [linesOf(base), linesOf(ours), linesOf(theirs)];
  const ends = [commonEnds(old, mine), commonEnds(old, other)];
  const [head, tail] = [Math.min(...ends.map(([lines]) => lines)), Math.min(...ends.map(([, lines]) => lines))];
  const middle = (lines: string[]): string[] => lines.slice(head, lines.length - tail);
  if (middle(old).length * Math.max(middle(mine).length, middle(other).length) > MAX_DIFF_PAIRS) return undefined;

  const regions = diff3Merge(middle(mine), middle(old), middle(other));
  if (regions.some(({ conflict }) => conflict)) return undefined;
  return [...old.slice(0, head), ...regions.flatMap(({ ok = [] }) => ok), ...old.slice(old.length - tail)].join("");
}
