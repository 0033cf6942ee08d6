import path from "node:path";
import type { z } from "zod";
import { statOf } from "../storage/paths.ts";
import { type Fault, fault, type Problem } from "../storage/problem.ts";
import { readYaml } from "../storage/yaml-document.ts";
import { conform, faultOfIssue, shapeOf } from "./conform.ts";

/** The format of menus.yaml, taxonomies.yaml and theme-config.json. A file without `version` is version 1. */
const FORMAT_VERSION = 1;

/** Reads an optional YAML or JSON file by its schema. Undefined if it is missing, or if it has an error. */
export function readSettingsFile<Schema extends z.ZodType>(
  root: string,
  file: string,
  schema: Schema,
  problems: Problem[],
): z.output<Schema> | undefined {
  const document = statOf(path.join(root, file)) && readYaml(path.join(root, file), file, problems);
  if (!document) return undefined;

  const faults: Fault[] = [];
  const { version = FORMAT_VERSION, ...data } = document.data;
  const result = schema.safeParse(conform({ ...document, data }, shapeOf(schema), faults), { reportInput: true });
  if (version === FORMAT_VERSION) {
    faults.push(...(result.error?.issues ?? []).map((issue) => faultOfIssue(issue, issue.path, document)));
  } else {
    const message = `The file has format version ${version}; this Dune reads version ${FORMAT_VERSION}.`;
    faults.push(fault("format-version", document.lineOf(["version"]), message, "Update Dune."));
  }
  problems.push(...faults.map((found) => ({ ...found, file })));
  return version === FORMAT_VERSION ? result.data : undefined;
}
