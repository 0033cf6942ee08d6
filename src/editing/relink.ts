import path from "node:path";
import { type Links, type LinkTarget, MEDIA_PREFIX, splitLink } from "../content/links.ts";
import type { Page } from "../content/page.ts";
import type { PageSource } from "../content/page-source.ts";
import { pathOf, resolveSegments, segmentsOf } from "../content/routes.ts";
import { mediaRoute } from "../media/media-library.ts";
import { splitPath } from "../storage/paths.ts";
import { decodeText } from "../storage/text-file.ts";
import { mapLinks } from "./map-links.ts";
import { readPageFile, sourceOf, writePage } from "./save-page.ts";
import type { Workspace } from "./workspace.ts";

/** Old and new paths in the content folder, in the order in which they are moved. */
export type Renames = Array<[from: string, to: string]>;

/** Where a link led before the renames. */
interface Noted {
  file: string;
  language: string | undefined;
  isExact: boolean;
}

export function afterRenames(file: string, renames: Renames): string {
  return renames.reduce(
    (now, [from, to]) => (`${now}/`.startsWith(`${from}/`) ? to + now.slice(from.length) : now),
    file,
  );
}

const fileOf = ({ page, entry }: LinkTarget): string => (page ? page.source.file : entry.file);

/** Dune forgives a wrong number or an old slug in a link. GitHub and other readers of the file do not. */
function isExact({ folder }: Page, href: string, target: LinkTarget): boolean {
  const written = splitLink(href).path;
  const named = pathOf(
    resolveSegments(written.startsWith("/") ? [] : segmentsOf(folder.path), segmentsOf(written)) ?? [],
  );
  return [`/${fileOf(target)}`, target.page?.path].some((right) => right && pathOf(segmentsOf(right)) === named);
}

/** A page's file, and its staged draft if it has one. */
export function sourcesOf(space: Workspace, { source }: Page): PageSource[] {
  const draft = space.history.draft(source.file);
  return draft ? [source, sourceOf(space, source.file, draft.text)] : [source];
}

/** The pages that may link to some files: those that have one of the names, and those that are among the files. */
export function candidatesFor(space: Workspace, files: string[], names: string[]): Page[] {
  const spellings = [...new Set(names.flatMap((name) => [name, encodeURI(name.toWellFormed())]))].map((name) =>
    name.toLowerCase(),
  );
  const staged = new Set(space.history.filesWith("draft"));
  const isInside = ({ source }: Page): boolean => files.some((file) => `${source.file}/`.startsWith(`${file}/`));
  const isNamedIn = ({ source }: Page): boolean => {
    const text = (source.text + (staged.has(source.file) ? space.history.draft(source.file)?.text : "")).toLowerCase();
    return spellings.some((name) => text.includes(name));
  };
  return space.pages.filter((page) => !page.source.isUnreadable && (isInside(page) || isNamedIn(page)));
}

/**
 * Notes where the links of some pages and of their staged drafts lead. The function that it gives is for after the
 * renames: it rewrites each link that no longer leads to the same place, and leaves the others as they were written.
 */
export function prepareRelink(space: Workspace, pages: Page[]): (renames: Renames) => Promise<void> {
  const relink = noteLinks(space, pages);
  return (renames) => relink((file) => afterRenames(file, renames));
}

/**
 * The same for pages that are about to be copied; `copies` has the new path of each file. Only the copies are
 * rewritten, and a link of theirs may lead to an original as well as to its copy.
 */
export function prepareCopies(space: Workspace, pages: Page[], copies: Map<string, string>): () => Promise<void> {
  const relink = noteLinks(space, pages);
  return () => relink((file) => copies.get(file) ?? file, true);
}

function noteLinks(
  space: Workspace,
  pages: Page[],
): (placeOf: (file: string) => string, originalsStay?: boolean) => Promise<void> {
  const { links } = space;
  const noted = pages.map((page) => ({ old: page, targets: targetsOf(space, links, page) }));

  return async (placeOf, originalsStay) => {
    const now = space.links;
    for (const { old, targets } of noted) {
      const file = placeOf(old.source.file);
      const page = space.pageOfFile(file);
      if (!page || targets.size === 0) continue;
      const follow = (href: string, isBare: boolean): string => {
        const was = targets.get(href);
        if (!was) return href;
        const wanted = { ...was, file: placeOf(was.file) };
        const found = now.resolve(page, href);
        const isRight =
          found &&
          (fileOf(found) === wanted.file || (originalsStay && fileOf(found) === was.file)) &&
          (!was.isExact || isExact(page, href, found));
        return isRight ? href : linkTo(space, wanted, file, href, isBare);
      };
      const relinked = (text: string): string =>
        sourceOf(space, file, text).isUnreadable ? text : mapLinks(text, page.source.format, follow);

      const bytes = readPageFile(space, file);
      await writePage(space, file, bytes, relinked(decodeText(bytes)));
      const draft = space.history.draft(file);
      if (!draft) continue;
      const texts = { text: relinked(draft.text), baseText: relinked(draft.baseText) };
      await space.history.keepDraft(space.transaction, file, { ...draft, ...texts });
    }
  };
}

function targetsOf(space: Workspace, links: Links, page: Page): Map<string, Noted> {
  const targets = new Map<string, Noted>();
  for (const { text, format } of sourcesOf(space, page)) {
    mapLinks(text, format, (href) => {
      const target = links.resolve(page, href);
      if (target)
        targets.set(href, {
          file: fileOf(target),
          language: target.page?.language,
          isExact: isExact(page, href, target),
        });
      return href;
    });
  }
  return targets;
}

/** A link from a file to a target, in the manner of `href`: by route, by relative path or by URL. */
function linkTo(space: Workspace, wanted: Noted, from: string, href: string, isBare: boolean): string {
  const { path: written, query, fragment } = splitLink(href);
  const target = wanted.language === undefined ? undefined : space.pageOfFile(wanted.file);
  if (target && !/\.(mdx?|markdown|tsx)$/i.test(written)) {
    const hasPrefix = `${written}/`.startsWith(`/${wanted.language?.toLowerCase()}/`);
    const route = hasPrefix ? target.route : space.pathOf(target);
    if (route) return route + query + fragment;
  }
  if (written.startsWith("/") && !target) return mediaRoute(wanted) + query + fragment;
  const relative = path.posix.relative(`/${splitPath(from)[0]}`, `/${wanted.file}`);
  return (isBare ? relative : escapePath(relative)) + query + fragment;
}

function escapePath(file: string): string {
  return file.includes("/") || !file.includes(":")
    ? mediaRoute({ file }).slice(MEDIA_PREFIX.length + 1)
    : `./${encodeURIComponent(file)}`;
}
