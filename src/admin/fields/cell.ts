import type { Field, Fields } from "../../client/index.ts";
import { isEmpty, isOn, textOf, textsOf, usualValue } from "../core/values.ts";

const NESTED = ["group", "repeater", "blocks", "variants", "json"];

/** The first fields that fit into the cells of a table. */
export function columnFields(fields: Fields, count: number): Array<[string, Field]> {
  return Object.entries(fields)
    .filter(([, { type }]) => !NESTED.includes(type))
    .slice(0, count);
}

/** A value as people read it. */
export function cellText(field: Field | undefined, written: unknown): string {
  const value = usualValue(written);
  if (field?.type === "toggle") return isOn(value ?? field.default) ? "Yes" : "No";
  if (isEmpty(value)) return textOf(field?.default);
  return field?.options
    ? textsOf(value)
        .map((each) => field.options?.[each] ?? each)
        .join(", ")
    : textOf(value);
}
