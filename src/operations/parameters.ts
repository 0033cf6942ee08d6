import { z } from "zod";
import type { Endpoint } from "./operation.ts";

export type JsonSchema = z.core.JSONSchema.JSONSchema;

export interface Parameter {
  name: string;
  schema: JsonSchema;
  isRequired: boolean;
}

const cache = new WeakMap<Endpoint, Parameter[]>();

/** An endpoint's inputs one by one, for URLs and command lines. */
export function parametersOf(endpoint: Endpoint): Parameter[] {
  const known = cache.get(endpoint);
  if (known) return known;
  const { properties = {}, required = [] } = z.toJSONSchema(endpoint.input, { io: "input" });
  const parameters = Object.entries(properties).map(([name, schema]) => ({
    name,
    schema: schema as JsonSchema,
    isRequired: required.includes(name),
  }));
  cache.set(endpoint, parameters);
  return parameters;
}

/** The value that a text stands for. One that does not fit stays text, for the operation's schema to refuse. */
export function fromText(text: string, schema: JsonSchema | undefined): unknown {
  if (schema?.anyOf?.some(({ type }) => type === "null") && text === "null") return null;
  if (!["integer", "number", "boolean", "object", "array"].includes(String(schema?.type))) return text;
  try {
    return JSON.parse(text);
  } catch {
    return schema?.type === "array" ? text.split(",") : text;
  }
}
