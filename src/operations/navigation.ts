import { z } from "zod";
import { MENUS_FILE, menuEntryOf, readMenus } from "../config/menus.ts";
import { readSettingsFile } from "../config/settings-file.ts";
import { spelledLike } from "../editing/menu-spelling.ts";
import { editValuesFile, problemsFrom, readValuesFile, syncOrRefuse } from "../editing/settings-files.ts";
import type { Workspace } from "../editing/workspace.ts";
import { mergePatch, own } from "../storage/values.ts";
import { editConfig, SITE_FILE, withVersion } from "./edit-config.ts";
import { operation, version } from "./operation.ts";
import { orConflict } from "./page-shapes.ts";

/** With the keys that Dune does not know, so that they go wherever an editor takes their entry. */
const menuEntry = menuEntryOf(z.looseObject);
const menus = z.object({ version: z.string(), menus: z.record(z.string(), z.array(menuEntry)) });
const redirects = z.object({ version: z.string(), redirects: z.record(z.string(), z.string()) });

async function menusOf(space: Workspace): Promise<z.output<typeof menus>> {
  return {
    version: (await readValuesFile(space, space.inSite(MENUS_FILE))).version,
    menus: readSettingsFile(space.site.setup.root, MENUS_FILE, menus.shape.menus, []) ?? {},
  };
}

async function redirectsOf(space: Workspace): Promise<z.output<typeof redirects>> {
  const file = await readValuesFile(space, space.inSite(SITE_FILE));
  return { version: file.version, redirects: redirects.shape.redirects.catch({}).parse(file.values.redirects) };
}

export const navigationOperations = [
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
      await orConflict(
        editValuesFile(space, file, input.version, (old) => {
          const spelled = Object.entries(input.menus).map(([name, entries]) => [
            name,
            entries && spelledLike(own(old, name), entries),
          ]);
          return mergePatch(withVersion(old), Object.fromEntries(spelled));
        }),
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
