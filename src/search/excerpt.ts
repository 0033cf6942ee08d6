// This file also runs in the browser, for the search of a static build.
import { type Token, tokensOf } from "./tokens.ts";

const LEAD = 60;
const LENGTH = 200;

export interface Excerpt {
  /** Plain text. */
  excerpt: string;
  /** The same as HTML, escaped, with `<mark>` around the matches. */
  highlight: string;
}

/** The passage around the first of the terms in a text, or its opening if none is there. */
export function excerptAround(text: string, terms: readonly string[]): Excerpt {
  const matches: Token[] = [];
  for (const token of tokensOf(text)) {
    if (matches[0] && token.start > matches[0].start + LENGTH) break;
    if (terms.includes(token.term)) matches.push(token);
  }
  const first = matches[0]?.start ?? 0;
  const start = first <= LEAD ? 0 : boundary(text, first - LEAD, first);
  const end = start + LENGTH >= text.length ? text.length : boundary(text, start + LENGTH, start + LENGTH + 20);

  let highlight = "";
  let done = start;
  for (const match of matches.filter((token) => token.end <= end)) {
    // The pairs of a script without spaces overlap.
    const from = Math.max(match.start, done);
    highlight += `${escapeText(text.slice(done, from))}<mark>${escapeText(text.slice(from, match.end))}</mark>`;
    done = match.end;
  }
  highlight = (highlight + escapeText(text.slice(done, end))).replaceAll("</mark><mark>", "");
  const frame = (middle: string): string => `${start > 0 ? "…" : ""}${middle.trim()}${end < text.length ? "…" : ""}`;
  return { excerpt: frame(text.slice(start, end)), highlight: frame(highlight) };
}

/** The next space before `latest`, else the nearest place that does not split a character. */
function boundary(text: string, from: number, latest: number): number {
  const space = text.slice(from, latest).indexOf(" ");
  if (space !== -1) return from + space;
  return /[\udc00-\udfff]/.test(text.charAt(from)) ? from + 1 : from;
}

function escapeText(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll('"', "&quot;");
}
