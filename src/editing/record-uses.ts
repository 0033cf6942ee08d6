import { readValues } from "../blueprints/read-values.ts";
import { blueprintDocument } from "../site/page-values.ts";
import type { Workspace } from "./workspace.ts";

/** The pages and records whose blocks or relations refer to a record: those that would break their rules without it. */
export function usersOfRecord(space: Workspace, type: string, id: string): string[] {
  const { flex, config, setup } = space.site;
  const wanted = `${type}/${id}`;
  const blueprints = setup.blueprints;
  const pages = space.pages.filter(({ source, template }) => {
    const fields = blueprints.get(template)?.fields;
    if (!fields || source.isUnreadable || !source.text.includes(id)) return false;
    let isUsed = false;
    const exists = (kind: string, reference: string): boolean => {
      isUsed ||= kind === "record" && reference === wanted;
      return true;
    };
    readValues(fields, blueprintDocument(source), { dates: config.system, exists, report: () => {} });
    return isUsed;
  });

  const before = new Set(flex.violations(() => true).map((problem) => JSON.stringify(problem)));
  const without = flex.violations((kind, reference) => kind !== "record" || reference !== wanted);
  const records = without.filter(
    (problem) => !before.has(JSON.stringify(problem)) && !problem.file.includes(`/${wanted}.`),
  );
  return [
    ...pages.map((page) => (space.reaches(page) ? page.route || page.path : "(another page)")),
    ...new Set(records.map(({ file }) => file)),
  ];
}
