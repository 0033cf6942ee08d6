import { parseName } from "./file-names.ts";
import { type Links, splitLink } from "./links.ts";
import { isListed, type Page } from "./page.ts";
import { byTree } from "./page-order.ts";
import { bodyOf } from "./page-source.ts";
import { splitFences } from "./plain-text.ts";
import type { PublicView } from "./public-view.ts";
import { isExternal, resolveSegments, segmentsOf } from "./routes.ts";

const LINK =
  /\]\(\s*(?:<([^<>\n]{1,1000})>|([^\s()]{1,1000}))|^ {0,3}\[[^\]\n]{1,200}\]:[ \t]*(\S{1,1000})|\b(?:href|src|poster)=["']([^"'\n]{1,1000})/gm;

/**
 * Which pages link to a page. Links are filed under the last name in them, which depends on no other page,
 * and only those under the right name are resolved. Nothing is built until a theme asks.
 */
export class Backlinks {
  readonly #view: PublicView;
  readonly #links: Links;
  #byName: Map<string, Set<Page>> | undefined;

  constructor(view: PublicView, links: Links) {
    this.#view = view;
    this.#links = links;
  }

  to(page: Page): Page[] {
    const byName = this.#byName ?? this.#build();
    const paths = [page.route, page.path, this.#view.original.byId(page.id)?.path ?? page.path];
    const names = [
      ...paths.map((path) => segmentsOf(path).at(-1) ?? ""),
      (page.ownsFolder ? page.folder : page.source).name.text,
    ];
    if (page === this.#view.home) names.push("");
    const candidates = new Set(names.flatMap((name) => [...(byName.get(keyOf(name)) ?? [])]));
    const linksHere = (other: Page): boolean =>
      hrefsOf(other).some((href) => this.#links.resolve(other, href)?.page?.id === page.id);
    return [...candidates].filter((other) => other.id !== page.id && linksHere(other)).sort(byTree);
  }

  #build(): Map<string, Set<Page>> {
    const byName = new Map<string, Set<Page>>();
    const file = (page: Page, isAdded: boolean): void => {
      for (const key of isListed(page) ? hrefsOf(page).flatMap((href) => keysOf(page, href)) : []) {
        const pages = byName.get(key) ?? new Set<Page>();
        if (isAdded) byName.set(key, pages.add(page));
        else if (pages.delete(page) && pages.size === 0) byName.delete(key);
      }
    };
    for (const page of this.#view.pages) file(page, true);
    this.#view.observe(file);
    this.#byName = byName;
    return byName;
  }
}

function hrefsOf(page: Page): string[] {
  const prose = splitFences(bodyOf(page.source)).filter(({ isCode }) => !isCode);
  const hrefs = prose.flatMap(({ text }) =>
    [...text.matchAll(LINK)].map((match) => match.slice(1).find(Boolean) ?? ""),
  );
  return hrefs.filter((href) => !isExternal(href) && !href.startsWith("#"));
}

function keysOf(page: Page, href: string): string[] {
  const { path } = splitLink(href);
  const bases = path.startsWith("/") ? [""] : [page.path, page.folder.path];
  return bases.flatMap((base) => {
    const segments = resolveSegments(segmentsOf(base), segmentsOf(path)) ?? [];
    // A link to `post.md` may mean the page of its folder.
    const names = /\.(mdx?|markdown|tsx)$/i.test(path) ? segments.slice(-2) : [segments.at(-1) ?? ""];
    return names.map(keyOf);
  });
}

/** Without number, language and extension. */
function keyOf(name: string): string {
  return parseName(name).slug.split(".")[0] ?? "";
}
