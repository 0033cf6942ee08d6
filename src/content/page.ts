import type { Folder } from "./folder.ts";
import { bodyOf, type PageSource } from "./page-source.ts";
import { openingText, plainText, splitSummary, truncate } from "./plain-text.ts";

/** `hidden` is a page that would be public, were its ancestors. */
export type PageState = "public" | "draft" | "scheduled" | "expired" | "hidden" | "unreadable";

/** A source in its place in the tree, in one language. A change replaces the object. */
export interface Page {
  /** The folder and stem, which all languages of a page share. */
  id: string;
  source: PageSource;
  folder: Folder;
  /** True if it is the page of `folder`; false if it is one file among others there. */
  ownsFolder: boolean;
  language: string;
  /** True where the default language's text stands in for a missing translation. */
  isFallback: boolean;
  state: PageState;
  /** Where the tree puts it, without a language prefix: `/home` for the home page too. */
  path: string;
  /** Where it is served; `""` for a module. */
  route: string;
  /** The `path` of the nearest ancestor that is served, or `""`. */
  parentPath: string;
  depth: number;
  order: number | undefined;
  /** Compares as the tree is ordered. */
  sortKey: string;
  title: string;
  template: string;
  isModule: boolean;
  isRoutable: boolean;
}

const EXCERPT_LENGTH = 200;
/** An excerpt needs only the start of a body: mostly its first paragraphs, and never more than this. */
const EXCERPT_WINDOW = 10_000;

const excerpts = new WeakMap<PageSource, string>();

/** In lists, feeds, sitemaps and search. */
export function isListed(page: Page): boolean {
  return page.isRoutable && page.source.frontmatter.unlisted !== true;
}

export function sourcePathOf(page: Page): string {
  return page.source.file.normalize("NFC");
}

export function navTitleOf(page: Page): string {
  return page.source.frontmatter.nav_title ?? page.title;
}

/** Plain text: the `summary`, else what stands before the summary marker, else the opening words. */
export function excerptOf({ source }: Page): string {
  const excerpt = excerpts.get(source) ?? makeExcerpt(source);
  excerpts.set(source, excerpt);
  return excerpt;
}

function makeExcerpt(source: PageSource): string {
  if (source.frontmatter.summary) return plainText(source.frontmatter.summary, "md");
  const body = bodyOf(source);
  const marked = source.format === "tsx" ? undefined : splitSummary(body)?.[0];
  if (marked !== undefined) return openingText(marked, source.format);

  const start = body.slice(0, EXCERPT_WINDOW);
  const paragraphs = start.slice(0, Math.max(start.indexOf("\n\n", EXCERPT_LENGTH * 1.5), 0));
  const opening = openingText(paragraphs, source.format);
  return truncate(opening.length > EXCERPT_LENGTH ? opening : openingText(start, source.format), EXCERPT_LENGTH);
}
