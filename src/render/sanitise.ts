import type sanitizeHtml from "sanitize-html";
import { lazyRequire } from "../storage/lazy-require.ts";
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

const library = lazyRequire<typeof sanitizeHtml>("sanitize-html");

/** Removes scripts, handlers and unsafe URLs. */
export function sanitise(html: string): string {
  return library()(html, OPTIONS);
}
