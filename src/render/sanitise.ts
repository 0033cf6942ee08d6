import type sanitizeHtml from "sanitize-html";
import { lazyRequire } from "../storage/lazy-require.ts";
import { ALLOWED_ATTRIBUTES, ALLOWED_STYLES, ALLOWED_TAGS, isAllowedElement } from "./html-policy.ts";

const DROPPED_WITH_CONTENT = "script style textarea option xmp noscript noembed noframes template title svg math".split(
  " ",
);
/** Tags that, left open, would take the rest of the page with them. */
const SWALLOWING = new RegExp(`<(iframe|plaintext|${DROPPED_WITH_CONTENT.join("|")})(?=[\\s/>])`, "gi");

const OPTIONS: sanitizeHtml.IOptions = {
  allowedTags: ALLOWED_TAGS,
  allowedAttributes: ALLOWED_ATTRIBUTES,
  allowedStyles: { "*": Object.fromEntries(ALLOWED_STYLES.map((name) => [name, [/^(?!.*url)[\w\s#%.,()/+-]*$/i]])) },
  allowedSchemes: ["http", "https", "ftp", "mailto", "tel", "sms", "geo", "irc", "magnet", "xmpp"],
  allowedSchemesByTag: { img: ["http", "https", "data"], iframe: ["https"] },
  nonTextTags: DROPPED_WITH_CONTENT,
  selfClosing: ["br", "col", "hr", "img", "input", "source", "track", "wbr"],
  exclusiveFilter: ({ tag, attribs }) => !isAllowedElement(tag, (name) => attribs[name]),
  // Browsers do not parse what stands inside an iframe, and never show it.
  textFilter: (text, tag) => (tag === "iframe" ? "" : text),
};

const library = lazyRequire<typeof sanitizeHtml>("sanitize-html");

/** Removes scripts, handlers and unsafe URLs. */
export function sanitise(html: string): string {
  const lower = html.toLowerCase();
  const lastClosing = new Map<string, number>();
  const escapeIfOpen = (tag: string, name: string, at: number): string => {
    const closing = lastClosing.get(name) ?? lower.lastIndexOf(`</${name.toLowerCase()}`);
    lastClosing.set(name, closing);
    return closing > at ? tag : `&lt;${name}`;
  };
  return library()(html.replace(SWALLOWING, escapeIfOpen), OPTIONS);
}
