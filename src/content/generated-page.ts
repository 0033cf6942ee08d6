import type { CollectionDefinition } from "./collection-definition.ts";
import { parseName } from "./file-names.ts";
import type { Frontmatter } from "./frontmatter.ts";
import type { Page } from "./page.ts";
import type { PageIndex } from "./page-index.ts";
import type { PageSource } from "./page-source.ts";
import type { PublicView } from "./public-view.ts";

/** A page that no file stands behind, such as a term's listing or an error, so that templates always get one. */
export function generatedPage(
  index: PageIndex,
  view: PublicView,
  path: string,
  title: string,
  template: string,
  frontmatter: Frontmatter = {},
  collection?: CollectionDefinition,
): Page {
  const source: PageSource = {
    name: parseName(""),
    format: "md",
    language: undefined,
    file: "",
    text: "",
    bodyStart: 0,
    frontmatter,
    title,
    time: undefined,
    publication: { isWithheld: false, opensAt: undefined, closesAt: undefined },
    collections: new Map(collection ? [["", collection]] : []),
    isUnreadable: false,
    problems: [],
  };
  return {
    // No page of a file has an id that starts with a slash.
    id: path,
    source,
    folder: index.root,
    ownsFolder: false,
    language: view.language,
    isFallback: false,
    state: "public",
    path,
    route: view.routeOf(path),
    parentPath: "",
    depth: 0,
    order: undefined,
    sortKey: "",
    title,
    template,
    isModule: false,
    isRoutable: true,
  };
}

export function isGenerated(page: Page): boolean {
  return page.source.file === "";
}
