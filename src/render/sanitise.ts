import { createRequire } from "node:module";
import type sanitizeHtml from "sanitize-html";
import { ALLOWED_ATTRIBUTES, ALLOWED_STYLES, ALLOWED_TAGS, isAllowedElement } from "./html-policy.ts";

const OPTIONS: sanitizeHtml.IOptions = {
  allowedTags: ALLOWED_TAGS,
  allowedAttributes: ALLOWED_ATTRIBUTES,
  allowedStyles: { "*": Object.fromEntries(ALLOWED_STYLES.map((name) => [name, [/^(?!.*url)[\w\s#%.,()/+-]*$/i]])) },
  allowedSchemes: ["http", "https", "ftp", "mailto", "tel", "sms", "geo", "irc", "magnet", "xmpp"],
  allowedSchemesByTag: { img: ["http", "https", "data"], iframe: ["https"] },
  nonTextTags: [
    "script",
    "style",
    "textarea",
    "option",
    "xmp",
    "noscript",
    "noembed",
    "noframes",
    "template",
    "title",
    "svg",
    "math",
  ],
  selfClosing: ["br", "col", "hr", "img", "input", "source", "track", "wbr"],
  exclusiveFilter: ({ tag, attribs }) => !isAllowedElement(tag, (name) => attribs[name]),
  // Browsers do not parse what stands inside an iframe, and never show it.
  textFilter: (text, tag) => (tag === "iframe" ? "" : text),
};

let library: typeof sanitizeHtml | undefined;

/** Removes scripts, handlers and unsafe URLs. The library is loaded by the first page that has raw HTML. */
export function sanitise(html: string): string {
  library ??= createRequire(import.meta.url)("sanitize-html") as typeof sanitizeHtml;
  return library(html, OPTIONS);
}
