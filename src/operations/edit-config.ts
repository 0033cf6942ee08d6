import { mapTexts } from "../config/secrets.ts";
import { patched } from "../editing/page-text.ts";
import { editValuesFile, problemsFrom, syncOrRefuse } from "../editing/settings-files.ts";
import type { Workspace } from "../editing/workspace.ts";
import { loadSetup } from "../site/setup.ts";
import { invalid } from "../storage/refusal.ts";
import { type Data, isData } from "../storage/values.ts";
import { orConflict } from "./page-shapes.ts";

export const SITE_FILE = "config/site.yaml";
/** These choose which code runs or which files are served. Keys are read in any letter case. */
const RUNS_CODE = /^(trusted_html|theme(\.name|\.parent)?|content(\..*)?|images\.cache_dir|images)$/i;

/** A new settings file starts with the version of its format. */
export const withVersion = (old: Data): Data => (Object.keys(old).length > 0 ? old : { version: 1 });

function leafKeys(patch: Data, prefix = ""): string[] {
  return Object.entries(patch).flatMap(([key, value]) =>
    isData(value) ? leafKeys(value, `${prefix}${key}.`) : prefix + key,
  );
}

export function requireRightsToSet(space: Workspace, patch: Data): void {
  if (leafKeys(patch).some((key) => RUNS_CODE.test(key))) space.require("code:write", "This setting");
  // It would put any of the server's variables on a page.
  mapTexts(patch, (text) => text.startsWith("$") && space.require("code:write", "A value from the environment"));
}

/** Patches a config file, if the editor may set those keys and the site would still start. */
export async function editConfig(
  space: Workspace,
  file: string,
  base: string | undefined,
  patch: Data,
  current: () => Promise<object>,
): Promise<void> {
  if (Object.keys(patch).some((key) => key.toLowerCase() === "admin"))
    throw invalid({ admin: "can be changed only in the file" });
  requireRightsToSet(space, patch);
  await orConflict(
    editValuesFile(space, space.inSite(file), base, (old) => patched(old, patch)),
    current,
  );
  const problems = problemsFrom(space, (root) => loadSetup(root));
  await syncOrRefuse(space, space.inSite(file), async () =>
    (await problems()).map((problem) => ({ ...problem, file })),
  );
}
