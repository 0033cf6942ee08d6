import { Marked, type MarkedExtension } from "marked";
import footnotes from "marked-footnote";
import { expandShortcodes, gravNotices } from "./grav-syntax.ts";
import { shortcuts } from "./marked-shortcuts.ts";
import { sanitise } from "./sanitise.ts";

const quick = new Marked(shortcuts, gravNotices);
const thorough = new Marked(gravNotices);

/** GitHub-flavoured Markdown as HTML. Links, headings and code are left for `finishHtml`. */
export function markdownToHtml(markdown: string, isTrusted: boolean, extensions: MarkedExtension[] = []): string {
  // On many Mac keyboards `#` needs Option, which turns the space after it into a no-break space.
  const text = expandShortcodes(markdown.includes("#\u00a0") ? markdown.replace(/^(#{1,6})\u00a0/gm, "$1 ") : markdown);
  // The footnote extension keeps state from one text to the next, and slows every text down.
  const extra = text.includes("[^") ? [footnotes(), ...extensions] : extensions;
  const marked = extra.length > 0 ? new Marked(gravNotices, ...extra) : text.includes("@") ? thorough : quick;
  const html = marked.parse(text, { async: false });
  // Without a `<` there is no raw HTML, and everything that marked writes itself is escaped. A plugin may be less careful.
  return isTrusted || (!text.includes("<") && extensions.length === 0) ? html : sanitise(html);
}
