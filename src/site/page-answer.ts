import type { Page } from "../content/page.ts";
import { contentQueries } from "../themes/content-queries.ts";
import { openScope, renderPage } from "../themes/render-page.ts";
import type { Occasion, RenderScope } from "../themes/render-scope.ts";
import type { Theme, ThemeScript } from "../themes/theme.ts";
import { type Answer, HTML } from "./answer.ts";
import { htmlWithBasePath } from "./rewrite-urls.ts";
import type { Site } from "./site.ts";
import type { PageTarget } from "./target.ts";

const SEARCH_RESULTS = 50;

/** Renders a page through the theme. Throws a ProblemError for a fault in the site's code, or a Refusal. */
export async function pageAnswer(
  site: Site,
  target: PageTarget,
  pathname: string,
  search: string,
  occasion?: Occasion,
): Promise<Answer> {
  const { view, number, templates, bodyPage } = target;
  const scope = openScope(site, view, pathname, search, occasion);
  const page = (scope.request.visitor && target.seenBy?.(scope.request.visitor)) ?? target.page;
  const isSearch = isSearchPage(target);
  const extras = { ...target.extras?.(scope.request.visitor), ...(isSearch && (await searchProps(page, scope))) };
  const template = templates ? site.theme.template(...templates) : templateOf(page, site.theme, isSearch);
  const html = await renderPage({ page, template, number, extras, bodyPage }, scope);
  const { isVolatile, reads, knowsBasePath } = scope.request;
  return { status: 200, type: HTML, body: htmlWithBasePath(html, site, knowsBasePath), isVolatile, reads };
}

/** The page at `/search`, or a translation of it under another slug. */
export function isSearchPage({ view, page }: PageTarget): boolean {
  return (view.original.byId(page.id) ?? page).path === "/search";
}

function templateOf({ template, source }: Page, theme: Theme, isSearch: boolean): ThemeScript | undefined {
  if (source.format === "tsx" && source.frontmatter.template === undefined) return undefined;
  // A `default` template would show no results.
  if (isSearch && (template === "search" || (template === "default" && theme.hasTemplate("search"))))
    return theme.template("search");
  return theme.template(template, "default");
}

async function searchProps(page: Page, scope: RenderScope): Promise<object> {
  const searchQuery = new URLSearchParams(scope.request.search).get("q")?.trim() ?? "";
  return {
    searchQuery,
    searchResults: await contentQueries(page, scope).search(searchQuery, { limit: SEARCH_RESULTS }),
  };
}
