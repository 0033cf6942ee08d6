import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { withoutSecrets } from "../config/secrets.ts";
import type { Setup } from "../site/setup.ts";
import type { Progress } from "../storage/pacer.ts";
import { isIgnoredName } from "../storage/paths.ts";
import { readYaml } from "../storage/yaml-document.ts";
import { THEME_SETTINGS_FILE } from "../themes/theme.ts";
import { filesIn, type Hashes, hashesOf, isWithin, partAt, SETUP_PARTS } from "./site-files.ts";

const SETTINGS = ["config/site.yaml", "config/system.yaml", THEME_SETTINGS_FILE];

export interface Listing {
  parts: string[];
  files: Hashes;
  /** The files that neither leave this site nor are replaced in it. */
  withheld: string[];
}

export function deployParts({ root, config }: Setup): string[] {
  return [partAt(root, config.system.content.dir, "content.dir"), ...SETUP_PARTS, THEME_SETTINGS_FILE];
}

/** Whatever sets `admin`, and settings that have a secret written out instead of its `$NAME`. */
export function withheldFiles({ root, adminFiles }: Setup): string[] {
  const hasSecret = (file: string): boolean => {
    const values = readYaml(path.join(root, file), file, [])?.data;
    return values !== undefined && !isDeepStrictEqual(withoutSecrets(values), values);
  };
  return [...new Set([...adminFiles, ...SETTINGS.filter(hasSecret)])];
}

/** Not dotfiles such as `.env`, and never `config/admin.yaml`. */
export function isDeployable(parts: string[], withheld: string[], file: string): boolean {
  const isAdmins = file.toLowerCase() === "config/admin.yaml";
  return isWithin(parts, file) && !withheld.includes(file) && !isAdmins && !file.split("/").some(isIgnoredName);
}

export async function listForDeploy(setup: Setup, notes: string[], progress: Progress): Promise<Listing> {
  const [parts, withheld] = [deployParts(setup), withheldFiles(setup)];
  const names = (await filesIn(setup.root, parts, notes)).filter((file) => isDeployable(parts, withheld, file));
  return { parts, withheld, files: await hashesOf(setup.root, names, progress) };
}
