import { timingSafeEqual } from "node:crypto";
import type { Page } from "../../content/page.ts";
import { reachesMedia } from "../../editing/media-owner.ts";
import { sourceOf } from "../../editing/save-page.ts";
import { stagedDraft } from "../../editing/staging.ts";
import type { Workspace } from "../../editing/workspace.ts";
import type { Answer } from "../../site/answer.ts";
import { pageAnswer } from "../../site/page-answer.ts";
import { rewriteUrls } from "../../site/rewrite-urls.ts";
import type { Site } from "../../site/site.ts";
import { parseDate } from "../../storage/dates.ts";
import { versionOf } from "../../storage/durable-file.ts";
import { statOf } from "../../storage/paths.ts";
import { formatProblem, ProblemError } from "../../storage/problem.ts";
import { badParameter, notFound, Refusal } from "../../storage/refusal.ts";
import { type Visitor, visitorIn } from "../../variants/visitor.ts";

/**
 * A page with its staged draft, and the site with that page's files in sight. Nothing else that is private is.
 * It takes the draft's token, or an editor who may read the page.
 */
function openPreview(space: Workspace, search: string): { site: Site; page: Page } {
  const { path: file = "", token } = Object.fromEntries(new URLSearchParams(search));
  // The page may have moved since the link was shared.
  const current = token === undefined ? undefined : space.history.fileOfLink(file, token);
  const stored = (current && space.pageOfFile(current)) || space.pageOfFile(file);
  // A token that is not known starts no search for a draft.
  const isWorthReading =
    stored && (token === undefined || current || statOf(space.history.draftFile(stored.source.file)));
  const draft = isWorthReading ? space.history.draft(stored.source.file) : undefined;
  const isAllowed =
    token === undefined
      ? stored && space.editor.can("pages:read") && space.reaches(stored)
      : draft && timingSafeEqual(Buffer.from(versionOf(draft.token)), Buffer.from(versionOf(token)));
  if (!stored || !isAllowed) throw notFound();

  // Two harmless edits of MDX could merge into code that nobody has vetted.
  const shown = stored.source.format === "md" ? stagedDraft(space, stored)?.draft : draft;
  const source =
    shown && shown.text !== shown.baseText ? sourceOf(space, stored.source.file, shown.text) : stored.source;
  if (source.isUnreadable) throw new Refusal(422, "The page cannot be shown until its frontmatter is mended");
  const page = {
    ...stored,
    source,
    title: source.title ?? stored.title,
    template: source.frontmatter.template ?? stored.template,
  };
  // By the saved page, since a staged text could name any file in the site.
  const own = new Set(space.media.of(stored).map(({ entry }) => entry));
  return { page, site: space.site.showing((entry) => own.has(entry)) };
}

/** `at` is a time on the site's clock. With a shared link it would show other pages' variants early, so it is for editors. */
function visitorOf({ site, editor }: Workspace, search: string): Visitor | undefined {
  const [visitor, at] = [visitorIn(search), new URLSearchParams(search).get("at")];
  if (!at) return visitor;
  if (!editor.can("pages:read")) throw new Refusal(403, "Sign in to preview another time");
  const moment = parseDate(at, site.config.system);
  if ("reason" in moment) throw badParameter("at", "a time such as 2030-01-31T09:00");
  return { audience: [], ...visitor, time: moment.time };
}

/** The site with the private files in sight that a request may see. */
export function previewMedia(space: Workspace, search: string): Site {
  if (new URLSearchParams(search).has("path")) return openPreview(space, search).site;
  if (!space.editor.can("media:read")) throw notFound();
  return space.site.showing((entry) => reachesMedia(space, entry));
}

export async function previewAnswer(space: Workspace, search: string): Promise<Answer> {
  const { site, page } = openPreview(space, search);
  const view = site.content.index.viewOf(page.language) ?? site.content.index.view;
  // A public module is shown in its place.
  const shown = (page.isModule && view.byId(page.id) && view.parent(page)) || page;
  const target = { kind: "page", view, page: shown, number: 1 } as const;
  const answer = await pageAnswer(site, target, shown.route || shown.path, "", {
    staged: page,
    visitor: visitorOf(space, search),
  }).catch((error) => {
    const isForEditor = error instanceof ProblemError && space.editor.can("pages:read");
    throw isForEditor ? new Refusal(422, error.problems.map(formatProblem).join("\n")) : error;
  });
  const prefix = `${site.basePath}/content-media/`;
  const throughPreview = (url: string): string => {
    const isPrivate = url.startsWith(prefix) && !space.site.mediaAt(url.slice(site.basePath.length));
    return isPrivate
      ? `${site.basePath}/__preview${url.slice(site.basePath.length).replace(/\?|(?=#)|$/, (mark) => `${search}${mark && "&"}`)}`
      : url;
  };
  return { ...answer, body: rewriteUrls(answer.body.toString(), throughPreview), isVolatile: true };
}
