import { z } from "zod";
import { type Page, sourcePathOf } from "../content/page.ts";
import type { PageSource } from "../content/page-source.ts";
import { partsOf } from "../editing/page-text.ts";
import { Overlap, readPageFile, sourceOf } from "../editing/save-page.ts";
import type { Workspace } from "../editing/workspace.ts";
import { formatProblem } from "../storage/problem.ts";
import { Refusal } from "../storage/refusal.ts";
import { decodeText } from "../storage/text-file.ts";
import { values } from "./operation.ts";

export const status = z.enum(["draft", "in_review", "published", "archived"]);
export const state = z.enum(["public", "draft", "scheduled", "expired", "hidden", "unreadable"]);

export const pageSummary = z.object({
  route: z.string().describe("For a module, its path below its parent"),
  sourcePath: z.string(),
  title: z.string(),
  template: z.string(),
  format: z.enum(["md", "mdx", "tsx"]),
  language: z.string(),
  date: z.string().nullable(),
  order: z.number().nullable(),
  isModule: z.boolean(),
  status: status.describe("Its step in the workflow"),
  state: state.describe("Whether visitors see it now, and if not, why"),
});

export const pageDetail = pageSummary.extend({
  version: z.string(),
  frontmatter: values,
  body: z.string(),
  raw: z.string().describe("The whole file"),
  problems: z.array(z.string()),
  languages: z.array(z.string()),
  hasStagedDraft: z.boolean(),
});

export const savedPage = pageDetail.extend({
  merged: z.boolean().describe("True if the edit was merged with another"),
});

export function statusOf({ publication, frontmatter }: PageSource): z.output<typeof status> {
  const written = frontmatter.status?.toLowerCase();
  if (!publication.isWithheld) return "published";
  return written === "in_review" || written === "archived" ? written : "draft";
}

export function summaryOf(page: Page): z.output<typeof pageSummary> {
  const { title, template, language, isModule, source } = page;
  const place = { route: page.route || page.path, sourcePath: sourcePathOf(page), order: page.order ?? null, isModule };
  return {
    ...place,
    title,
    template,
    format: source.format,
    language,
    date: source.frontmatter.date ?? null,
    status: statusOf(source),
    state: page.state,
  };
}

/** Reads the file itself, which may be a moment ahead of the index. */
export async function detailOf(space: Workspace, page: Page): Promise<z.output<typeof pageDetail>> {
  const { file, format, name } = page.source;
  const bytes = readPageFile(space, file);
  const raw = decodeText(bytes);
  const source = raw === page.source.text ? page.source : sourceOf(space, file, raw);
  return {
    ...summaryOf({ ...page, source, title: source.title ?? page.title }),
    ...(source.isUnreadable ? { frontmatter: {}, body: raw } : partsOf(raw, format)),
    version: await space.history.remember(bytes),
    raw,
    problems: source.problems.map(formatProblem),
    languages: (page.folder.sources.get(name.text) ?? []).map(
      ({ language }) => language ?? space.viewOf(undefined).language,
    ),
    hasStagedDraft: space.history.draft(file) !== undefined,
  };
}

/** Runs an edit. If it overlaps with another, the refusal carries what is there now. */
export async function orConflict<T>(edit: Promise<T>, current: () => Promise<object>): Promise<T> {
  try {
    return await edit;
  } catch (error) {
    if (!(error instanceof Overlap)) throw error;
    throw new Refusal(409, error.message, { details: { overlaps: error.overlaps, current: await current() } });
  }
}

/** The page after an edit, which may have changed its route. */
export function afterEdit(space: Workspace, page: Page): Page {
  return space.pageOfFile(page.source.file) ?? page;
}
