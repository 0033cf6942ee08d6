import { hash } from "node:crypto";
import { z } from "zod";
import { withoutCopyMark } from "../content/file-names.ts";
import type { Page } from "../content/page.ts";
import { termKey } from "../content/page-filter.ts";
import { byTree, comparisonFor, parseOrder } from "../content/page-order.ts";
import { bodyOf } from "../content/page-source.ts";
import { pathAbove, pathOf, segmentsOf } from "../content/routes.ts";
import { changePage } from "../editing/change-page.ts";
import { copyPage, createPage, titleKey, translatePage } from "../editing/create-page.ts";
import { filesHiddenBy } from "../editing/media-owner.ts";
import { movePage } from "../editing/move-page.ts";
import {
  descendantsOf,
  entriesOf,
  freeSlug,
  isSlug,
  isSlugTaken,
  pagesIn,
  placeBelow,
  requireReach,
  slugOfTitle,
} from "../editing/page-names.ts";
import { moveToTrash } from "../editing/trash.ts";
import { type Workspace, withOwnFile } from "../editing/workspace.ts";
import { fold } from "../search/tokens.ts";
import { splitPath } from "../storage/paths.ts";
import { invalid, Refusal } from "../storage/refusal.ts";
import { asText } from "../storage/values.ts";
import { asItIs, listed, listOf, nothing, operation, pageAt, paging, values, version } from "./operation.ts";
import {
  afterEdit,
  detailOf,
  orConflict,
  pageDetail,
  pageSummary,
  savedPage,
  state,
  status,
  statusOf,
  summaryOf,
} from "./page-shapes.ts";

/** Shorter texts are often the same by chance. */
const MIN_TELLING_TEXT = 100;

const title = z.string().trim().min(1).max(500);
const text = z.string().optional();
export const changes = {
  frontmatter: values.optional().describe("A JSON merge patch"),
  body: text,
  raw: text.describe("The whole file, in the place of frontmatter and body"),
};
const newPage = {
  template: text,
  format: z.enum(["md", "mdx", "tsx"]).optional(),
  frontmatter: values.optional(),
  body: text,
};
const byRoute = { argument: "route" };

export async function saveChanges(
  space: Workspace,
  page: Page,
  ...edit: [string | undefined, Parameters<typeof changePage>[3], string?]
): Promise<z.output<typeof savedPage>> {
  const merged = await orConflict(changePage(space, page, ...edit), () => detailOf(space, page));
  return { ...(await detailOf(space, afterEdit(space, page))), merged };
}

/** The page of that route or title, then titles that start with the text, then those that have it. */
function bestFirst(pages: Page[], text: string): Page[] {
  const ranks: Page[][] = [[], [], [], []];
  for (const page of pages) {
    const at = fold(page.title).indexOf(text);
    const isExact = page.route === text || (at === 0 && page.title.length === text.length);
    ranks[isExact ? 0 : at === 0 ? 1 : at > 0 ? 2 : 3]?.push(page);
  }
  return ranks.flat();
}

export const pageOperations = [
  operation({
    name: "pages.list",
    route: "GET /pages",
    summary: "List pages, drafts included",
    permission: "pages:read",
    input: z.strictObject({
      parent: text.describe("Only the pages directly below this route"),
      status: status.optional(),
      state: state.optional(),
      template: text,
      term: text,
      q: text.describe("Part of the title or route"),
      lang: text,
      order: text.describe("Such as date:desc; by default the tree's"),
      ...paging,
    }),
    output: listOf(pageSummary),
    run({ space }, input) {
      const view = space.viewOf(input.lang);
      const order =
        input.order === undefined ? undefined : parseOrder(...(input.order.split(":") as [string, string?]));
      if (input.order !== undefined && !order)
        throw invalid({ order: "must be date, title, order or custom.FIELD, optionally with :asc or :desc" });
      const inPlace =
        input.parent === undefined
          ? [...view.pages]
          : pagesIn(space, placeBelow(space, input.parent)).flatMap(({ id }) => view.byId(id) ?? []);
      const pages = inPlace.flatMap((page) => withOwnFile(page) ?? []);
      const conditions: Array<[string | undefined, (page: Page, wanted: string) => boolean]> = [
        [input.status, (page, wanted) => statusOf(page.source) === wanted],
        [input.state, (page, wanted) => page.state === wanted],
        [input.template, (page, wanted) => page.template === wanted],
        [
          input.term,
          ({ source }, wanted) =>
            Object.values(source.frontmatter.taxonomy ?? {})
              .flat()
              .some((term) => termKey(term) === termKey(wanted)),
        ],
        [input.q, (page, wanted) => fold(`${page.title} ${page.route || page.path}`).includes(fold(wanted.trim()))],
      ];
      const found = pages.filter(
        (page) =>
          conditions.every(([wanted, holds]) => wanted === undefined || holds(page, wanted)) && space.reaches(page),
      );
      found.sort(order ? comparisonFor(order, view.language) : byTree);
      return listed(input.q && !order ? bestFirst(found, fold(input.q.trim())) : found, input, summaryOf);
    },
  }),
  operation({
    name: "pages.read",
    route: "GET /pages/{route}",
    summary: "Read a page for editing",
    permission: "pages:read",
    command: byRoute,
    input: z.strictObject(pageAt),
    output: pageDetail,
    run: ({ space }, input) => detailOf(space, space.page(input)),
  }),
  operation({
    name: "pages.create",
    route: "POST /pages",
    summary: "Create a page, as a draft unless frontmatter.published is true",
    permission: "pages:create",
    creates: true,
    input: z.strictObject({
      parent: z.string().describe("A route; / is the top"),
      title,
      slug: text,
      ...newPage,
      force: z.boolean().optional().describe("Picks a free slug instead of refusing a duplicate"),
    }),
    output: pageDetail,
    run: async ({ space }, input) => detailOf(space, await createPage(space, input)),
  }),
  operation({
    name: "pages.upsert",
    route: "PUT /pages/{route}",
    summary:
      "Create the page at a route, or change it if it exists; a change needs the version unless it changes nothing",
    permission: "pages:create",
    command: byRoute,
    input: z.strictObject({ route: z.string(), version: version.optional(), title: title.optional(), ...newPage }),
    output: savedPage.extend({ created: z.boolean() }),
    async run({ space }, { route, version: base, title: wanted, template, ...input }) {
      const frontmatter = { ...(wanted && { title: wanted }), ...input.frontmatter };
      if (!space.find(route)) {
        const path = pathOf(segmentsOf(route));
        const slug = splitPath(path)[1];
        const page = await createPage(space, {
          ...input,
          template,
          parent: pathAbove(path),
          slug,
          title: asText(frontmatter.title) ?? slug,
          force: !isSlugTaken(space, placeBelow(space, pathAbove(path)), slug),
        });
        return { ...(await detailOf(space, page)), merged: false, created: true };
      }
      space.require("pages:update", "Changing a page");
      const page = space.page({ route });
      const current = await detailOf(space, page);
      const saved = await saveChanges(space, page, base, {
        body: input.body,
        frontmatter: { ...frontmatter, ...(template && template !== page.template && { template }) },
      });
      if (base === undefined && saved.version !== current.version) {
        throw new Refusal(409, "The page exists. Send its version to change it", {
          details: { overlaps: ["version"], current },
        });
      }
      return { ...saved, created: false };
    },
  }),
  operation({
    name: "pages.update",
    route: "PATCH /pages/{route}",
    summary: "Change a page, merging with any change since the version",
    permission: "pages:update",
    command: byRoute,
    input: z.strictObject({ ...pageAt, version, ...changes }),
    output: savedPage,
    run: ({ space }, input) => saveChanges(space, space.page(input), input.version, input),
  }),
  operation({
    name: "pages.delete",
    route: "DELETE /pages/{route}",
    summary: "Move a page to the trash; a translation goes alone",
    permission: "pages:delete",
    command: byRoute,
    input: z.strictObject({ ...pageAt, recursive: z.boolean().optional().describe("Takes its descendants along") }),
    output: nothing,
    async run({ space }, input) {
      const page = space.page(input);
      const isTranslation =
        page.language !== space.viewOf(undefined).language && space.viewOf(undefined).byId(page.id) !== undefined;
      const below = isTranslation ? [] : descendantsOf(space, page);
      const count = below.filter(({ isModule }) => !isModule).length;
      if (count > 0 && !input.recursive) {
        throw new Refusal(409, `The page has ${count} below it. Set "recursive" to delete them too`, {
          code: "HAS_DESCENDANTS",
          details: { count },
        });
      }
      if (!below.every((each) => space.reaches(each)))
        throw new Refusal(403, "Your role does not cover every page below this one");
      const files = (
        isTranslation ? [page.source.file] : [...entriesOf(space, page), ...filesHiddenBy(space, page)]
      ).flatMap((file) => [space.inContent(file), ...space.history.mirrorsOf(file)]);
      const owner = space.history.owner(page.source.file) ?? null;
      await moveToTrash(
        space,
        {
          kind: isTranslation ? "translation" : "page",
          title: page.title,
          path: space.pathOf(page),
          owner,
        },
        files,
      );
    },
  }),
  operation({
    name: "pages.copy",
    route: "POST /copies",
    summary: "Copy a page with its media and modules, as a draft",
    permission: "pages:create",
    creates: true,
    command: byRoute,
    input: z.strictObject({
      route: pageAt.route,
      parent: text,
      title: title.optional(),
      slug: text,
      recursive: z.boolean().optional(),
    }),
    output: pageDetail,
    run: async ({ space }, input) => detailOf(space, await copyPage(space, space.page(input), input)),
  }),
  operation({
    name: "pages.move",
    route: "POST /moves",
    summary: "Move, rename or reorder a page; links follow, and a public route leaves a redirect",
    permission: "pages:move",
    command: byRoute,
    input: z.strictObject({
      route: pageAt.route,
      parent: text,
      slug: text,
      before: text.describe("The route of the sibling that follows it"),
      after: text,
    }),
    output: pageDetail,
    async run({ space, presence }, input) {
      const page = space.page(input);
      const from = space.pathOf(page);
      const moved = await movePage(space, page, input);
      presence.noteMove(from, space.pathOf(moved));
      return detailOf(space, moved);
    },
  }),
  operation({
    name: "pages.translate",
    route: "POST /translations",
    summary: "Add a language to a page, as a draft of the original's text",
    permission: "pages:create",
    creates: true,
    command: byRoute,
    input: z.strictObject({ route: pageAt.route, lang: z.string(), frontmatter: changes.frontmatter, body: text }),
    output: pageDetail,
    run: async ({ space }, { route, lang, ...input }) =>
      detailOf(space, await translatePage(space, space.page({ route }), lang, input)),
  }),
  operation({
    name: "pages.slug",
    route: "GET /slugs",
    summary: "Check a slug, or the one that a title would get, and suggest a free one",
    permission: "pages:create",
    input: z.strictObject({ parent: z.string(), title: text, slug: text }),
    output: z.object({ slug: z.string(), valid: z.boolean(), available: z.boolean(), suggestion: z.string() }),
    run({ space }, input) {
      const place = placeBelow(space, input.parent);
      const slug = input.slug ?? slugOfTitle(input.title ?? "");
      requireReach(space, `${place.path}/${slugOfTitle(slug)}`);
      const suggestion = freeSlug(space, place, isSlug(slug) ? slug : slugOfTitle(slug));
      return { slug, valid: isSlug(slug), available: suggestion === slug, suggestion };
    },
  }),
  operation({
    name: "pages.duplicates",
    route: "GET /duplicates",
    summary: "Find siblings with one title or a numbered copy of a slug, and pages anywhere with one text",
    permission: "pages:read",
    input: z.strictObject(paging),
    output: listOf(z.object({ reason: z.enum(["title", "slug", "text"]), pages: z.array(pageSummary) })),
    run({ space }, input) {
      const pages = space.pages.filter((page) => !page.isModule && space.reaches(page)).sort(byTree);
      const keys = {
        title: (page: Page): string => `${pathAbove(page.path)} ${titleKey(page.title)}`,
        slug: (page: Page): string => withoutCopyMark(page.path),
        text: ({ source, id }: Page): string =>
          source.text.length - source.bodyStart > MIN_TELLING_TEXT ? bodyOf(source).trim() : id,
      };
      const groups = (["title", "slug", "text"] as const).flatMap((reason) => {
        const byKey = new Map<string, Page[]>();
        for (const page of pages) {
          const key = hash("sha1", `${page.language} ${keys[reason](page)}`);
          if (!byKey.get(key)?.push(page)) byKey.set(key, [page]);
        }
        const isTelling = (group: Page[]): boolean =>
          group.length > 1 && (reason !== "slug" || group.some(({ path }) => withoutCopyMark(path) === path));
        return [...byKey.values()].filter(isTelling).map((group) => ({ reason, pages: group.map(summaryOf) }));
      });
      return listed(groups, input, asItIs);
    },
  }),
] as const;
