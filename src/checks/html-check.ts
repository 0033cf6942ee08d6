import { bodyOf, type PageSource } from "../content/page-source.ts";
import { HtmlEdits, type Tag } from "../render/html-edits.ts";
import {
  ALLOWED_STYLES,
  isAllowedAttribute,
  isAllowedElement,
  isSafeUrl,
  URL_ATTRIBUTES,
} from "../render/html-policy.ts";
import { markdownToHtml } from "../render/markdown.ts";
import { type Fault, warning } from "../storage/problem.ts";
import { literally } from "../storage/values.ts";
import { linesMatching } from "./source-lines.ts";

const FIX = 'Put it in backticks if it is meant as text, or set "trusted_html: true".';

/** What the sanitiser takes out of an untrusted page. */
export function removedHtml(source: PageSource): Fault[] {
  const html = markdownToHtml(bodyOf(source), true);
  const faults: Fault[] = [];
  const edits = new HtmlEdits(html);
  let skippedUpTo = 0;
  for (const element of edits.tags) {
    const isComponent = source.format === "mdx" && /[A-Z]/.test(html.charAt(element.start + 1));
    if (isComponent || element.start < skippedUpTo) continue;
    const isAllowed = isAllowedElement(element.name, (name) => element.attribs[name]);
    // One report is enough for a drawing or a form and all that it holds.
    if (["svg", "math", "form"].includes(element.name)) skippedUpTo = edits.contentEnd(element);
    for (const [what, written] of isAllowed
      ? removedAttributes(element, source)
      : [[`The tag <${element.name}>`, `<${element.name}`]]) {
      const lines = linesMatching(source, new RegExp(`${literally(written ?? "")}(?![\\w-])`, "i"));
      faults.push(...lines.map((line) => warning("html-removed", line, `${what} is removed from the page.`, FIX)));
    }
  }
  return faults;
}

/** What is removed, and the text by which to find it in the source. */
function removedAttributes({ name: tag, attribs }: Tag, { format }: PageSource): string[][] {
  return Object.entries(attribs).flatMap(([name, value]) => {
    if (format === "mdx" && (name === "classname" || value.startsWith("{") || !/^[a-z-]+$/.test(name))) return [];
    if (!isAllowedAttribute(tag, name)) return [[`The attribute "${name}" of <${tag}>`, name]];
    if (URL_ATTRIBUTES.includes(name) && !isSafeUrl(tag, value))
      return [[`The address "${value.slice(0, 40)}"`, value.split(":")[0] ?? ""]];
    const properties =
      name === "style" ? [...value.matchAll(/([\w-]+)\s*:[^;]*/g)].map(([, property = ""]) => property) : [];
    const lost = properties.filter((property) => format === "mdx" || !ALLOWED_STYLES.includes(property.toLowerCase()));
    return lost.map((property) => [`The style "${property}" of <${tag}>`, property]);
  });
}
