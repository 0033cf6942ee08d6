import { LRUCache } from "lru-cache";
import { queryPages } from "../content/collection-query.ts";
import { excerptOf, type Page } from "../content/page.ts";
import { GROUP } from "../content/page-groups.ts";
import { NEWEST_FIRST } from "../content/page-order.ts";
import type { PublicView } from "../content/public-view.ts";
import { below, encodeUrl } from "../content/routes.ts";
import { escapeHtml } from "../render/html-text.ts";
import { openScope } from "../themes/render-page.ts";
import { bodyOf, summaryOf } from "../themes/theme-page.ts";
import type { Answer } from "./answer.ts";
import { FEED_WRITERS, type FeedItem } from "./feed-formats.ts";
import { FEED_TYPES } from "./feed-routes.ts";
import { rewriteUrls, withBasePath } from "./rewrite-urls.ts";
import type { Site } from "./site.ts";
import type { Target } from "./target.ts";

const recentItems = new WeakMap<Site, { revision: number; items: LRUCache<Page, Promise<FeedItem>> }>();

export async function feedAnswer(site: Site, { view, name, page }: Extract<Target, { kind: "feed" }>): Promise<Answer> {
  const { title, description, author, feed } = site.siteProps.site;
  const route = page?.route ?? view.routeOf("");
  const pages = newestOf(view, page, feed.items);
  const body = FEED_WRITERS[name]({
    title: page ? `${page.title} | ${title}` : title,
    description: page?.source.frontmatter.description ?? description,
    language: view.language,
    author: author.name ?? title,
    pageUrl: site.url + encodeUrl(route),
    feedUrl: site.url + encodeUrl(below(route, `/${name}`)),
    items: await Promise.all(pages.map((item) => cachedItemOf(site, view, item))),
  });
  const reads = {
    pages: new Set([...pages, ...(page ? [page] : [])]),
    isOpenEnded: pages.some(({ source }) => source.format !== "md"),
  };
  return { status: 200, type: `${FEED_TYPES[name]}; charset=utf-8`, body, reads };
}

/** A listing's pages, or the site's dated ones. */
function newestOf(view: PublicView, listing: Page | undefined, count: number): readonly Page[] {
  const definition = listing?.source.collections.get("");
  if (definition) return queryPages(view, { ...definition, order: NEWEST_FIRST }, listing).slice(0, count);
  return view
    .group(GROUP.listed, NEWEST_FIRST)
    .slice(0, count)
    .filter(({ source }) => source.time !== undefined);
}

/** The three formats of a feed have the same items, and are often asked for together. */
function cachedItemOf(site: Site, view: PublicView, page: Page): Promise<FeedItem> {
  if (page.source.format !== "md") return itemOf(site, view, page);
  const { revision } = site.content.index;
  const known = recentItems.get(site);
  const items = known?.revision === revision ? known.items : new LRUCache<Page, Promise<FeedItem>>({ max: 100 });
  const item = items.get(page) ?? itemOf(site, view, page);
  recentItems.set(site, { revision, items: items.set(page, item) });
  return item;
}

async function itemOf(site: Site, view: PublicView, page: Page): Promise<FeedItem> {
  const { date, taxonomy = {} } = page.source.frontmatter;
  const url = site.url + encodeUrl(page.route);
  const summary = excerptOf(page);
  const scope = openScope(site, view, page.route, "");
  const isFull = site.config.site.feed.content === "full";
  const rendering = isFull ? bodyOf(page, scope).then(({ html }) => html) : summaryOf(page, scope);
  // A page that fails is reported where it is served. It must not cost the feed.
  const html = await rendering.catch(() => `<p>${escapeHtml(summary)}</p>`);
  return {
    url,
    title: page.title,
    // At noon in UTC, a day is the same day in nearly every reader's zone.
    date: date?.length === "YYYY-MM-DD".length ? `${date}T12:00:00Z` : date,
    summary,
    html: rewriteUrls(html, (href) => URL.parse(withBasePath(href, site), url)?.href ?? href),
    terms: Object.values(taxonomy).flat(),
  };
}
