import { createRequire } from "node:module";
import path from "node:path";
import type { Fields } from "../blueprints/field.ts";
import { keyIn, readFieldDefinitions, wholeOf } from "../blueprints/read-fields.ts";
import { suggestion } from "../config/conform.ts";
import type { LoadedConfig } from "../config/load-config.ts";
import { listFiles, PACKAGE_DIR, realPath, relativePath, statOf } from "../storage/paths.ts";
import { type Fault, fault, type Place, type Problem, ProblemError } from "../storage/problem.ts";
import { asText } from "../storage/values.ts";
import { readYaml } from "../storage/yaml-document.ts";

export interface ThemeFolder {
  /** What it was asked for by, and what its theme.yaml calls it. */
  names: string[];
  dir: string;
  /** Relative paths. */
  files: Set<string>;
  settings: Fields;
  parent: Wanted | undefined;
}

interface Wanted {
  name: string;
  place: Place;
}

const BUILT_IN = path.join(PACKAGE_DIR, "themes");

/** The active theme and its parents, child first. Throws a ProblemError if one is missing or they form a circle. */
export function loadChain(root: string, { config, placeOf }: LoadedConfig, problems: Problem[]): ThemeFolder[] {
  const chain: ThemeFolder[] = [];
  const { name, parent } = config.theme;
  let wanted: Wanted | undefined = { name, place: placeOf(["theme", "name"]) };
  while (wanted) {
    const theme: ThemeFolder = readTheme(root, wanted.name, findTheme(root, wanted, chain), problems);
    wanted = chain.length === 0 && parent ? { name: parent, place: placeOf(["theme", "parent"]) } : theme.parent;
    chain.push(theme);
  }
  return chain;
}

/** The theme behind every chain. */
export function loadBuiltIn(root: string): ThemeFolder {
  return readTheme(root, "default", realPath(path.join(BUILT_IN, "default")) ?? BUILT_IN, []);
}

function findTheme(root: string, { name, place }: Wanted, chain: ThemeFolder[]): string {
  const lookups = [root, ...chain.map(({ dir }) => dir)].flatMap(
    (from) => createRequire(path.join(from, "index.js")).resolve.paths("a-theme") ?? [],
  );
  const packages = lookups.map((dir) => path.join(dir, name)).filter((dir) => statOf(path.join(dir, "theme.yaml")));
  const folders = [path.join(root, "themes", name), path.join(BUILT_IN, name), ...packages].filter((dir) =>
    statOf(dir)?.isDirectory(),
  );
  // A site's own `default` may name the built-in one as its parent.
  const dir = folders.map(realPath).find((real) => !chain.some((theme) => theme.dir === real));
  if (dir) return dir;

  if (folders.length > 0) {
    const circle = [...chain.map(({ names }) => names[0]), name].join(" → ");
    throw new ProblemError([
      { ...fault("theme", 1, `The themes are each other's parents: ${circle}.`, 'Remove one "parent".'), ...place },
    ]);
  }
  const known = [path.join(root, "themes"), BUILT_IN]
    .flatMap((themes) => listFiles(themes, 2))
    .map((file) => file.split("/")[0] ?? "");
  const fix = suggestion(name, known) ?? `Put it in themes/${name}, or install it with npm.`;
  throw new ProblemError([{ ...fault("theme", 1, `There is no theme "${name}".`, fix), ...place }]);
}

function readTheme(root: string, name: string, dir: string, problems: Problem[]): ThemeFolder {
  const files = new Set(listFiles(dir));
  const file = relativePath(realPath(root) ?? root, path.join(dir, "theme.yaml"));
  const manifest = files.has("theme.yaml") ? readYaml(path.join(dir, "theme.yaml"), file, problems) : undefined;
  if (!manifest) return { names: [name], dir, files, settings: {}, parent: undefined };

  const faults: Fault[] = [];
  const settings = readFieldDefinitions(manifest, "config_schema", faults);
  problems.push(...faults.map((found) => ({ ...found, file })));
  const [ownName = name, parent] = ["name", "parent"].map((key) => asText(keyIn(wholeOf(manifest), key).typed));
  const place = { file, line: manifest.lineOf(["parent"]) };
  return { names: [name, ownName], dir, files, settings, parent: parent ? { name: parent, place } : undefined };
}
