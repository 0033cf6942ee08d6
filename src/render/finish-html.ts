import type { ContentReader } from "../content/content.ts";
import { splitLink } from "../content/links.ts";
import type { Page } from "../content/page.ts";
import { encodeUrl } from "../content/routes.ts";
import { type MediaLibrary, mediaType } from "../media/media-library.ts";
import { pictureOf, requestedUrl } from "../media/picture.ts";
import { highlight } from "./highlight.ts";
import { HtmlEdits, type Tag } from "./html-edits.ts";
import { isSafeUrl, URL_ATTRIBUTES } from "./html-policy.ts";
import { escapeHtml, openingTag } from "./html-text.ts";
import { addHeadingIds, type TocEntry } from "./outline.ts";

export interface Body {
  html: string;
  toc: TocEntry[];
}

export interface LinkContext {
  content: ContentReader;
  media: MediaLibrary;
  /** The path of a term, a feed or the like in a language, if it has one there. */
  generatedIn(language: string, path: string): string | undefined;
}

/** Some grammars take quadratic time, so a page gets one block of 20,000 characters, or 400 of 1,000. */
const HIGHLIGHT_BUDGET = 20_000 ** 2;
const ALERT = /\s*<p>\[!(NOTE|TIP|IMPORTANT|WARNING|CAUTION)\][ \t]*(?:\n|(<\/p>))/iy;

/** The step that every format shares: heading ids, links, pictures, alerts and highlighted code. */
export async function finishHtml(html: string, page: Page, context: LinkContext, isTrusted: boolean): Promise<Body> {
  const edits = new HtmlEdits(html);
  const toc = addHeadingIds(edits);
  const budget = { left: HIGHLIGHT_BUDGET };
  for (const tag of edits.tags) {
    if (tag.name === "blockquote") markAlert(edits, tag);
    else if (tag.name === "code" && html.endsWith("<pre>", tag.start)) highlightCode(edits, tag, budget);
    else if (tag.name === "img" && (await placePicture(edits, tag, page, context))) continue;
    resolveUrls(edits, tag, page, context, isTrusted);
  }
  return { html: edits.toString(), toc };
}

/** The route or media URL that a link on a page leads to. One that names nothing here stays as it is. */
export function resolveUrl(href: string, page: Page, context: LinkContext): string {
  const target = context.content.links.resolve(page, href);
  const { path, query, fragment } = splitLink(href);
  if (target?.entry) return requestedUrl(context.media, target.entry, query).url + fragment;
  const route = target?.page.route ?? context.generatedIn(page.language, path);
  return route === undefined ? href : encodeUrl(route) + query + fragment;
}

function resolveUrls(edits: HtmlEdits, tag: Tag, page: Page, context: LinkContext, isTrusted: boolean): void {
  let changes: Record<string, string | undefined> | undefined;
  for (const name of URL_ATTRIBUTES) {
    const written = tag.attribs[name];
    if (written === undefined) continue;
    const url = isTrusted || isSafeUrl(tag.name, written) ? resolveUrl(written, page, context) : undefined;
    if (url !== written) changes = { ...changes, [name]: url };
  }
  const { srcset } = tag.attribs;
  const resolved = srcset?.replace(/(?<=^|,\s)[^\s,]+/g, (url) => resolveUrl(url, page, context));
  if (resolved !== srcset) changes = { ...changes, srcset: resolved };
  if (changes) edits.setAttributes(tag, changes);
}

/** False if the image is not one of the site's media files. */
async function placePicture(edits: HtmlEdits, image: Tag, page: Page, context: LinkContext): Promise<boolean> {
  const { src = "", alt, width, height, srcset, loading = "lazy", decoding = "async" } = image.attribs;
  const entry = context.content.links.resolve(page, src)?.entry;
  if (!entry || srcset !== undefined) return false;

  const [kind] = mediaType(entry.name).split("/");
  if (kind === "video" || kind === "audio") {
    const player = openingTag(kind, {
      src: context.media.urlOf(entry),
      controls: "",
      preload: "metadata",
      "aria-label": alt || undefined,
    });
    edits.replace(image.start, image.end, `${player}${escapeHtml(alt ?? "")}</${kind}>`);
    return true;
  }
  const picture = await pictureOf(context.media, entry, splitLink(src).query);
  const hasOwnSize = width !== undefined || height !== undefined;
  edits.setAttributes(image, {
    ...picture,
    alt: alt || picture.alt || "",
    ...(hasOwnSize && { width, height }),
    loading,
    decoding,
  });
  return true;
}

/** Turns `> [!NOTE]` into an alert. */
function markAlert(edits: HtmlEdits, quote: Tag): void {
  ALERT.lastIndex = quote.end;
  const [marker, name, isAlone] = ALERT.exec(edits.html) ?? [];
  if (!marker || !name) return;

  const kind = name.toLowerCase();
  const title = `<p class="alert-title">${kind.charAt(0).toUpperCase()}${kind.slice(1)}</p>`;
  edits.setAttributes(quote, { class: `alert alert-${kind}` });
  edits.replace(quote.end, quote.end + marker.length, `\n${title}${isAlone ? "" : "\n<p>"}`);
}

function highlightCode(edits: HtmlEdits, code: Tag, budget: { left: number }): void {
  const language = /\blanguage-(\S+)/.exec(code.attribs.class ?? "")?.[1];
  const end = edits.contentEnd(code);
  const cost = (end - code.end) ** 2;
  if (!language || cost > budget.left || edits.html.indexOf("<", code.end) !== end) return;
  budget.left -= cost;
  const html = highlight(edits.textIn(code), language);
  if (!html) return;
  edits.setAttributes(code, { class: `${code.attribs.class} hljs` });
  edits.replace(code.end, end, html);
}
