import { parse, postprocess, preprocess } from "micromark";
import { mapTexts } from "../config/secrets.ts";
import type { PageFormat } from "../content/file-names.ts";
import type { Data } from "../storage/values.ts";
import { partsOf, withParts } from "./page-text.ts";

type Range = [start: number, end: number];

/** A frontmatter value counts as a link if it starts like a path or ends like a file. */
const PATH_LIKE = /^\.{0,2}\/\S*$|^[^:\n]+\.\w{2,5}(\?\S*)?$/;
const TAG = /<[a-z](?:[^<>"']|"[^"]{0,5000}"|'[^']{0,5000}'){0,5000}>/gi;
const ATTRIBUTE = /([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'<>{]+))/dg;
const IN_SOURCE_SET = /(?<=^\s*|,\s*)[^\s,]+/g;
const MDX = { disable: { null: ["codeIndented", "htmlFlow"] } };

/** Passes each link in a page's frontmatter and body, outside code, through `change`. `isBare` is a whole value. */
export function mapLinks(text: string, format: PageFormat, change: (href: string, isBare: boolean) => string): string {
  const parts = partsOf(text, format);
  const body = mapBodyLinks(parts.body, format, (href) => change(href, false));
  // Aliases are old addresses by their nature.
  const frontmatter = mapTexts(parts.frontmatter, (value, keys) =>
    keys.includes("aliases") ? value : mapValueLinks(value, change),
  ) as Data;
  return withParts(text, format, { frontmatter, body });
}

/** A value is a link, or Markdown with links in it. Themes render as Markdown what no blueprint calls so, too. */
export function mapValueLinks(value: string, change: (href: string, isBare: boolean) => string): string {
  const whole = PATH_LIKE.test(value) ? change(value, true) : value;
  return whole === value && /[[<]/.test(value) ? mapBodyLinks(value, "md", (href) => change(href, false)) : whole;
}

function mapBodyLinks(body: string, format: PageFormat, change: (href: string) => string): string {
  return linksIn(body, format).reduceRight((now, [start, end]) => {
    const href = now.slice(start, end).replace(/\\([^\w\s]|_)/g, "$1");
    const changed = change(href);
    return changed === href ? now : now.slice(0, start) + changed + now.slice(end);
  }, body);
}

/** Where the addresses are, in order. marked renders the page, but only micromark tells positions. */
function linksIn(body: string, format: PageFormat): Range[] {
  const parser = parse({ extensions: format === "mdx" ? [MDX] : [] });
  const events = format === "tsx" ? [] : postprocess(parser.document().write(preprocess()(body, undefined, true)));
  const rangesOf = (type: RegExp): Range[] =>
    events.flatMap(([kind, token]): Range[] =>
      kind === "enter" && type.test(token.type) ? [[token.start.offset, token.end.offset]] : [],
    );
  const code = rangesOf(/^code(Fenced|Indented|Text)$/);
  const tags = [...body.matchAll(TAG)].filter(({ index }) => !code.some(([from, to]) => index >= from && index < to));
  return [
    ...rangesOf(/^(resource|definition)DestinationString$/),
    ...tags.flatMap((tag) => linksInTag(tag[0]).map(([start, end]): Range => [tag.index + start, tag.index + end])),
  ].sort(([a], [b]) => a - b);
}

function linksInTag(tag: string): Range[] {
  return [...tag.matchAll(ATTRIBUTE)].flatMap(({ 1: name = "", indices = [] }): Range[] => {
    const [start, end] = indices.slice(2).find(Boolean) ?? [0, 0];
    if (/^(href|src|poster)$/i.test(name)) return [[start, end]];
    const sources = /^srcset$/i.test(name) ? [...tag.slice(start, end).matchAll(IN_SOURCE_SET)] : [];
    return sources.map(({ 0: url, index }) => [start + index, start + index + url.length]);
  });
}
