import { z } from "zod";
import type { Problem } from "../storage/problem.ts";
import { readSettingsFile } from "./settings-file.ts";

export const TAXONOMIES_FILE = "config/taxonomies.yaml";

const optionalText = z.string().optional();
const term = z.object({ label: optionalText, description: optionalText, image: optionalText, parent: optionalText });
const terms = z.record(z.string(), term).superRefine((all, context) => {
  const parents = new Map(Object.entries(all).map(([name, { parent }]) => [name.toLowerCase(), parent?.toLowerCase()]));
  for (const [name, { parent }] of Object.entries(all)) {
    const line = new Set([parent?.toLowerCase()]);
    for (const ancestor of line) line.add(parents.get(ancestor ?? ""));
    if (line.has(name.toLowerCase())) {
      context.addIssue({
        code: "custom",
        path: [name, "parent"],
        input: parent,
        message: "a term cannot be its own ancestor",
      });
    }
  }
});
const schema = z.record(
  z.string(),
  z.object({ label: optionalText, description: optionalText, terms: terms.default({}) }),
);

export type TaxonomyDetails = z.output<typeof schema>;
export type TermDetails = z.output<typeof term>;

export function readTaxonomies(root: string, problems: Problem[]): TaxonomyDetails {
  return readSettingsFile(root, TAXONOMIES_FILE, schema, problems) ?? {};
}
