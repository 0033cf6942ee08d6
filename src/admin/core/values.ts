import type { Values } from "./api.ts";

export function isValues(value: unknown): value is Values {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export const VARIANTS = "personi:variants";

export const isVaried = (value: unknown): boolean => isValues(value) && VARIANTS in value;

/** Of a set of variants, the data of the first that is for everyone, else of the first. */
export function usualValue(value: unknown): unknown {
  if (!isValues(value) || !isVaried(value)) return value;
  const variants = [value[VARIANTS]].flat().filter(isValues);
  return usualValue((variants.find(({ audience }) => isEmpty(audience)) ?? variants[0])?.data);
}

export const isEmpty = (value: unknown): boolean =>
  value === undefined || value === null || value === "" || (Array.isArray(value) && value.length === 0);

export function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(", ");
  return isValues(value) ? JSON.stringify(value) : String(value ?? "");
}

/** A list, or one comma-separated text, as authors also write it. */
export function textsOf(value: unknown): string[] {
  return (Array.isArray(value) ? value.map(textOf) : textOf(value).split(","))
    .map((text) => text.trim())
    .filter(Boolean);
}

export const isOn = (value: unknown): boolean => /^(true|yes|on)$/i.test(String(value));

/** The JSON merge patch from one set of values to another. */
export function patchOf(before: Values, after: Values): Values {
  const entries = [...new Set([...Object.keys(before), ...Object.keys(after)])].flatMap((key) => {
    const [old, now] = [before[key], after[key]];
    if (JSON.stringify(old) === JSON.stringify(now) || (isEmpty(old) && isEmpty(now))) return [];
    if (!isValues(now) || !(isValues(old) || isEmpty(old))) return [[key, isEmpty(now) ? null : now]];
    const inner = patchOf(isValues(old) ? old : {}, now);
    return Object.keys(inner).length > 0 ? [[key, inner]] : [];
  });
  return Object.fromEntries(entries);
}

export const differ = (before: Values, after: Values): boolean => Object.keys(patchOf(before, after)).length > 0;

/** A list with one item moved by some places. */
export function shifted<T>(items: T[], at: number, by: number): T[] {
  return items.toSpliced(at, 1).toSpliced(at + by, 0, items[at] as T);
}
