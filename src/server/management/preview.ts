import { timingSafeEqual } from "node:crypto";
import { refersTo } from "../../content/file-references.ts";
import type { Page } from "../../content/page.ts";
import { sourceOf } from "../../editing/save-page.ts";
import type { Workspace } from "../../editing/workspace.ts";
import type { Answer } from "../../site/answer.ts";
import { pageAnswer } from "../../site/page-answer.ts";
import { rewriteUrls } from "../../site/rewrite-urls.ts";
import type { Site } from "../../site/site.ts";
import { versionOf } from "../../storage/durable-file.ts";
import { notFound } from "../../storage/refusal.ts";

/** A staged draft in its page's place, and the site with that page's files in sight. Nothing else that is private is. */
export function openPreview(space: Workspace, search: string): { site: Site; page: Page } {
  const { path: file = "", token = "" } = Object.fromEntries(new URLSearchParams(search));
  const isToken = (wanted: string): boolean =>
    timingSafeEqual(Buffer.from(versionOf(wanted)), Buffer.from(versionOf(token)));
  const stored = space.pageOfFile(file);
  const draft = stored && space.history.draft(stored.source.file);
  if (!stored || !draft || !isToken(draft.token)) throw notFound();

  const source = sourceOf(space, stored.source.file, draft.text);
  const page = {
    ...stored,
    source,
    title: source.title ?? stored.title,
    template: source.frontmatter.template ?? stored.template,
  };
  // By the saved page, since a staged text could name any file in the site.
  const own = new Set(space.media.of(stored).map(({ entry }) => entry));
  return {
    page,
    site: space.site.showing(
      (entry) => own.has(entry) || (!page.ownsFolder && entry.folder === page.folder && refersTo(source, entry)),
    ),
  };
}

export async function previewAnswer(space: Workspace, search: string): Promise<Answer> {
  const { site, page } = openPreview(space, search);
  const view = site.content.index.viewOf(page.language) ?? site.content.index.view;
  const answer = await pageAnswer(site, { kind: "page", view, page, number: 1 }, page.route || page.path, "");
  const prefix = `${site.basePath}/content-media/`;
  const throughPreview = (url: string): string => {
    const isPrivate = url.startsWith(prefix) && !space.site.mediaAt(url.slice(site.basePath.length));
    return isPrivate
      ? `${site.basePath}/__preview${url.slice(site.basePath.length).replace(/\?|(?=#)|$/, (mark) => `${search}${mark && "&"}`)}`
      : url;
  };
  return { ...answer, body: rewriteUrls(answer.body.toString(), throughPreview), isVolatile: true };
}
