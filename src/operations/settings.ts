import { z } from "zod";
import { readValues } from "../blueprints/read-values.ts";
import { MENUS_FILE, menuEntry, readMenus } from "../config/menus.ts";
import { mapTexts } from "../config/secrets.ts";
import { patched } from "../editing/page-text.ts";
import { editValuesFile, problemsFrom, readValuesFile, syncOrRefuse } from "../editing/settings-files.ts";
import type { Workspace } from "../editing/workspace.ts";
import { loadSetup } from "../site/setup.ts";
import { invalid } from "../storage/refusal.ts";
import { type Data, isData, mergePatch, own } from "../storage/values.ts";
import { THEME_SETTINGS_FILE } from "../themes/theme.ts";
import { operation, values, version } from "./operation.ts";
import { orConflict } from "./page-shapes.ts";

const SITE_FILE = "config/site.yaml";
const FILES = { site: SITE_FILE, system: "config/system.yaml", theme: THEME_SETTINGS_FILE };
const SECRET_KEY = /secret|passw|token|credential|api.?key|(^|[_-])key$|^smtp$/i;
/** These choose which code runs or which files are served. Keys are read in any letter case. */
const RUNS_CODE = /^(trusted_html|theme(\.name|\.parent)?|content(\..*)?|images\.cache_dir|images)$/i;

const section = z.enum(["site", "system", "theme"]);
const settings = z.object({ version: z.string(), values: values.describe("As the file has them, without secrets") });
const menus = z.object({ version: z.string(), menus: z.record(z.string(), z.array(menuEntry)) });
const redirects = z.object({ version: z.string(), redirects: z.record(z.string(), z.string()) });

const withVersion = (old: Data): Data => (Object.keys(old).length > 0 ? old : { version: 1 });

/** `admin` is never returned. Of any other secret, only the `$NAME` that stands for one is. */
function withoutSecrets(value: unknown, isTop = true): unknown {
  if (Array.isArray(value)) return value.map((item) => withoutSecrets(item, false));
  if (!isData(value)) return value;
  const isShown = ([key, inner]: [string, unknown]): boolean =>
    !(isTop && key.toLowerCase() === "admin") && (!SECRET_KEY.test(key) || /^\$[A-Z_]\w*$/.test(String(inner)));
  return Object.fromEntries(
    Object.entries(value)
      .filter(isShown)
      .map(([key, inner]) => [key, withoutSecrets(inner, false)]),
  );
}

async function readSettings(space: Workspace, which: z.output<typeof section>): Promise<z.output<typeof settings>> {
  const file = await readValuesFile(space, space.inSite(FILES[which]));
  return {
    version: file.version,
    values: withoutSecrets(which === "theme" ? space.site.theme.settings : file.values) as Data,
  };
}

function leafKeys(patch: Data, prefix = ""): string[] {
  return Object.entries(patch).flatMap(([key, value]) =>
    isData(value) ? leafKeys(value, `${prefix}${key}.`) : prefix + key,
  );
}

async function editConfig(
  space: Workspace,
  file: string,
  base: string,
  patch: Data,
  current: () => Promise<object>,
): Promise<void> {
  if (Object.keys(patch).some((key) => key.toLowerCase() === "admin"))
    throw invalid({ admin: "can be changed only in the file" });
  if (leafKeys(patch).some((key) => RUNS_CODE.test(key))) space.require("code:write", "This setting");
  // It would put any of the server's variables on a page.
  mapTexts(patch, (text) => text.startsWith("$") && space.require("code:write", "A value from the environment"));
  await orConflict(
    editValuesFile(space, space.inSite(file), base, (old) => patched(old, patch)),
    current,
  );
  const problems = problemsFrom(space, (root) => loadSetup(root));
  await syncOrRefuse(space, space.inSite(file), async () =>
    (await problems()).map((problem) => ({ ...problem, file })),
  );
}

async function editThemeSettings(space: Workspace, base: string, patch: Data): Promise<void> {
  const { theme, config } = space.site;
  const fields: Record<string, string> = {};
  const data = mergePatch(theme.settings, patch);
  const report = (path: readonly PropertyKey[], message: string): void => {
    fields[path.join(".")] = message;
  };
  readValues(theme.fields, { data, typed: data }, { dates: config.system, report });
  if (Object.keys(fields).length > 0) throw invalid(fields);
  const edit = (old: Data): Data => {
    const name = theme.names.find((each) => Object.hasOwn(old, each)) ?? config.theme.name;
    return { ...withVersion(old), [name]: mergePatch(own(old, name), patch) };
  };
  await orConflict(editValuesFile(space, space.inSite(THEME_SETTINGS_FILE), base, edit), () =>
    readSettings(space, "theme"),
  );
  await space.sync();
}

async function menusOf(space: Workspace): Promise<z.output<typeof menus>> {
  return {
    version: (await readValuesFile(space, space.inSite(MENUS_FILE))).version,
    menus: readMenus(space.site.setup.root, []),
  };
}

async function redirectsOf(space: Workspace): Promise<z.output<typeof redirects>> {
  const file = await readValuesFile(space, space.inSite(SITE_FILE));
  return { version: file.version, redirects: redirects.shape.redirects.catch({}).parse(file.values.redirects) };
}

export const settingsOperations = [
  operation({
    name: "settings.read",
    route: "GET /settings/{section}",
    summary: "Read the settings of the site, the system or the active theme",
    permission: "settings:read",
    command: { argument: "section" },
    input: z.strictObject({ section }),
    output: settings,
    run: ({ space }, input) => readSettings(space, input.section),
  }),
  operation({
    name: "settings.update",
    route: "PATCH /settings/{section}",
    summary: "Change settings, merging with any change since the version",
    permission: "settings:write",
    command: { argument: "section" },
    input: z.strictObject({ section, version, values: values.describe("A JSON merge patch") }),
    output: settings,
    async run({ space }, input) {
      if (input.section === "theme") await editThemeSettings(space, input.version, input.values);
      else
        await editConfig(space, FILES[input.section], input.version, input.values, () =>
          readSettings(space, input.section),
        );
      return readSettings(space, input.section);
    },
  }),
  operation({
    name: "menus.read",
    route: "GET /menus",
    summary: "Read the menus as they are written",
    permission: "menus:read",
    input: z.strictObject({}),
    output: menus,
    run: ({ space }) => menusOf(space),
  }),
  operation({
    name: "menus.update",
    route: "PATCH /menus",
    summary: "Replace menus by name; null removes one",
    permission: "menus:write",
    input: z.strictObject({
      version,
      menus: z.record(z.string().regex(/^(?!version$)[\w-]+$/), z.array(menuEntry).nullable()),
    }),
    output: menus,
    async run({ space }, input) {
      const file = space.inSite(MENUS_FILE);
      // An entry that is only a route stays as short as authors write it.
      const shortened = Object.entries(input.menus).map(([name, entries]) => [
        name,
        entries?.map((entry) => (Object.keys(entry).join() === "url" ? entry.url : entry)) ?? null,
      ]);
      await orConflict(
        editValuesFile(space, file, input.version, (old) =>
          mergePatch(withVersion(old), Object.fromEntries(shortened)),
        ),
        () => menusOf(space),
      );
      await syncOrRefuse(space, file, problemsFrom(space, readMenus));
      return menusOf(space);
    },
  }),
  operation({
    name: "redirects.read",
    route: "GET /redirects",
    summary: "Read the redirects",
    permission: "redirects:read",
    input: z.strictObject({}),
    output: redirects,
    run: ({ space }) => redirectsOf(space),
  }),
  operation({
    name: "redirects.update",
    route: "PATCH /redirects",
    summary: "Add or change redirects by their old path; null removes one",
    permission: "redirects:write",
    input: z.strictObject({
      version,
      redirects: z.record(
        z.string().startsWith("/"),
        z
          .string()
          .regex(/^(\/|https?:\/\/)/, "must be a route or a web address")
          .nullable(),
      ),
    }),
    output: redirects,
    async run({ space }, input) {
      await editConfig(space, SITE_FILE, input.version, { redirects: input.redirects }, () => redirectsOf(space));
      return redirectsOf(space);
    },
  }),
] as const;
