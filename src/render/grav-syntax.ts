// What sites from Grav have in their Markdown: `!` notices, and the shortcodes of its standard plugins.
import type { MarkedExtension, Token, TokenizerAndRendererExtension, Tokens } from "marked";
import { splitFences } from "../content/plain-text.ts";
import { escapeHtml } from "./html-text.ts";

/** By the number of marks, as Grav colours them: yellow, red, blue, green. */
export const NOTICE_KINDS = ["important", "warning", "note", "tip"];
/** A code span, which is passed over, or a shortcode that wraps other content. */
const WRAPPER =
  /`[^`\n]*`|\[(\/?)(div|ui-tabs|ui-tab|ui-callout-item|ui-callout|version)(?=[ =\]])([^\]\n]{0,300})\](?!\()/g;

const notice: TokenizerAndRendererExtension = {
  name: "notice",
  level: "block",
  tokenizer(source) {
    const marks = source[0] === "!" ? /^(!{1,4}) +\S/.exec(source)?.[1] : undefined;
    const raw = marks && new RegExp(`^(?:${marks}(?: .*)?(?:\\n|$))+`).exec(source)?.[0];
    if (!marks || !raw) return undefined;
    const tokens = this.lexer.blockTokens(raw.replace(/^!+ ?/gm, ""), []);
    return { type: "notice", raw, kind: NOTICE_KINDS[marks.length - 1], tokens };
  },
  renderer({ kind, tokens }: Tokens.Generic) {
    return `<blockquote class="alert alert-${kind}">\n${this.parser.parse(tokens as Token[])}</blockquote>\n`;
  },
};

export const gravNotices: MarkedExtension = { extensions: [notice] };

/** Rewrites shortcodes as the Markdown and HTML that they stand for. One that is never closed is left as text. */
export function expandShortcodes(markdown: string): string {
  if (!/\[\/(prism|div|ui-|version)|\{% endverbatim|markdown=["']?1/.test(markdown)) return markdown;
  const closed = new Set(Array.from(markdown.matchAll(/\[\/([a-z-]{1,20})\]/g), ([, name]) => name));
  const expandWrappers = (text: string): string =>
    text.replace(WRAPPER, (whole: string, slash: string, name: string, attributes: string, at: number) => {
      if (!closed.has(name)) return whole;
      const isAlone = /^\n?$/.test(text.charAt(at - 1)) && /^\n?$/.test(text.charAt(at + whole.length));
      return isAlone ? `\n${wrapper(name, slash === "/", attributes)}\n` : wrapper(name, slash === "/", attributes);
    });
  return splitFences(markdown)
    .map(({ text, isCode }) => (isCode ? expandPrism(text) : expandWrappers(unwrap(text))))
    .join("");
}

/** Twig's `verbatim` only shields its content, and `markdown="1"` asks for what a blank line does. */
function unwrap(text: string): string {
  return text
    .replace(/(`[^`\n]*`)|\{% (?:end)?verbatim %\}/g, "$1")
    .replace(/^([ \t]*<\w+[^<>\n]*?) markdown=["']?1["']?([^<>\n]*>)[ \t]*$/gm, "$1$2\n")
    .replace(/^\[prism[^\]\n]*\](.+)\[\/prism\][ \t]*$/gm, "`` $1 ``");
}

function expandPrism(block: string): string {
  const [, indent, attributes = "", code] =
    /^([ \t]*)\[prism([^\]\n]*)\][ \t]*\n([\s\S]*?)[ \t]*\[\/prism\]\s*$/.exec(block) ?? [];
  if (code === undefined) return block;
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = `${indent}${"`".repeat(longest + 1)}`;
  return `${fence}${/language-([\w+#-]+)/.exec(attributes)?.[1] ?? ""}\n${code}${fence}\n`;
}

function wrapper(name: string, isClosing: boolean, attributes: string): string {
  const value = (key: string): string => escapeHtml(new RegExp(`\\b${key}="([^"]*)"`).exec(attributes)?.[1] ?? "");
  // Which version a reader has is unknown here, so each variant stays, with its label.
  if (name === "version")
    return isClosing ? " " : `<small class="version">v${escapeHtml(attributes.replace(/^[= ]+/, ""))}</small> `;
  if (name === "ui-tab")
    return isClosing ? "\n</details>\n\n" : `\n<details open><summary>${value("title")}</summary>\n\n`;
  return isClosing ? "\n</div>\n\n" : `\n<div class="${name === "div" ? value("class") : name}">\n\n`;
}
