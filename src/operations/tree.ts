import { z } from "zod";
import type { Folder } from "../content/folder.ts";
import type { Page } from "../content/page.ts";
import { byTree, compareText } from "../content/page-order.ts";
import { innerPath } from "../content/public-view.ts";
import { descendantsOf, pagesIn, placeBelow } from "../editing/page-names.ts";
import { type Workspace, withOwnFile } from "../editing/workspace.ts";
import { listed, listOf, operation, pageAt, paging } from "./operation.ts";
import { pageSummary, summaryOf } from "./page-shapes.ts";

const node = z.object({
  path: z.string().describe("In the default language; the parent of what is below it"),
  title: z.string(),
  page: pageSummary.nullable().describe("In the language asked for if it has that; null for a plain folder"),
  hasChildren: z.boolean(),
});

function holdsPages(folder: Folder): boolean {
  for (const each of folder.walk()) if (each.sources.size > 0) return true;
  return false;
}

function hasChildren(space: Workspace, page: Page): boolean {
  const folder = innerPath(page) === "" ? undefined : space.media.folderOf(page);
  if (!folder) return false;
  return folder.sources.size > Number(page.ownsFolder) || [...folder.folders.values()].some(holdsPages);
}

export const treeOperations = [
  operation({
    name: "pages.tree",
    route: "GET /tree",
    summary: "List one level of the tree in its order: folders that have no page of their own, then pages",
    permission: "pages:read",
    input: z.strictObject({ parent: z.string().default("/"), lang: pageAt.lang, ...paging }),
    output: listOf(node),
    run({ space, caller }, input) {
      const view = space.viewOf(input.lang);
      const place = placeBelow(space, input.parent);
      const { home } = space.viewOf(undefined);
      const top = place.path === "" && home && innerPath(home) === "" ? [home] : [];
      const pages = [...new Set([...top, ...pagesIn(space, place)])].filter((page) => space.reaches(page));
      const folders = [...(place.folder?.folders.values() ?? [])]
        .filter((folder) => space.site.content.index.ownerOf(folder) === undefined && holdsPages(folder))
        .filter((folder) => caller.reaches(`${place.path}/${folder.name.slug}`, () => undefined))
        .sort((a, b) => compareText(a.name.text, b.name.text));

      return listed<Page | Folder, z.output<typeof node>>([...folders, ...pages], input, (thing) => {
        if (!("source" in thing))
          return { path: `${place.path}/${thing.name.slug}`, title: thing.name.label, page: null, hasChildren: true };
        const translated = view.byId(thing.id);
        const page = (translated && withOwnFile(translated)) ?? thing;
        return { path: thing.path, title: page.title, page: summaryOf(page), hasChildren: hasChildren(space, thing) };
      });
    },
  }),
  operation({
    name: "pages.descendants",
    route: "GET /descendants",
    summary: "List the pages and modules below a page, which a move or a delete takes along",
    permission: "pages:read",
    command: { argument: "route" },
    input: z.strictObject({ route: pageAt.route, ...paging }),
    output: listOf(pageSummary),
    run({ space }, input) {
      const below = descendantsOf(space, space.page(input)).filter((page) => space.reaches(page));
      return listed(below.sort(byTree), input, summaryOf);
    },
  }),
] as const;
