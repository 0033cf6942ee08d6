import path from "node:path";
import type { Page } from "../content/page.ts";
import { GROUP } from "../content/page-groups.ts";
import type { PublicView } from "../content/public-view.ts";
import { openingTag } from "../render/html-text.ts";
import { recordOf } from "../search/search-record.ts";
import { SEARCH_DIR } from "../search/static-layout.ts";
import { WorkerClient } from "../search/worker-client.ts";
import type { Site } from "../site/site.ts";
import { PACKAGE_DIR } from "../storage/paths.ts";
import { type BuildMemo, keyOf } from "./build-memo.ts";
import type { OutputFolder } from "./output-folder.ts";

/** A query costs the browser one request per segment and word, so a larger site has larger segments. */
const MIN_SEGMENT = 512;
const MAX_SEGMENTS = 24;

function segmentsOf(view: PublicView): Page[][] {
  const pages = view.group(GROUP.listed);
  const size = Math.max(MIN_SEGMENT, Math.ceil(pages.length / MAX_SEGMENTS));
  return Array.from({ length: Math.ceil(pages.length / size) }, (_, at) => pages.slice(at * size, (at + 1) * size));
}

/** Adds the script that searches in the browser to a search page. */
export function withSearchScript(html: string, { basePath }: Site, view: PublicView): string {
  const dir = `${basePath}/${SEARCH_DIR}`;
  const data = {
    "data-search-index": `${dir}/${view.language}`,
    "data-segments": segmentsOf(view).length,
    "data-documents": view.group(GROUP.listed).length,
  };
  const end = html.includes("</body>") ? html.lastIndexOf("</body>") : html.length;
  return `${html.slice(0, end)}${openingTag("script", { type: "module", src: `${dir}/search.js`, ...data })}</script>${html.slice(end)}`;
}

/** The index is made on another thread, so call this first and await it last. */
export async function writeSearch(site: Site, output: OutputFolder, memo: BuildMemo): Promise<void> {
  const worker = new WorkerClient({ yields: false });
  const writeSegment = async (view: PublicView, pages: Page[], number: number): Promise<void> => {
    const dir = `${SEARCH_DIR}/${view.language}/${number}`;
    const known = memo.recall(dir);
    if (known?.files.every(([file, digest]) => output.keep(file, digest))) return memo.note(dir, known);

    const records = pages.map((page) => ({ ...recordOf(view, page), id: site.basePath + page.route }));
    const files = (await worker.call("staticIndex", records)).map(([name, json]) =>
      output.write(`${dir}/${name}`, json),
    );
    memo.note(dir, {
      files,
      pages: pages.flatMap((page) => [page, ...view.modules(page)]).map(keyOf),
      images: [],
      links: [],
    });
  };
  const segments = site.content.index.views.flatMap((view) =>
    segmentsOf(view).map((pages, number) => writeSegment(view, pages, number)),
  );
  await Promise.all([...segments, writeScript(output)]).finally(() => worker.close());
}

async function writeScript(output: OutputFolder): Promise<void> {
  const { build } = await import("esbuild");
  const entryPoints = [path.join(PACKAGE_DIR, "dist/transfer/search-client.js")];
  const { outputFiles } = await build({ entryPoints, bundle: true, minify: true, format: "esm", write: false });
  output.write(`${SEARCH_DIR}/search.js`, outputFiles[0]?.text ?? "");
}
