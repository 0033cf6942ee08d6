import { configSchema } from "../../src/config/schema.ts";
import { Content } from "../../src/content/content.ts";
import { contentOptions } from "../../src/content/content-options.ts";
import { folder, inContent } from "./files.ts";

export function openContent(root, config = {}) {
  return Content.open(contentOptions(root, configSchema.parse(config), ["blog", "default", "post"]));
}

/** The index of a content folder with these files. */
export async function indexOf(files, config) {
  return (await openContent(folder(inContent(files)), config)).index;
}

/** The page that one file makes. */
export async function pageOf(text, config, name = "a/default.md") {
  return (await indexOf({ [name]: text }, config)).everyPage("en")[0];
}
