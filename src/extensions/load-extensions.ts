import path from "node:path";
import type { MarkedExtension } from "marked";
import type { Bundler } from "../bundler/bundler.ts";
import { blame } from "../bundler/stack-map.ts";
import { EVENT_NAMES, isEventPattern } from "../config/events.ts";
import { CONFIG_SCRIPT, type LoadedConfig } from "../config/load-config.ts";
import { listFiles, realPath } from "../storage/paths.ts";
import { fault, type Problem, ProblemError } from "../storage/problem.ts";
import { type Data, isData } from "../storage/values.ts";
import {
  bySpecificity,
  type EndpointRoute,
  isMalformed,
  METHODS,
  type Piece,
  RESERVED,
  routeOfFile,
  shapeOfRoute,
} from "./endpoint-routes.ts";

/** What a site adds to Dune in code. */
export interface Extensions {
  plugins: string[];
  /** The most specific first. */
  endpoints: EndpointRoute[];
  tools: Piece[];
  markdown: MarkedExtension[];
  listeners: Array<{ pattern: string; hear(event: object, context: object): unknown }>;
}

/** A file that starts with `_` is for the others to import. */
const isEntry = (name: string): boolean => /\.[mc]?[jt]sx?$/.test(name) && !/(^|\/)_|\.(d|test)\.ts$/.test(name);

/**
 * Builds the endpoints and tools, which run on first use, and sets the plugins up. A file that does not build
 * costs only itself. Throws a ProblemError for a plugin that fails, or an endpoint whose route is taken.
 */
export async function loadExtensions(
  root: string,
  bundler: Bundler,
  { plugins }: LoadedConfig,
  problems: Problem[],
): Promise<Extensions> {
  const files = ["config/api", "config/agent-tools"].flatMap((dir) =>
    listFiles(path.join(root, dir))
      .filter(isEntry)
      .map((name) => `${dir}/${name}`),
  );
  const scripts =
    files.length > 0 ? await bundler.build(files.map((file) => path.join(realPath(root) ?? root, file))) : [];
  const extensions: Extensions = { plugins: [], endpoints: [], tools: [], markdown: [], listeners: [] };
  for (const [at, script] of scripts.entries()) {
    const file = files[at] ?? "";
    const piece = { file, load: script.load, blame: (error: unknown) => blame(error, [script], file) };
    problems.push(...script.problems);
    if (file.startsWith("config/api/"))
      extensions.endpoints.push({ ...piece, ...routeOfFile(file.slice("config/api/".length)) });
    else extensions.tools.push(piece);
  }
  for (const plugin of plugins.list)
    await setUp(plugin, extensions, plugins.blame).catch((error) => Promise.reject(plugins.blame(error)));
  checkRoutes(extensions.endpoints.sort(bySpecificity));
  return extensions;
}

async function setUp(plugin: unknown, extensions: Extensions, blameConfig: Piece["blame"]): Promise<void> {
  if (!isData(plugin) || typeof plugin.name !== "string" || typeof plugin.setup !== "function")
    throw new Error('Each of the "plugins" must be an object with a name and a setup function');
  const pieceOf = (exports: Data): Piece => ({ file: CONFIG_SCRIPT, load: async () => exports, blame: blameConfig });
  extensions.plugins.push(plugin.name);
  await plugin.setup({
    endpoint(route: string, handler: unknown, options: Data = {}): void {
      const [, method, below] = /^(?:([A-Z]+) )?\/(.*)$/.exec(route) ?? [];
      if (below === undefined || (method && !METHODS.includes(method)))
        throw new Error(`"${route}" is no route such as "GET /orders/[id]"`);
      extensions.endpoints.push({
        ...pieceOf({ ...options, default: handler }),
        method,
        segments: below.split("/").filter(Boolean),
      });
    },
    tool: (tool: Data) => void extensions.tools.push(pieceOf({ default: tool })),
    markdown: (extension: MarkedExtension) => void extensions.markdown.push(extension),
    on(pattern: string, hear: Extensions["listeners"][number]["hear"]): void {
      if (!isEventPattern(pattern))
        throw new Error(`"${pattern}" is no event; the events are ${EVENT_NAMES.join(", ")}`);
      extensions.listeners.push({ pattern, hear });
    },
  });
}

function checkRoutes(routes: EndpointRoute[]): void {
  const problems = routes.flatMap((route) => {
    const [first = ""] = route.segments;
    const twin = routes.find((other) => shapeOfRoute(other) === shapeOfRoute(route));
    const clash = (message: string): Problem => ({
      ...fault("route-clash", 1, message, "Give it another name."),
      file: route.file,
    });
    if (RESERVED.includes(first)) return clash(`The endpoint would shadow Dune's own /api/${first}.`);
    if (isMalformed(route)) return clash("A catch-all must be the last part of an endpoint's route.");
    return twin === route ? [] : clash(`${twin?.file} answers at /api/${route.segments.join("/")} too.`);
  });
  if (problems.length > 0) throw new ProblemError(problems);
}
