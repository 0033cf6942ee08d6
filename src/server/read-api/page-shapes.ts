import { excerptOf, type Page } from "../../content/page.ts";
import { htmlWithBasePath } from "../../site/rewrite-urls.ts";
import type { Site } from "../../site/site.ts";
import type { Data } from "../../storage/values.ts";
import type { RenderScope } from "../../themes/render-scope.ts";
import { translationsOf } from "../../themes/template-props.ts";
import { bodyOf, frontmatterOf, rawContentOf } from "../../themes/theme-page.ts";

/** What every answer says about a page. */
export function pageHead(page: Page): object {
  const { route, title, template, language, order = 0, source } = page;
  const { date = null, taxonomy = {} } = source.frontmatter;
  return { route, title, date, template, format: source.format, published: true, taxonomy, order, language };
}

/** A page in a list. */
export function pageSummary(page: Page): Data {
  return { ...pageHead(page), excerpt: excerptOf(page) };
}

export async function wholePage(site: Site, page: Page, scope: RenderScope): Promise<Data> {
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
  const modules = scope.view
    .modules(page)
    .map((module) => site.content.index.pageFor(module, scope.request.visitor))
    .map((module) =>
      contentOf(module).then(
        (content) => [{ title: module.title, template: module.template, ...content }],
        () => [],
      ),
    );
  return {
    ...pageSummary(page),
    rawContent: rawContentOf(page),
    ...(await contentOf(page)),
    modules: (await Promise.all(modules)).flat(),
    translations: translationsOf(page, site),
  };
}

/** For the lists that are whole unless a limit is asked for. */
export function countedList(
  pages: readonly Page[],
  { limit = Infinity, offset }: { limit?: number | undefined; offset: number },
): object {
  return { items: pages.slice(offset, offset + limit).map(pageHead), total: pages.length };
}
