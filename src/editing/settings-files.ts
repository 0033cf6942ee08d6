import { readIfThere, versionOf } from "../storage/durable-file.ts";
import { statOf } from "../storage/paths.ts";
import { faultOf, isError, type Problem, ProblemError } from "../storage/problem.ts";
import { invalid, Refusal } from "../storage/refusal.ts";
import { decodeText } from "../storage/text-file.ts";
import type { Data } from "../storage/values.ts";
import { parseYaml } from "../storage/yaml-document.ts";
import { inBytesOf } from "./keep-bytes.ts";
import { Merge, Overlap } from "./merge.ts";
import { spliceYaml } from "./splice.ts";
import type { Workspace } from "./workspace.ts";

// Config, blueprints, records and sidecars: YAML or JSON files that are edited as maps. A missing one is empty.

function valuesIn(text: string): Data {
  try {
    return parseYaml(text).data;
  } catch (error) {
    const { line, message } = faultOf(error);
    throw new Refusal(422, `The file has a fault in line ${line}: ${message} Mend it by hand`, { code: "CANNOT_EDIT" });
  }
}

export async function readValuesFile(space: Workspace, file: string): Promise<{ version: string; values: Data }> {
  const bytes = readIfThere(file) ?? Buffer.alloc(0);
  return { values: valuesIn(decodeText(bytes)), version: await space.history.remember(bytes) };
}

/** Applies an edit that was made to `version`, merged by key with any change since. Without one, to the file as it is. */
export async function editValuesFile(
  space: Workspace,
  file: string,
  version: string | undefined,
  edit: (values: Data) => Data,
): Promise<void> {
  const bytes = readIfThere(file);
  const text = decodeText(bytes ?? Buffer.alloc(0));
  const baseText = version === undefined || version === versionOf(bytes ?? "") ? text : space.history.recall(version);
  if (baseText === undefined) throw new Overlap();

  const merge = new Merge();
  const wanted = merge.values(valuesIn(baseText), edit(valuesIn(baseText)), valuesIn(text));
  merge.finish(text);
  const isJson = file.endsWith(".json");
  const edited =
    isJson && text.trim() === "" ? `${JSON.stringify(wanted, null, 2)}\n` : spliceYaml(text, wanted, isJson);
  if (edited !== text) await space.transaction.write(file, inBytesOf(bytes, edited), bytes);
}

/** The YAML file of a name in the site, with the extension that it has, or else `.yaml`. */
export function yamlFile(space: Workspace, name: string): string {
  return statOf(space.inSite(`${name}.yml`)) ? space.inSite(`${name}.yml`) : space.inSite(`${name}.yaml`);
}

/** Takes in what has been written, unless the file now has a fault. Then the refusal undoes it. */
export async function syncOrRefuse(
  space: Workspace,
  file: string,
  problemsOf: () => Problem[] | Promise<Problem[]>,
): Promise<void> {
  const [problem] = (await problemsOf()).filter(
    (each) => space.inSite(each.file) === file && (isError(each) || each.code === "field-definition"),
  );
  if (problem) throw invalid({ values: `would give this fault: ${problem.message} ${problem.fix}` });
  await space.sync();
}

/** The problems that a reader of the site's files finds. */
export function problemsFrom(
  space: Workspace,
  read: (root: string, problems: Problem[]) => unknown,
): () => Promise<Problem[]> {
  return async () => {
    const problems: Problem[] = [];
    try {
      await read(space.site.setup.root, problems);
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      problems.push(...error.problems);
    }
    return problems;
  };
}
