import type { KeyPath } from "../storage/data-document.ts";
import type { DateOptions } from "../storage/dates.ts";
import type { Data } from "../storage/values.ts";

export type Fields = Record<string, Field>;

/** One field of a blueprint, a flex type or a theme's settings. */
export interface Field {
  type: string;
  label?: string;
  help?: string;
  required?: boolean;
  default?: unknown;
  /** The field applies only while the fields beside it have these values. */
  when?: Data;
  /** Labels by value. */
  options?: Record<string, string>;
  /** `min` and `max` bound a number, the length of a text, or the size of a list. */
  validate?: { min?: number; max?: number; pattern?: string };
  /** A list of values instead of one, for `select`, `relation`, `file` and `image`. */
  multiple?: boolean;
  /** What a `relation` points at: `pages`, or a flex type. */
  to?: string;
  /** The inner fields of `group`, `repeater` and `variants`. */
  fields?: Fields;
  /** The kinds of block that `blocks` takes. */
  blocks?: Record<string, { label?: string; fields: Fields }>;
}

/** A value at a place in a document. `typed` is the same value with its numbers as they were typed. */
export interface Input {
  value: unknown;
  typed: unknown;
  path: KeyPath;
}

export interface ReadContext {
  dates: DateOptions;
  report(path: KeyPath, message: string): void;
  /** Whether a page, a record (`type/id`) or a media file is there. Without it, references are not checked. */
  exists?(kind: "page" | "record" | "media", reference: string): boolean;
  readFields(fields: Fields, input: Input): Data;
}

/** Everything about one type of field. */
export interface FieldType {
  /** Gives the value in its proper form, or reports why it has none and gives it as it is. */
  read(input: Input, field: Field, context: ReadContext): unknown;
  typescript(field: Field, typeOfFields: (fields: Fields) => string): string;
}

export function invalid({ value, path }: Input, expected: string, context: ReadContext): unknown {
  context.report(path, `must be ${expected}`);
  return value;
}

/** The input for a key or an index inside another. */
export function inside({ value, typed, path }: Input, key: string | number): Input {
  const at = (container: unknown): unknown =>
    typeof container === "object" && container !== null && Object.hasOwn(container, key)
      ? (container as Data)[key]
      : undefined;
  return { value: at(value), typed: at(typed) ?? at(value), path: [...path, key] };
}

export function checkBounds(
  size: number,
  unit: string,
  { path }: Input,
  { validate }: Field,
  context: ReadContext,
): void {
  if (validate?.min !== undefined && size < validate.min)
    context.report(path, `must be at least ${validate.min}${unit}`);
  if (validate?.max !== undefined && size > validate.max)
    context.report(path, `must be at most ${validate.max}${unit}`);
}
