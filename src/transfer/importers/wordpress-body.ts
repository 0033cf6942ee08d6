import { escapeHtml } from "../../render/html-text.ts";
import { htmlToMarkdown } from "./html-to-markdown.ts";

export interface BodyContext {
  /** The URLs of the attachments with these ids, or without any, of the post's own. */
  galleryOf(ids: string[] | undefined): string[];
  /** The address in the new site. */
  localise(url: string): string;
  note(message: string): void;
}

const BLOCK = String.raw`<\/?(?:h\d|p|div|[ou]l|li|d[ldt]|t(?:able|head|body|[rdh])|blockquote|pre|figure|figcaption|hr)\b[^>]*>|<!--.*?-->`;
const [OPENS_BLOCK, AROUND_BLOCK] = [new RegExp(`^(?:${BLOCK})`, "i"), new RegExp(`\\s*(${BLOCK})\\s*`, "gi")];
const CODE = /<(pre|code)\b[\s\S]*?<\/\1>|\[(code|sourcecode)\b([^\]]*)\]([\s\S]*?)\[\/\2\]/gi;

const attribute = (attributes: string, name: string): string | undefined =>
  new RegExp(`\\b${name}=["']([^"']*)`).exec(attributes)?.[1];

export function wordpressBody(content: string, { galleryOf, localise, note }: BodyContext): string {
  for (const [, name] of content.matchAll(/<!-- wp:([\w/-]+)[^>]*?\/-->/g))
    note(`The block "${name}" is made by WordPress, and is left out.`);
  // Code is put aside, since what looks like a link or a shortcode in it is none.
  const code: string[] = [];
  const expanded = content
    .replace(/\r\n?/g, "\n")
    .replace(CODE, (whole, tag: string | undefined, _shortcode, attributes: string, text: string) => {
      const at = code.push(tag ? whole : codeBlock(text, attribute(attributes, "lang(?:uage)?"))) - 1;
      return tag?.toLowerCase() === "code" ? `<code>${at}</code>` : `\n\n<pre>${at}</pre>\n\n`;
    })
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
  for (const [, name] of expanded.matchAll(/\[(?=\/|[\w-]+ [\w-]+=|\w+[_-][\w-]+\])\/?([a-z][\w-]*)[^\]]*\]/g))
    note(`The shortcode [${name}] stays as text.`);
  const html = (content.includes("<!-- wp:") ? expanded : withParagraphs(expanded))
    .replace(/\ssrcset="[^"]*"/g, "")
    .replace(/(\s(?:href|src|poster)=)(["'])(.*?)\2/g, (_, lead, quote, url) => lead + quote + localise(url) + quote)
    .replace(/<(pre|code)>(\d+)<\/\1>/g, (_, _tag, at) => code[at] ?? "");
  return htmlToMarkdown(html, note);
}

/** Plugins for highlighting store their text as it was typed, or with entities. */
function codeBlock(text: string, language = ""): string {
  const escaped = text.includes("<") ? escapeHtml(text) : text;
  return `<pre><code class="language-${escapeHtml(language)}">${escaped.replace(/^\n+/, "")}</code></pre>`;
}

/** The classic editor stores blank lines and line breaks, which WordPress turns into tags when it shows a post. */
function withParagraphs(html: string): string {
  return html
    .split(/\n\s*\n/)
    .map((text) =>
      text
        .trim()
        .replace(AROUND_BLOCK, "$1")
        .replace(/(?<!<br ?\/?>)\n(?![^<]*>)/g, "<br>"),
    )
    .map((text) => (OPENS_BLOCK.test(text) ? text : `<p>${text}</p>`))
    .join("\n");
}
