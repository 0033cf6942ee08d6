import { type Element, isTag, isText } from "domhandler";
import type { Content } from "../content/content.ts";
import { splitLink } from "../content/links.ts";
import type { Page } from "../content/page.ts";
import { encodeUrl } from "../content/routes.ts";
import { type MediaLibrary, mediaType } from "../media/media-library.ts";
import { pictureOf, requestedUrl } from "../media/picture.ts";
import { highlight } from "./highlight.ts";
import { HtmlEdits, textIn } from "./html-edits.ts";
import { isSafeUrl, URL_ATTRIBUTES } from "./html-policy.ts";
import { escapeHtml, openingTag } from "./html-text.ts";
import { addHeadingIds, type TocEntry } from "./outline.ts";

export interface Body {
  html: string;
  toc: TocEntry[];
}

export interface LinkContext {
  content: Content;
  media: MediaLibrary;
}

const ALERT = /^\[!(NOTE|TIP|IMPORTANT|WARNING|CAUTION)\][ \t]*(?:\n|$)/i;

/** The step that every format shares: heading ids, links, pictures, alerts and highlighted code. */
export async function finishHtml(html: string, page: Page, context: LinkContext, isTrusted: boolean): Promise<Body> {
  const edits = new HtmlEdits(html);
  const toc = addHeadingIds(edits);
  for (const element of edits.elements) {
    if (element.name === "blockquote") markAlert(edits, element);
    else if (element.name === "pre") highlightCode(edits, element);
    else if (element.name === "img" && (await placePicture(edits, element, page, context))) continue;
    resolveUrls(edits, element, page, context, isTrusted);
  }
  return { html: edits.toString(), toc };
}

/** The route or media URL that a link on a page leads to. One that names nothing here stays as it is. */
export function resolveUrl(href: string, page: Page, { content, media }: LinkContext): string {
  const target = content.links.resolve(page, href);
  if (!target) return href;
  const { query, fragment } = splitLink(href);
  if (target.entry) return requestedUrl(media, target.entry, query).url + fragment;
  return encodeUrl(target.page.route) + query + fragment;
}

function resolveUrls(edits: HtmlEdits, element: Element, page: Page, context: LinkContext, isTrusted: boolean): void {
  let changes: Record<string, string | undefined> | undefined;
  for (const name of URL_ATTRIBUTES) {
    const written = element.attribs[name];
    if (written === undefined) continue;
    const url = isTrusted || isSafeUrl(element.name, written) ? resolveUrl(written, page, context) : undefined;
    if (url !== written) changes = { ...changes, [name]: url };
  }
  const { srcset } = element.attribs;
  const resolved = srcset?.replace(/(?<=^|,\s)[^\s,]+/g, (url) => resolveUrl(url, page, context));
  if (resolved !== srcset) changes = { ...changes, srcset: resolved };
  if (changes) edits.setAttributes(element, changes);
}

/** False if the image is not one of the site's media files. */
async function placePicture(edits: HtmlEdits, image: Element, page: Page, context: LinkContext): Promise<boolean> {
  const { src = "", alt, width, height, srcset, loading = "lazy", decoding = "async" } = image.attribs;
  const entry = context.content.links.resolve(page, src)?.entry;
  if (!entry || srcset !== undefined) return false;

  const [kind] = mediaType(entry.name).split("/");
  if (kind === "video" || kind === "audio") {
    const tag = openingTag(kind, {
      src: context.media.urlOf(entry),
      controls: "",
      preload: "metadata",
      "aria-label": alt || undefined,
    });
    edits.setOuter(image, `${tag}${escapeHtml(alt ?? "")}</${kind}>`);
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
function markAlert(edits: HtmlEdits, quote: Element): void {
  const paragraph = quote.children.find(isTag);
  const first = paragraph?.name === "p" ? paragraph.firstChild : null;
  const [marker, name] = (first && isText(first) && ALERT.exec(first.data)) || [];
  if (!paragraph || !first || !marker || !name) return;

  const kind = name.toLowerCase();
  const title = `<p class="alert-title">${kind.charAt(0).toUpperCase()}${kind.slice(1)}</p>`;
  edits.setAttributes(quote, { class: `alert alert-${kind}` });
  if (textIn(paragraph) === marker && paragraph.children.length === 1) edits.setOuter(paragraph, title);
  else edits.replace(paragraph.startIndex ?? 0, (first.startIndex ?? 0) + marker.length, `${title}\n<p>`);
}

function highlightCode(edits: HtmlEdits, pre: Element): void {
  const code = pre.firstChild;
  if (!code || !isTag(code) || code.name !== "code") return;
  const language = /\blanguage-(\S+)/.exec(code.attribs.class ?? "")?.[1];
  const html = language && code.children.every(isText) ? highlight(textIn(code), language) : undefined;
  if (html)
    edits.setOuter(
      code,
      `${openingTag("code", { ...code.attribs, class: `${code.attribs.class} hljs` })}${html}</code>`,
    );
}
