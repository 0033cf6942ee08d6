import GithubSlugger from "github-slugger";
import type { HtmlEdits, Tag } from "./html-edits.ts";

export interface TocEntry {
  id: string;
  text: string;
  /** 2 for `<h2>`, down to 6. */
  level: number;
}

/** Gives each heading an id as GitHub would, or the one in a closing `{#id}`, and lists those below the first level. */
export function addHeadingIds(edits: HtmlEdits): TocEntry[] {
  const slugger = new GithubSlugger();
  for (const { attribs } of edits.tags) if (attribs.id) slugger.slug(attribs.id, true);

  const toc: TocEntry[] = [];
  for (const heading of edits.tags.filter(isHeading)) {
    const end = edits.contentEnd(heading);
    const [suffix = "", chosen] =
      (edits.html[end - 1] === "}" && / \{#([\w-]+)\}$/.exec(edits.html.slice(heading.end, end))) || [];
    if (suffix) edits.replace(end - suffix.length, end, "");
    const text = edits.textIn(heading).replace(suffix, "").trim();
    const id = heading.attribs.id ?? chosen ?? (slugger.slug(text) || slugger.slug("section"));
    if (!heading.attribs.id) edits.setAttributes(heading, { id });
    const level = Number(heading.name[1]);
    // The footnotes have a heading for screen readers only.
    if (level > 1 && id !== "footnote-label") toc.push({ id, text, level });
  }
  return toc;
}

function isHeading({ name }: Tag): boolean {
  return name.length === 2 && /^h[1-6]$/.test(name);
}
