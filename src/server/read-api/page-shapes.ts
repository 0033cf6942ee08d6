import type { Sliceable } from "../../content/collection-query.ts";
import { excerptOf, type Page } from "../../content/page.ts";
import type { PublicView } from "../../content/public-view.ts";
import { listMeta } from "../../operations/operation.ts";
import { htmlWithBasePath } from "../../site/rewrite-urls.ts";
import type { Site } from "../../site/site.ts";
import { openScope } from "../../themes/render-page.ts";
import { translationsOf } from "../../themes/template-props.ts";
import { bodyOf, frontmatterOf, rawContentOf } from "../../themes/theme-page.ts";

/** What every answer says about a page. */
export function pageHead(page: Page): object {
  const { route, title, template, language, order = 0, source } = page;
  const { date = null, taxonomy = {} } = source.frontmatter;
  return { route, title, date, template, format: source.format, published: true, taxonomy, order, language };
}

/** A page in a list. */
export function pageSummary(page: Page): object {
  return { ...pageHead(page), excerpt: excerptOf(page) };
}

export async function wholePage(
  site: Site,
  view: PublicView,
  page: Page,
): Promise<{ data: object; isVolatile: boolean }> {
  const scope = openScope(site, view, page.route, "");
  const contentOf = async (each: Page): Promise<object> => {
    const { html, toc } = await bodyOf(each, scope);
    return {
      html: htmlWithBasePath(html, site),
      toc,
      frontmatter: frontmatterOf(each),
      media: site.media.filesOf(each),
    };
  };
  // A module that fails is reported where the page is served, and costs only itself here.
  const modules = view.modules(page).map((module) =>
    contentOf(module).then(
      (content) => [{ title: module.title, template: module.template, ...content }],
      () => [],
    ),
  );
  const data = {
    ...pageSummary(page),
    rawContent: rawContentOf(page),
    ...(await contentOf(page)),
    modules: (await Promise.all(modules)).flat(),
    translations: translationsOf(page, site),
  };
  return { data, isVolatile: scope.request.isVolatile };
}

export function pageList(pages: Sliceable<Page>, { limit, offset }: { limit: number; offset: number }): object {
  return { items: pages.slice(offset, offset + limit).map(pageSummary), meta: listMeta(pages.length, limit, offset) };
}

/** For the lists that are whole unless a limit is asked for. */
export function countedList(
  pages: readonly Page[],
  { limit = Infinity, offset }: { limit?: number | undefined; offset: number },
): object {
  return { items: pages.slice(offset, offset + limit).map(pageHead), total: pages.length };
}
