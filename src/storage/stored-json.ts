import fs from "node:fs";
import { readIfThere } from "./durable-file.ts";
import { statOf } from "./paths.ts";
import { messageOf } from "./problem.ts";
import { decodeText } from "./text-file.ts";

/** Of users, roles, sessions, tokens, revisions, drafts, comments and the trash. */
const FORMAT_VERSION = 1;

export function storedJson(value: object): string {
  return `${JSON.stringify({ format: FORMAT_VERSION, ...value }, null, 2)}\n`;
}

/** Undefined if there is no such file. One that is damaged or from a later Dune throws, so that nothing overwrites it. */
export function readStored<T>(file: string): T | undefined {
  const bytes = readIfThere(file);
  return bytes && parseStored(decodeText(bytes), file);
}

export function parseStored<T>(json: string, name: string): T {
  try {
    const { format, ...value } = JSON.parse(json);
    if (format !== FORMAT_VERSION)
      throw new Error(`it has format ${format}, and this Dune reads format ${FORMAT_VERSION}`);
    return value;
  } catch (error) {
    throw new Error(`${name} cannot be read: ${messageOf(error)}`);
  }
}

/** The names in a folder that end in `.json`, without that ending. */
export function storedNames(folder: string): string[] {
  const names = statOf(folder)?.isDirectory() ? fs.readdirSync(folder) : [];
  return names.flatMap((name) => /^([^.].*)\.json$/.exec(name)?.[1] ?? []).sort();
}
