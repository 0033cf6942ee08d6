import path from "node:path";
import { GROUP } from "../content/page-groups.ts";
import type { PublicView } from "../content/public-view.ts";
import { openingTag } from "../render/html-text.ts";
import { recordOf } from "../search/search-record.ts";
import type { Site } from "../site/site.ts";
import { PACKAGE_DIR } from "../storage/paths.ts";
import type { OutputFolder } from "./output-folder.ts";
import { SEARCH_DIR } from "./search-files.ts";
import { searchFiles } from "./search-writer.ts";

/** Adds the script that searches in the browser to a search page. */
export function withSearchScript(html: string, { basePath }: Site, view: PublicView): string {
  const dir = `${basePath}/${SEARCH_DIR}`;
  const tag = openingTag("script", {
    type: "module",
    src: `${dir}/search.js`,
    "data-search-index": `${dir}/${view.language}`,
  });
  const end = html.includes("</body>") ? html.lastIndexOf("</body>") : html.length;
  return `${html.slice(0, end)}${tag}</script>${html.slice(end)}`;
}

export async function writeSearch(site: Site, output: OutputFolder): Promise<void> {
  const { build } = await import("esbuild");
  const entryPoints = [path.join(PACKAGE_DIR, "dist/transfer/search-client.js")];
  const { outputFiles } = await build({ entryPoints, bundle: true, minify: true, format: "esm", write: false });
  output.write(`${SEARCH_DIR}/search.js`, outputFiles[0]?.text ?? "");

  for (const view of site.content.index.views) {
    const records = view
      .group(GROUP.listed)
      .map((page) => ({ ...recordOf(view, page), id: site.basePath + page.route }));
    for (const [name, json] of searchFiles(records)) output.write(`${SEARCH_DIR}/${view.language}/${name}`, json);
  }
}
