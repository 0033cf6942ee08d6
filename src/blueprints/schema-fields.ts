import { z } from "zod";
import type { Field, Fields } from "./field.ts";

type Schema = z.core.JSONSchema.JSONSchema;

const TYPES: Record<string, string> = {
  boolean: "toggle",
  integer: "number",
  number: "number",
  array: "list",
  object: "json",
};

/** The fields for the keys of a config schema that have a title. `note` may add to the help of a key. */
export function fieldsOfSchema(schema: z.ZodType, note: (path: string[]) => string | undefined): Fields {
  const fieldsOf = ({ properties = {} }: Schema, above: string[]): Fields =>
    Object.fromEntries(
      Object.entries(properties).flatMap(([key, inner]) =>
        typeof inner === "object" && inner.title ? [[key, fieldOf(inner, [...above, key])]] : [],
      ),
    );
  const fieldOf = (shape: Schema, path: string[]): Field => {
    const { title: label, description, type, format, enum: choices, minimum: min, maximum: max } = shape;
    if (shape.properties) return { type: "group", label, help: description, fields: fieldsOf(shape, path) };
    return {
      type: choices ? "select" : format === "uri" ? "url" : (TYPES[String(type)] ?? "text"),
      label,
      help: [description, note(path)].filter(Boolean).join(" "),
      default: shape.default,
      ...(choices && { options: Object.fromEntries(choices.map((choice) => [String(choice), String(choice)])) }),
      ...(min !== undefined && { validate: { min, ...(max !== Number.MAX_SAFE_INTEGER && { max }) } }),
    };
  };
  return fieldsOf(z.toJSONSchema(schema, { io: "input" }), []);
}
