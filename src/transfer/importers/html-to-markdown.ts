import TurndownService from "turndown";

const MORE = "\ue000";

const service = new TurndownService({
  headingStyle: "atx",
  codeBlockStyle: "fenced",
  bulletListMarker: "-",
  emDelimiter: "*",
  hr: "* * *",
})
  // Markdown has no words for these, and Dune lets them through as HTML.
  .keep(["table", "iframe", "audio", "video", "details", "dl", "sub", "sup", "del", "s", "u", "kbd", "mark"])
  .remove(["script", "style", "form"])
  .addRule("caption", { filter: "figcaption", replacement: (text) => (text.trim() ? `\n*${text.trim()}*` : "") })
  .addRule("plain code", {
    filter: (node) => node.nodeName === "PRE" && node.firstChild?.nodeName !== "CODE",
    replacement: (_text, node) => `\n\n~~~~\n${node.textContent?.replace(/\n$/, "")}\n~~~~\n\n`,
  });
const escapeMarkdown = service.escape.bind(service);
// Text that spells out a tag must not become one.
const escapeText = (text: string): string => escapeMarkdown(text).replace(/<(?=[a-z/!])|&(?=#?\w+;)/gi, "\\$&");
// A bare address becomes a link as it stands, backslashes included.
service.escape = (text) =>
  text
    .split(/(https?:\/\/[^\s<>[\]*`\\]+)/)
    .map((part, at) => (at % 2 === 1 ? part : escapeText(part)))
    .join("");

export function htmlToMarkdown(html: string, note: (message: string) => void): string {
  for (const [, tag] of html.matchAll(/<(script|style|form)\b/gi)) note(`A <${tag?.toLowerCase()}> is left out.`);
  const lines = html.replace(/<pre\b[\s\S]*?<\/pre>/gi, (code) => code.replace(/<br ?\/?>\n?/gi, "\n"));
  const markdown = service.turndown(lines.replace(/<!--more.*?-->/, `<p>${MORE}</p>`));
  return `${markdown.replace(MORE, "<!--more-->")}\n`;
}
