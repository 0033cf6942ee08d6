import type { TemplateProps } from "dune/types";
import { routeBelow } from "./text.ts";

export function SearchForm({ homeRoute, t, searchQuery }: Pick<TemplateProps, "homeRoute" | "t" | "searchQuery">) {
  return (
    <form class="search-form" action={routeBelow(homeRoute, "search")}>
      <input
        type="search"
        name="q"
        value={searchQuery}
        maxLength={256}
        placeholder={t("search.label")}
        aria-label={t("search.label")}
      />
      <button type="submit">{t("search.title")}</button>
    </form>
  );
}
