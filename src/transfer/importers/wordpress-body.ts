import { escapeHtml } from "../../render/html-text.ts";
import { htmlToMarkdown } from "./html-to-markdown.ts";

export interface BodyContext {
  /** The URLs of the attachments with these ids, or without any, of the post's own. */
  galleryOf(ids: string[] | undefined): string[];
  /** The address in the new site. */
  localise(url: string): string;
  note(message: string): void;
}

const BLOCK = /^<\/?(h\d|p|div|[ou]l|li|d[ldt]|t(able|head|body|[rdh])|blockquote|pre|figure|figcaption|hr|!--)/i;

export function wordpressBody(content: string, { galleryOf, localise, note }: BodyContext): string {
  const attribute = (attributes: string, name: string): string | undefined =>
    new RegExp(`\\b${name}=["']([^"']*)`).exec(attributes)?.[1];
  for (const [, name] of content.matchAll(/<!-- wp:([\w/-]+)[^>]*?\/-->/g))
    note(`The block "${name}" is made by WordPress, and is left out.`);
  const expanded = content
    .replace(/\r\n?/g, "\n")
    .replace(
      /\[caption[^\]]*\]\s*((?:<a [^>]*>)?<img[^>]*>(?:<\/a>)?)([\s\S]*?)\[\/caption\]/g,
      "<figure>$1<figcaption>$2</figcaption></figure>",
    )
    .replace(/\[embed[^\]]*\]([^[]+)\[\/embed\]/g, '<a href="$1">$1</a>')
    .replace(
      /\[(audio|video) ([^\]]*)\](?:\[\/\1\])?/g,
      (_, tag, attributes) =>
        `<${tag} controls src="${attribute(attributes, "(?:src|mp[34]|ogg|webm)")}">${tag}</${tag}>`,
    )
    .replace(/\[gallery([^\]]*)\]/g, (_, attributes) =>
      galleryOf(attribute(attributes, "ids")?.split(/\s*,\s*/))
        .map((url) => `<p><img src="${escapeHtml(url)}"></p>`)
        .join(""),
    );
  for (const [, name] of expanded
    .replace(/<(pre|code)[\s\S]*?<\/\1>/g, "")
    .matchAll(/\[(?=\/|[\w-]+ [\w-]+=)\/?([a-z][\w-]*)[^\]]*\]/g))
    note(`The shortcode [${name}] stays as text.`);
  const html = (content.includes("<!-- wp:") ? expanded : withParagraphs(expanded))
    .replace(/\ssrcset="[^"]*"/g, "")
    .replace(/(\s(?:href|src|poster)=)(["'])(.*?)\2/g, (_, lead, quote, url) => lead + quote + localise(url) + quote);
  return htmlToMarkdown(html, note);
}

/** The classic editor stores blank lines and line breaks, which WordPress turns into tags when it shows a post. */
function withParagraphs(html: string): string {
  const paragraph = (text: string): string =>
    BLOCK.test(text) ? text : `<p>${text.replace(/(?<!<br ?\/?>)\n/g, "<br>")}</p>`;
  return html
    .split(/(<pre[\s\S]*?<\/pre>)/)
    .map((part, at) =>
      at % 2 === 1
        ? part
        : part
            .split(/\n\s*\n/)
            .map((text) => paragraph(text.trim()))
            .join("\n"),
    )
    .join("");
}
