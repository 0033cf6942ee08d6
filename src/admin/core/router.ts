import { signal } from "@preact/signals";
import { PANEL } from "./api.ts";

type Query = Record<string, string | undefined>;

const here = (): { path: string; query: Query } => ({
  path: location.pathname.slice(PANEL.length).replace(/\/+$/, ""),
  query: Object.fromEntries(new URLSearchParams(location.search)),
});

/** Where in the panel we are. The path is still escaped, and `""` at the top. */
export const place = signal(here());

export function hrefOf(path: string, query: Query = {}): string {
  const given = new URLSearchParams(Object.entries(query).flatMap(([key, value]) => (value ? [[key, value]] : [])));
  return PANEL + path + (given.size > 0 ? `?${given}` : "");
}

export function go(href: string, how: "push" | "replace" = "push"): void {
  history[`${how}State`](null, "", href);
  place.value = here();
}

/** Changes the query without a step in the history. A list starts from its top again. */
export function setQuery(changes: Query): void {
  go(hrefOf(place.value.path, { ...place.value.query, offset: undefined, ...changes }), "replace");
}

export function followLinks(): void {
  addEventListener("popstate", () => {
    place.value = here();
  });
  addEventListener("click", (event) => {
    const link = (event.target as Element).closest("a");
    const isPlain = !(event.metaKey || event.ctrlKey || event.shiftKey || event.altKey || event.defaultPrevented);
    if (!link || !isPlain || link.target || link.hash || link.origin !== location.origin) return;
    if (!`${link.pathname}/`.startsWith(`${PANEL}/`)) return;
    event.preventDefault();
    go(link.href);
  });
}
