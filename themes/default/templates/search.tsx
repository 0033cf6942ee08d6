import type { TemplateProps } from "dune/types";
import { Html } from "../components/html.tsx";
import { PageHeading } from "../components/page-heading.tsx";
import { SearchForm } from "../components/search-form.tsx";
import { fill } from "../components/text.ts";

export default function SearchTemplate(props: TemplateProps) {
  const { Layout, page, children, searchQuery, searchResults = [], t } = props;
  return (
    <Layout {...props}>
      <div class="narrow">
        <div class="prose">
          <PageHeading page={page} />
          {children}
        </div>
        <search>
          <SearchForm homeRoute={props.homeRoute} t={t} searchQuery={searchQuery} />
        </search>
        {/* In a static build, a script fills this element. */}
        <div class="results" data-search-results data-found={t("search.results")} data-none={t("search.none")}>
          {searchQuery && (
            <p role="status">
              {fill(t(searchResults.length > 0 ? "search.results" : "search.none"), { query: searchQuery })}
            </p>
          )}
          {searchResults.map(({ route, title, highlight }) => (
            <article dir="auto">
              <h2>
                <a href={route}>{title}</a>
              </h2>
              <small>{route}</small>
              <Html html={highlight} />
            </article>
          ))}
        </div>
      </div>
    </Layout>
  );
}
