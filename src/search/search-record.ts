import type { PageFormat } from "../content/file-names.ts";
import type { Page } from "../content/page.ts";
import { bodyOf } from "../content/page-source.ts";
import { plainText } from "../content/plain-text.ts";
import type { PublicView } from "../content/public-view.ts";

/** A page as the search sees it. Its bodies are still Markdown, so that stripping them is the worker's work. */
export interface SearchRecord {
  id: string;
  title: string;
  keywords: string;
  /** The page's own, then those of its modules. */
  bodies: Array<{ text: string; format: PageFormat }>;
  template: string;
  /** `YYYY-MM-DD` */
  day: string | undefined;
  taxonomy: Record<string, string[]> | undefined;
}

export function recordOf(view: PublicView, page: Page): SearchRecord {
  const { taxonomy, description, summary, date } = page.source.frontmatter;
  const modules = view.modules(page);
  const keywords = [
    ...Object.values(taxonomy ?? {}).flat(),
    description,
    summary,
    ...modules.map(({ source }) => source.title),
  ];
  return {
    id: page.id,
    title: page.title,
    keywords: keywords.filter(Boolean).join(" "),
    bodies: [page, ...modules].map(({ source }) => ({ text: bodyOf(source), format: source.format })),
    template: page.template,
    day: date?.slice(0, 10),
    taxonomy,
  };
}

export function textOf({ bodies }: SearchRecord): string {
  return bodies
    .map(({ text, format }) => plainText(text, format))
    .join(" ")
    .trim();
}
