import { parseCollection } from "../content/collection-definition.ts";
import { partOf, queryPages } from "../content/collection-query.ts";
import type { Page } from "../content/page.ts";
import { noteOrder, type RenderScope } from "./render-scope.ts";
import { themePage } from "./theme-page.ts";
import type { ContentQueries } from "./types.ts";

/** The `content` prop. In a query, `@self` is the page that is being rendered. */
export function contentQueries(self: Page, scope: RenderScope): ContentQueries {
  const { services, view, request } = scope;
  return {
    pages(query = {}) {
      const definition = parseCollection({ ...query, items: query.items ?? "@all" });
      noteOrder(scope, definition.order);
      const isAboutSelf = definition.sources.some((source) => source.kind === "related" && source.route === undefined);
      const pages = partOf(
        queryPages(view, definition, isAboutSelf ? self : undefined),
        definition.offset,
        definition.limit,
      );
      return pages.slice(0, pages.length).map((page) => themePage(page, scope));
    },
    page(route) {
      const page = view.find(route);
      return page ? themePage(page, scope) : null;
    },
    async search(text, { limit = 20 } = {}) {
      if (!services.siteProps.config.system.search.enabled) return [];
      request.reads.isOpenEnded ||= text !== "";
      const { items } = await services.search.find(view, text, { limit });
      return items.map(({ page, ...found }) => ({ route: page.route, title: page.title, ...found }));
    },
    taxonomy: (name) =>
      (name === undefined ? services.vocabulary.names : [name]).flatMap((each) =>
        services.vocabulary.terms(view, each),
      ),
    flex: (type) => structuredClone(services.flex.type(type, request.visitor)?.records ?? []) as never,
  };
}
