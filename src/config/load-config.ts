import path from "node:path";
import { Bundler } from "../bundler/bundler.ts";
import { blame } from "../bundler/stack-map.ts";
import { checkData, type DataDocument, type KeyPath, searchableDocument } from "../storage/data-document.ts";
import { LIMITS } from "../storage/limits.ts";
import { statOf } from "../storage/paths.ts";
import { type Fault, fault, isError, type Place, type Problem, ProblemError } from "../storage/problem.ts";
import { readText } from "../storage/text-file.ts";
import { type Data, isData, mergeData, own } from "../storage/values.ts";
import { readYaml } from "../storage/yaml-document.ts";
import { conform, faultOfIssue, type Shape, shapeOf } from "./conform.ts";
import { redirectLoops } from "./redirects.ts";
import { type Config, configSchema } from "./schema.ts";
import { expandVariables, hasSecrets, mapTexts } from "./secrets.ts";

export const ADMIN_FILE = "config/admin.yaml";
export const CONFIG_SCRIPT = "dune.config.ts";

export interface LoadedConfig {
  config: Config;
  /** What themes and API clients may see: no `admin`, and no value from the environment. */
  shown: Omit<Config, "admin">;
  /** The whole config, with `$NAME` in the place of each value from the environment. */
  masked: unknown;
  warnings: Problem[];
  /** The files that set any of `admin`, or have a secret written out instead of its `$NAME`. */
  privateFiles: string[];
  /** Those of `dune.config.ts`, and how to trace what they throw to a line. */
  plugins: { list: unknown[]; blame(error: unknown): unknown };
  /** The file and line that set a key, such as `["theme", "name"]`. */
  placeOf(key: KeyPath): Place;
}

/** One source of settings. The keys of a YAML file belong to its `section`, except `theme` and `admin`. */
interface Layer {
  file: string;
  section?: "site" | "system" | "admin";
  document: DataDocument;
  plugins?: LoadedConfig["plugins"];
}

/** These are published by their nature, wherever their value comes from. */
const PUBLIC_KEYS = /^(site\.(title|description|url|home|author\.name)|theme\.(name|parent)|system\..*)$/;

/** Defaults, then system.yaml, site.yaml, admin.yaml and dune.config.ts. Throws a ProblemError for a wrong value. */
export async function loadConfig(root: string, bundler = new Bundler(root)): Promise<LoadedConfig> {
  const problems: Problem[] = [];
  const secrets = new Map<string, string>();
  const layers = [...yamlLayers(root, problems), ...(await scriptLayer(root, bundler))].map((layer) => ({
    ...layer,
    data: readLayer(layer, secrets, problems),
  }));

  const locate = (key: KeyPath): { layer: Layer | undefined; path: KeyPath } => {
    const layer = layers.findLast(({ data }) => hasKey(data, key));
    return { layer, path: layer?.section === key[0] ? key.slice(1) : key };
  };
  const placeOf = (key: KeyPath): Place => {
    const { layer, path } = locate(key);
    return {
      file: layer?.file ?? (key[0] === "admin" ? ADMIN_FILE : "config/site.yaml"),
      line: layer?.document.lineOf(path) ?? 1,
    };
  };
  const result = configSchema.safeParse(layers.map(({ data }) => data).reduce(mergeData, {}), { reportInput: true });
  for (const issue of result.error?.issues ?? []) {
    const { layer = layers.at(-1), path } = locate(issue.path);
    const input = mapTexts(issue.input, (text) => secrets.get(text) ?? text);
    if (layer)
      problems.push({ ...faultOfIssue({ ...issue, input } as typeof issue, path, layer.document), file: layer.file });
  }
  for (const { key, chain } of result.success ? redirectLoops(result.data.site) : []) {
    const found = fault(
      "redirect-loop",
      1,
      `The redirects go round in a loop: ${chain.join(" → ")}.`,
      "Remove one of them.",
    );
    problems.push({ ...found, ...placeOf(["site", ...key]) });
  }
  if (!result.success || problems.some(isError)) throw new ProblemError(problems);

  const { admin: _admin, ...rest } = result.data;
  const hideSecret = (text: string, key: KeyPath): string | undefined =>
    secrets.has(text) && !PUBLIC_KEYS.test(key.join(".")) ? undefined : text;
  return {
    config: result.data,
    shown: mapTexts(rest, hideSecret) as LoadedConfig["shown"],
    masked: mapTexts(result.data, (text) => secrets.get(text) ?? text),
    warnings: problems,
    privateFiles: layers
      .filter(({ data, document }) => data.admin !== undefined || hasSecrets(document.data))
      .map(({ file }) => file),
    plugins: layers.at(-1)?.plugins ?? { list: [], blame: (error) => error },
    placeOf,
  };
}

function yamlLayers(root: string, problems: Problem[]): Layer[] {
  return (["system", "site", "admin"] as const).flatMap((section) => {
    const file = `config/${section}.yaml`;
    const document = statOf(path.join(root, file)) && readYaml(path.join(root, file), file, problems);
    return document ? [{ file, section, document }] : [];
  });
}

async function scriptLayer(root: string, bundler: Bundler): Promise<Layer[]> {
  const file = path.join(root, CONFIG_SCRIPT);
  if (!statOf(file)) return [];
  const [script] = await bundler.build([file]);
  try {
    const exported = (await script?.load())?.default;
    if (!isData(exported)) throw new Error("The default export must be an object of settings");
    const { plugins = [], ...settings } = exported;
    if (!Array.isArray(plugins)) throw new Error('"plugins" must be a list');
    const document = searchableDocument(checkData(settings, 1), readText(file, LIMITS.dataBytes), 1);
    return [
      {
        file: CONFIG_SCRIPT,
        document,
        plugins: { list: plugins, blame: (error) => blame(error, [script], CONFIG_SCRIPT) },
      },
    ];
  } catch (error) {
    throw blame(error, [script], CONFIG_SCRIPT);
  }
}

function readLayer({ file, section, document }: Layer, secrets: Map<string, string>, problems: Problem[]): Data {
  const faults: Fault[] = [];
  const data = conform(expandVariables(document, secrets, faults), layerShape(section), faults);
  problems.push(...faults.map((fault) => ({ ...fault, file })));
  if (!section) return data;
  if (section === "admin") return { admin: data };
  const { theme, admin, ...rest } = data;
  return { [section]: rest, ...(theme !== undefined && { theme }), ...(admin !== undefined && { admin }) };
}

function layerShape(section: Layer["section"]): Shape {
  const whole = shapeOf(configSchema);
  if (!section) return whole;
  const { theme = {}, admin = {}, [section]: main } = whole.properties ?? {};
  if (section === "admin") return admin;
  return { type: "object", properties: { ...main?.properties, theme, admin } };
}

function hasKey(value: unknown, [key, ...rest]: KeyPath): boolean {
  if (key === undefined) return value !== undefined;
  return typeof value === "object" && value !== null && hasKey(own(value as Data, String(key)), rest);
}
