import { suggestion } from "../config/conform.ts";
import type { DataDocument } from "../storage/data-document.ts";
import { type Fault, warning } from "../storage/problem.ts";
import { asBoolean, asNumber, asText, isData, own, quote } from "../storage/values.ts";
import { type Field, type Fields, type Input, inside } from "./field.ts";
import { FIELD_TYPES } from "./field-types.ts";
import { readValues } from "./read-values.ts";

const TYPE_ALIASES: Record<string, string> = { checkbox: "toggle", boolean: "toggle", string: "text", colour: "color" };

type Complain = (input: Input, message: string, fix: string) => void;

/** The input at a key of a definition, in any letter case. */
export function keyIn(input: Input, key: string): Input {
  const written = Object.keys(isData(input.value) ? input.value : {}).find((name) => name.toLowerCase() === key);
  return inside(input, written ?? key);
}

export function wholeOf({ data, typed }: DataDocument): Input {
  return { value: data, typed, path: [] };
}

/** Reads the field definitions under `key`: a map by name, or a list in which each has an `id`. */
export function readFieldDefinitions(document: DataDocument, key: string, faults: Fault[]): Fields {
  return fieldsOf(keyIn(wholeOf(document), key), ({ path }, message, fix) => {
    faults.push(warning("field-definition", document.lineOf(path), message, fix));
  });
}

function entriesOf(input: Input): Array<[name: string | undefined, Input]> {
  if (isData(input.value)) return Object.keys(input.value).map((name) => [name, inside(input, name)]);
  if (!Array.isArray(input.value)) return [];
  return input.value
    .map((_item, index) => inside(input, index))
    .map((item) => [asText(keyIn(item, "id").typed ?? keyIn(item, "name").typed), item]);
}

function fieldsOf(input: Input, complain: Complain): Fields {
  if (input.value && typeof input.value !== "object")
    complain(input, `The fields are ${quote(input.value)}.`, "Give each field by its name.");
  const entries = entriesOf(input).flatMap(([name, definition]) => {
    if (name === undefined) complain(definition, "A field has no name.", 'Give it an "id".');
    return name === undefined ? [] : [[name, fieldOf(definition, complain)] as const];
  });
  return Object.fromEntries(entries);
}

function fieldOf(input: Input, complain: Complain): Field {
  const at = (key: string): Input => keyIn(input, key);
  const when = at("when").value;
  const field = withoutUndefined<Field>({
    type: typeOf(typeof input.value === "string" ? input : at("type"), complain),
    label: asText(at("label").typed),
    help: asText(at("help").typed ?? at("description").typed),
    required: asBoolean(at("required").value),
    multiple: asBoolean(at("multiple").value),
    to: asText(at("to").typed),
    when: isData(when) ? when : undefined,
    options: optionsOf(at("options")),
    validate: rulesOf(at("validate"), complain),
    fields: at("fields").value ? fieldsOf(at("fields"), complain) : undefined,
    blocks: at("blocks").value ? blocksOf(at("blocks"), complain) : undefined,
  });
  const { value, typed } = at("default");
  if (value === undefined || value === null) return field;
  // A default is read like any value, so that `default: no` is false.
  const options = { dates: { timezone: "UTC" }, report: (): void => {} };
  const read = readValues({ value: { ...field, when: {} } }, { data: { value }, typed: { value: typed } }, options);
  return { ...field, default: read.value };
}

function typeOf(input: Input, complain: Complain): string {
  const written = asText(input.value)?.toLowerCase() ?? "text";
  const type = own(TYPE_ALIASES, written) ?? written;
  if (Object.hasOwn(FIELD_TYPES, type)) return type;
  const known = Object.keys(FIELD_TYPES);
  complain(
    input,
    `Unknown field type "${written}"; its values are not checked.`,
    suggestion(written, known) ?? `The types are ${known.join(", ")}.`,
  );
  return "json";
}

function blocksOf(input: Input, complain: Complain): Field["blocks"] {
  const entries = entriesOf(input).map(([name = "", block]) => {
    const label = asText(keyIn(block, "label").typed);
    return [name, { ...(label && { label }), fields: fieldsOf(keyIn(block, "fields"), complain) }];
  });
  return Object.fromEntries(entries);
}

/** A map of labels by value, a list of values, or a list of `{value, label}`. */
function optionsOf({ typed }: Input): Field["options"] {
  if (isData(typed))
    return Object.fromEntries(Object.entries(typed).map(([value, label]) => [value, asText(label) ?? value]));
  if (!Array.isArray(typed)) return undefined;
  const pairs = typed.map((option) =>
    isData(option) ? [option.value, option.label ?? option.value] : [option, option],
  );
  return Object.fromEntries(pairs.map((pair) => pair.map(String)));
}

function rulesOf(input: Input, complain: Complain): Field["validate"] {
  if (!isData(input.value)) return undefined;
  let pattern = asText(keyIn(input, "pattern").typed);
  try {
    new RegExp(pattern ?? "");
  } catch {
    complain(
      keyIn(input, "pattern"),
      `The pattern ${quote(pattern)} is not a regular expression.`,
      "Correct it; until then it is ignored.",
    );
    pattern = undefined;
  }
  return withoutUndefined({
    min: asNumber(keyIn(input, "min").value),
    max: asNumber(keyIn(input, "max").value),
    pattern,
  });
}

function withoutUndefined<T extends object>(values: T): T {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as T;
}
