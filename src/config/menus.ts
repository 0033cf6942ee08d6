import { z } from "zod";
import type { Problem } from "../storage/problem.ts";
import { readSettingsFile } from "./settings-file.ts";

export const MENUS_FILE = "config/menus.yaml";

export interface MenuEntry {
  /** By default the title of the page that `url` leads to. */
  title?: string | undefined;
  url?: string | undefined;
  children?: MenuEntry[] | undefined;
}

const menuEntry: z.ZodType<MenuEntry> = z
  .object({
    title: z.string().optional(),
    url: z.string().optional(),
    get children() {
      return z.array(menuEntry).optional();
    },
  })
  .refine(({ title, url }) => title || url, "expected a title or a url");

export function readMenus(root: string, problems: Problem[]): Record<string, MenuEntry[]> {
  return readSettingsFile(root, MENUS_FILE, z.record(z.string(), z.array(menuEntry)), problems) ?? {};
}
