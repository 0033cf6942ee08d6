import { isDeepStrictEqual } from "node:util";
import { messageOf } from "../storage/problem.ts";
import { Refusal } from "../storage/refusal.ts";
import { parseToml } from "../storage/toml-document.ts";
import { type Data, isData, literally, own } from "../storage/values.ts";
import { parseRepaired, parseYaml } from "../storage/yaml-document.ts";
import { stagesTo } from "./list-stages.ts";
import { YamlEditor } from "./yaml-edit.ts";
import { blockEntry } from "./yaml-render.ts";

const MAX_EDITS = 2000;

export function cannotEdit(reason: string): Refusal {
  return new Refusal(422, `The file cannot be changed this way without rewriting it (${reason}). Edit it by hand`, {
    code: "CANNOT_EDIT",
  });
}

/**
 * Changes only the bytes of a YAML text that stand between it and the wanted values. It makes one edit at a
 * time and reads the text again, so what it gives is known to read as wanted. Throws a Refusal if it cannot.
 */
export function spliceYaml(original: string, wanted: Data, isJson = false): string {
  if (original.trim() === "")
    return (
      original +
      Object.entries(wanted)
        .map(([key, value]) => `${blockEntry(key, value, "")}\n`)
        .join("")
    );
  try {
    const repaired = parseRepaired(original).text;
    let text = repaired;
    let { data } = parseYaml(text);
    let edits = 0;
    for (const stage of stagesTo(data, wanted)) {
      while (!isDeepStrictEqual(data, stage)) {
        if (++edits === MAX_EDITS) throw new Error("there are too many changes");
        const edit = new YamlEditor(text, parseRepaired(text).document, isJson).next(data, stage);
        text = text.slice(0, edit.start) + edit.text + text.slice(edit.end);
        data = parseYaml(text).data;
      }
    }
    return withoutRepairs(text, repaired, original, wanted);
  } catch (error) {
    throw cannotEdit(messageOf(error));
  }
}

/** Puts back the lines that were quoted only so that they could be read, such as `title: Part 2: Return`. */
function withoutRepairs(text: string, repaired: string, original: string, wanted: Data): string {
  if (repaired === original) return text;
  const typed = original.split("\n");
  const asTyped = new Map(repaired.split("\n").map((line, at) => [line, typed[at] ?? line]));
  const restored = text
    .split("\n")
    .map((line) => asTyped.get(line) ?? line)
    .join("\n");
  return isDeepStrictEqual(parseYaml(restored).data, wanted) ? restored : text;
}

/** The same for TOML, for values that stand on one line at the top or in a plain `[table]`. */
export function spliceToml(original: string, wanted: Data): string {
  try {
    const text = spliceTable(original, [], parseToml(original, 1).data, wanted);
    if (isDeepStrictEqual(parseToml(text, 1).data, wanted)) return text;
  } catch {
    // The edit broke a value of several lines.
  }
  throw cannotEdit("its TOML is not one value to a line");
}

function spliceTable(original: string, table: string[], current: Data, wanted: Data): string {
  let text = original;
  for (const key of new Set([...Object.keys(current), ...Object.keys(wanted)])) {
    const [before, after] = [own(current, key), own(wanted, key)];
    if (isDeepStrictEqual(before, after)) continue;
    if (isData(before) && isData(after) && headerOf([...table, key]).test(text)) {
      text = spliceTable(text, [...table, key], before, after);
      continue;
    }
    const header = table.length > 0 ? headerOf(table).exec(text) : undefined;
    const start = header ? header.index + header[0].length : 0;
    const section =
      text
        .slice(start)
        .split(/^(?=[ \t]*\[[\w.[-]+\])/m, 1)[0]
        ?.replace(/^[ \t]*\[[\s\S]*/, "") ?? "";
    const line = new RegExp(
      `^([ \\t]*"?${literally(key)}"?[ \\t]*=[ \\t]*)(?:"(?:[^"\\\\\\n]|\\\\.)*"|'[^'\\n]*'|[^"'#\\n])*?([ \\t]*(?:#.*)?\\n)`,
      "m",
    );
    const added = (): string =>
      section.replace(
        /\n*$/,
        (blank) => `${section.trim() ? "\n" : ""}${tomlKey(key)} = ${tomlValue(after)}${blank || "\n"}`,
      );
    const edited =
      before === undefined
        ? added()
        : section.replace(line, (_line, lead, rest) => (after === undefined ? "" : lead + tomlValue(after) + rest));
    text = text.slice(0, start) + edited + text.slice(start + section.length);
  }
  return text;
}

function headerOf(table: string[]): RegExp {
  return new RegExp(`^[ \\t]*\\[${literally(table.join("."))}\\].*\\n`, "m");
}

function tomlKey(key: string): string {
  return /^[\w-]+$/.test(key) ? key : JSON.stringify(key);
}

function tomlValue(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(tomlValue).join(", ")}]`;
  if (isData(value))
    return `{ ${Object.entries(value)
      .map(([key, item]) => `${tomlKey(key)} = ${tomlValue(item)}`)
      .join(", ")} }`;
  return typeof value === "string" && /^\d{4}-\d\d-\d\d$/.test(value) ? value : JSON.stringify(value);
}
