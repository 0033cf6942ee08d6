import path from "node:path";
import type { Fields } from "../blueprints/field.ts";
import { keyIn, readFieldDefinitions, wholeOf } from "../blueprints/read-fields.ts";
import type { DataDocument } from "../storage/data-document.ts";
import { listFiles } from "../storage/paths.ts";
import { type Fault, type Problem, warning } from "../storage/problem.ts";
import { asText, asTexts } from "../storage/values.ts";
import { readYaml } from "../storage/yaml-document.ts";

export const FORMS_DIR = "forms";
/** The hidden input that says which page a form was on. */
export const PAGE_INPUT = "_page";

export interface FormDefinition {
  name: string;
  title: string;
  fields: Fields;
  successUrl: string | undefined;
  /** The name of an input that people do not see, and so leave empty. */
  honeypot: string;
  /** Who gets a mail for each submission. */
  recipients: string[];
}

/** The files in `forms/` by name. One that cannot be read is reported and left out. */
export function readForms(root: string, problems: Problem[]): Map<string, FormDefinition> {
  const forms = new Map<string, FormDefinition>();
  for (const entry of listFiles(path.join(root, FORMS_DIR), 1)) {
    const [name, file] = [/^(.+)\.ya?ml$/i.exec(entry)?.[1]?.normalize("NFC"), `${FORMS_DIR}/${entry}`];
    const document = name && readYaml(path.join(root, file), file, problems);
    if (!document) continue;
    const faults: Fault[] = [];
    forms.set(name, formOf(name, document, faults));
    problems.push(...faults.map((found) => ({ ...found, file })));
  }
  return forms;
}

function formOf(name: string, document: DataDocument, faults: Fault[]): FormDefinition {
  const whole = wholeOf(document);
  const fields = readFieldDefinitions(document, "fields", faults);
  let honeypot = asText(keyIn(whole, "honeypot").typed) ?? "_hp";
  // Every honest visitor would be taken for a robot.
  if (Object.hasOwn(fields, honeypot)) {
    const message = `The honeypot "${honeypot}" is also a field, so "_hp" is used.`;
    faults.push(warning("field-definition", document.lineOf(["honeypot"]), message, "Give it a name of its own."));
    honeypot = "_hp";
  }
  return {
    name,
    title: asText(keyIn(whole, "title").typed) ?? name,
    fields,
    successUrl: asText(keyIn(whole, "success_url").typed),
    honeypot,
    recipients: asTexts(keyIn(keyIn(whole, "notifications"), "email").typed),
  };
}
