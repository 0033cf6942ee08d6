import path from "node:path";
import { listFiles } from "../storage/paths.ts";
import { type Fault, fault, type Problem } from "../storage/problem.ts";
import { asText } from "../storage/values.ts";
import { readYaml } from "../storage/yaml-document.ts";
import type { Fields } from "./field.ts";
import { keyIn, readFieldDefinitions, wholeOf } from "./read-fields.ts";

export interface Blueprint {
  file: string;
  /** With those that it inherits. */
  fields: Fields;
  /** The route below which its pages must be. */
  prefix: string | undefined;
  /** The blueprint that it extends. */
  parent: string | undefined;
}

interface Written extends Blueprint {
  parentLine: number;
}

/** The files in `blueprints/` by template. One that cannot be read is reported and left out. */
export function readBlueprints(root: string, problems: Problem[]): Map<string, Blueprint> {
  const written = new Map<string, Written>();
  for (const name of listFiles(path.join(root, "blueprints")).filter((each) => /\.ya?ml$/i.test(each))) {
    const file = `blueprints/${name}`;
    const document = readYaml(path.join(root, file), file, problems);
    if (!document) continue;
    const faults: Fault[] = [];
    const fields = readFieldDefinitions(document, "fields", faults);
    problems.push(...faults.map((found) => ({ ...found, file })));
    const parent = asText(keyIn(wholeOf(document), "extends").typed);
    written.set(name.replace(/\.ya?ml$/i, ""), {
      file,
      fields,
      parent,
      prefix: asText(keyIn(wholeOf(document), "route_prefix").typed),
      parentLine: document.lineOf(["extends"]),
    });
  }

  const resolve = (blueprint: Written): Blueprint => {
    const { file, parent, parentLine } = blueprint;
    const line = new Set([blueprint]);
    for (const each of line) line.add(written.get(each.parent ?? "") ?? each);
    const complaint = (message: string): number =>
      problems.push({ ...fault("field-definition", parentLine, message, 'Correct or remove "extends".'), file });
    if (parent !== undefined && !written.has(parent)) complaint(`There is no blueprint "${parent}" to extend.`);
    else if (written.get([...line].at(-1)?.parent ?? "") === blueprint)
      complaint("The blueprint ends up extending itself.");
    const prefix = [...line].find((each) => each.prefix)?.prefix;
    return { file, prefix, parent, fields: Object.assign({}, ...[...line].reverse().map(({ fields }) => fields)) };
  };
  return new Map([...written].map(([name, blueprint]) => [name, resolve(blueprint)]));
}
