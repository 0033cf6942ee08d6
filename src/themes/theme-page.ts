import { excerptOf, navTitleOf, type Page, sourcePathOf } from "../content/page.ts";
import { pathAbove } from "../content/routes.ts";
import { type Body, resolveUrl } from "../render/finish-html.ts";
import { splitPath } from "../storage/paths.ts";
import { copy } from "../storage/values.ts";
import { once, withLazy } from "./lazy.ts";
import type { RenderScope } from "./render-scope.ts";
import type { NavItem, Page as ThemePage } from "./types.ts";

/** Renders a page's body, with this request's props if it is code. */
export function bodyOf(page: Page, scope: RenderScope): Promise<Body> {
  return scope.services.bodies.body(page, codeFor(page, scope));
}

export function summaryOf(page: Page, scope: RenderScope): Promise<string> {
  return scope.services.bodies.summary(page, codeFor(page, scope));
}

function codeFor(page: Page, scope: RenderScope): ReturnType<RenderScope["codeOf"]> {
  if (scope.running.includes(page.id))
    throw new Error(`${page.source.file} asks for its own HTML, which would never end`);
  scope.request.reads.pages.add(page);
  // Code can import files that only rendering it again would look at.
  scope.request.reads.isOpenEnded ||= page.source.format !== "md";
  return scope.codeOf(page, { ...scope, running: [...scope.running, page.id] });
}

/** A copy, since a theme may well sort the tags in place. */
export function frontmatterOf(page: Page): ThemePage["frontmatter"] {
  return { ...copy(page.source.frontmatter), title: page.title };
}

/** The source of a TSX page is the server's code, not content, and that of a page with variants has them all. */
export function rawContentOf({ source }: Page): string | null {
  return source.format === "tsx" || source.variation ? null : source.text;
}

/**
 * A page as themes see it. Whatever costs something is computed when it is read; and everything is an own
 * property, so that spreading and destructuring work.
 */
export function themePage(given: Page, scope: RenderScope, rendered?: Body): ThemePage {
  const { services, view } = scope;
  const { reads, staged, visitor } = scope.request;
  const stored = staged?.id === given.id ? staged : given;
  const page = services.content.index.pageFor(stored, visitor);
  reads.pages.add(page);
  const wrap = (other: Page): ThemePage => themePage(other, scope);
  const wrapOrNull = (other: Page | undefined): ThemePage | null => (other ? wrap(other) : null);
  const body = once(async () => rendered ?? bodyOf(stored, scope));
  const { image } = page.source.frontmatter;
  const plain: Omit<ThemePage, "excerpt" | "media" | "toc" | "terms"> = {
    route: page.route,
    sourcePath: sourcePathOf(page),
    language: page.language,
    textLanguage: page.isFallback ? view.original.language : page.language,
    format: page.source.format,
    template: page.template,
    title: page.title,
    navTitle: navTitleOf(page),
    frontmatter: frontmatterOf(page),
    rawContent: rawContentOf(page),
    order: page.order ?? 0,
    depth: page.depth,
    isModule: page.isModule,
    coverImage: image && resolveUrl(image, page, services),
    html: async () => (await body()).html,
    summary: async () => summaryOf(page, scope),
    parent: async () => wrapOrNull(view.parent(page)),
    children: async () => view.children(page).map(wrap),
    siblings: async () => view.siblings(page).map(wrap),
    modules: async () => view.modules(page).map(wrap),
    async backlinks() {
      reads.isOpenEnded = true;
      return services.content.backlinksTo(page).map(wrap);
    },
    thread: async () => view.thread(page).map(wrap),
    termPage: async (taxonomy, term) => wrapOrNull(view.termPage(taxonomy, term)),
  };
  return withLazy(plain, {
    excerpt: () => excerptOf(page),
    media: () => services.media.filesOf(page),
    toc: () => rendered?.toc ?? services.bodies.outline(page),
    terms: () => services.vocabulary.termsOf(view, page),
  });
}

export function navItem(stored: Page, { services, view, request }: RenderScope): NavItem {
  const page = services.content.index.pageFor(stored, request.visitor);
  request.reads.pages.add(page);
  const { date = null, taxonomy = {}, visible = true } = page.source.frontmatter;
  const parentFolder = page.ownsFolder ? splitPath(page.folder.path)[0] : page.folder.path;
  return {
    route: page.route,
    title: page.title,
    navTitle: navTitleOf(page),
    sourcePath: sourcePathOf(page),
    parentPath:
      (page.parentPath === pathAbove(page.path) ? undefined : folderOf(view.parent(page))) ?? (parentFolder || null),
    order: page.order ?? 0,
    depth: page.depth,
    date,
    template: page.template,
    taxonomy: copy(taxonomy),
    language: page.language,
    visible,
    published: true,
  };
}

function folderOf(page: Page | undefined): string | undefined {
  return page && (page.ownsFolder ? page.folder.path : page.id);
}
