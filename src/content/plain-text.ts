import { decodeHTML } from "entities/decode";
import { VARIANTS_KEY } from "../variants/variants.ts";
import type { PageFormat } from "./file-names.ts";
import { tsxFrontmatterPlace } from "./tsx-frontmatter.ts";

// Text for excerpts and search, without the cost of rendering. Every pattern is bounded or cannot backtrack far.

const FENCE = /^[ \t]{0,8}(`{3,}|~{3,}|\[prism\b|\[\/prism\])/;
const SUMMARY_MARKER = /^(?:<!--\s*more\s*-->|\{\/\*\s*more\s*\*\/\})[ \t]*$/i;

/** Splits a body into runs of lines that are either fenced code or not. */
export function splitFences(body: string): Array<{ text: string; isCode: boolean }> {
  if (!body.includes("```") && !body.includes("~~~") && !body.includes("[prism"))
    return [{ text: body, isCode: false }];
  const runs = [{ text: "", isCode: false }];
  let closer: string | undefined;
  for (const line of body.split(/(?<=\n)/)) {
    const fence = FENCE.exec(line)?.[1];
    const opens =
      closer === undefined && fence !== undefined && !line.includes("[/prism]") && !/^\s*`+[^`]+`/.test(line);
    if (opens) runs.push({ text: "", isCode: true });
    const run = runs.at(-1);
    if (run) run.text += line;
    if (opens) {
      closer = fence === "[prism" ? "[/prism]" : fence;
    } else if (closer !== undefined && line.trim().startsWith(closer) && /^(`+|~+|\[\/prism\])$/.test(line.trim())) {
      closer = undefined;
      runs.push({ text: "", isCode: false });
    }
  }
  return runs;
}

/** The body on either side of `<!--more-->`, or of a lone `===` after a blank line. */
export function splitSummary(body: string): [summary: string, rest: string] | undefined {
  if (!body.includes("<!--") && !body.includes("===") && !body.includes("{/*")) return undefined;
  let offset = 0;
  for (const { text, isCode } of splitFences(body)) {
    let previous = "";
    for (const line of isCode ? [] : text.split("\n")) {
      const isRule = line.trimEnd() === "===" && previous.trim() === "";
      if (isRule || SUMMARY_MARKER.test(line)) return [body.slice(0, offset), body.slice(offset + line.length)];
      const inline = line.includes("`") ? null : /<!--\s*more\s*-->/i.exec(line);
      if (inline) return [body.slice(0, offset + inline.index), body.slice(offset + inline.index + inline[0].length)];
      previous = line;
      offset += line.length + 1;
    }
    offset += isCode ? text.length : -1;
  }
  return undefined;
}

/** Markup in a TSX page's frontmatter would pass for its text, and so would that of variants that nobody may see yet. */
function withoutVariants(code: string): string {
  const place = code.includes(VARIANTS_KEY) ? tsxFrontmatterPlace(code) : undefined;
  return place ? code.slice(0, place.start) + code.slice(place.end) : code;
}

/** The words that a reader of the rendered body would see. */
export function plainText(body: string, format: PageFormat): string {
  if (format === "tsx")
    return squeeze(
      [...withoutVariants(body).matchAll(/>([^<>{}=;|]+)(?=<[/a-z])/gi)].map(([, text]) => text).join(" "),
    );
  const runs = splitFences(body).map(({ text, isCode }) =>
    isCode ? text.replace(/^[ \t]{0,8}(?:```|~~~|\[\/?prism).*$/gm, "") : stripMarkup(text, format),
  );
  return squeeze(runs.join(" "));
}

/** The opening of a body as plain text, without headings, code and tables. */
export function openingText(body: string, format: PageFormat): string {
  if (format === "tsx") return plainText(body, format);
  const prose = splitFences(body).filter(({ isCode }) => !isCode);
  const text = prose.map((run) => run.text).join("\n\n");
  return plainText(text.replace(/^ {0,3}(?:#{1,6}[ \t]|\|).*$|^.+\n=+[ \t]*$/gm, ""), format);
}

export function firstHeading(body: string): string | undefined {
  for (const { text, isCode } of splitFences(body)) {
    const match = isCode
      ? null
      : /^ {0,3}#{1,6}[ \t]+(\S.{0,500})$|^(\S.{0,500})\n=+[ \t]*$/m.exec(withoutHidden(text));
    const heading = match && plainText((match[1] ?? match[2] ?? "").replace(/ #+\s*$| \{#[\w-]+\}$/, ""), "md");
    if (heading) return heading;
  }
  return undefined;
}

/** Cuts at a word. The suffix counts towards the length. */
export function truncate(text: string | null | undefined, length: number, suffix = "…"): string {
  if (!text || text.length <= length) return text ?? "";
  const room = Math.max(length - suffix.length, 0);
  const space = text.lastIndexOf(" ", room);
  const kept = space > 0 ? text.slice(0, space) : text.slice(0, room).replace(/[\ud800-\udbff]$/, "");
  return kept.trimEnd() + suffix.slice(0, length);
}

function withoutHidden(text: string): string {
  if (!text.includes("<")) return text;
  return text.replace(/<!--[\s\S]*?(?:-->|$)|<(script|style)\b[\s\S]*?(?:<\/\1>|$)/gi, " ");
}

/** What a text must contain for a pattern to be worth running, the pattern, and what replaces it. */
const MARKUP: Array<[signs: string[], pattern: RegExp, replacement: string]> = [
  [["\n"], /\n(?: {0,3}\[[^\]^\n]{1,200}\]:[ \t].*|[ \t]{0,8}[-=*_|:][-=*_|: \t]{2,}(?=\n))/g, "\n"],
  [["\n"], /\n[ \t]{0,8}(?:>[ \t]?){0,8}(?:#{1,6} |[-*+] (?:\[[ x]\] )?|\d{1,4}[.)] |!{1,4} |\[![A-Z]{3,9}\])?/g, "\n"],
  [["![", "[^"], /!\[[^\][\n]{0,500}\]\([^()\n]{0,1000}\)|\[\^[^\][\s]{1,50}\]:?/g, ""],
  [
    ["[/", "[div", "[ui-", "[version", "{% ", "|"],
    /\[\/?(?:div|ui-[a-z-]+|version|prism)\b[^\][\n]{0,200}\](?!\()|\{% (?:end)?verbatim %\}|\|/g,
    " ",
  ],
  [["["], /\[([^\][]{0,500})\](?:\((?:[^()\n]|\([^()\n]{0,200}\)){0,1000}\)|\[[^\][\n]{0,200}\])/g, "$1"],
  [["<"], /<(https?:[^\s<>]{1,1000})>|<\/?(?:a|b|i|em|strong|code|kbd|mark|span|sub|sup)\b[^<>]{0,1000}>/gi, "$1"],
  [["<"], /<\/?[a-z][^<>]{0,1000}>/gi, " "],
];

/** An escape gives its character. A mark goes, unless it stands alone or is an underscore inside a word. */
function withoutEmphasis(mark: string, at: number, text: string): string {
  if (mark[0] === "\\") return mark.slice(1);
  const neighbours = text.charAt(at - 1) + text.charAt(at + mark.length);
  return /^\s\s$/.test(neighbours) || (mark[0] === "_" && /^[\p{L}\d]{2}$/u.test(neighbours)) ? mark : "";
}

function stripMarkup(markdown: string, format: PageFormat): string {
  // Code spans are set aside first: what they hold is text, whatever it looks like.
  const spans: string[] = [];
  let text = markdown.replace(
    /(`{1,2})([^`\n]{1,500})\1/g,
    (_span, _ticks, code) => `\uE000${spans.push(code) - 1}\uE001`,
  );
  if (format === "mdx") text = text.replace(/^(?:import|export)\s.*(?:\n.+)*/gm, "").replace(/\{[^{}]{0,2000}\}/g, " ");
  // Patterns that start with a character, here the line break, are many times faster than those with `^`.
  text = `\n${withoutHidden(text)}\n`;
  for (const [signs, pattern, replacement] of MARKUP) {
    if (signs.some((sign) => text.includes(sign))) text = text.replace(pattern, replacement);
  }
  text = text.replace(/\\[!-/:-@[-`{-~]|\*{1,3}|~~|_{1,2}/g, withoutEmphasis);
  if (text.includes("&")) text = decodeHTML(text);
  return text.replace(/\uE000(\d+)\uE001/g, (_mark, index) => spans[Number(index)] ?? "");
}

function squeeze(text: string): string {
  return text.replace(/[^\S ]\s*| \s+/g, " ").trim();
}
