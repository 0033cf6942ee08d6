import path from "node:path";
import { mapTexts } from "../config/secrets.ts";
import { LINK } from "../content/backlinks.ts";
import { type LinkTarget, MEDIA_PREFIX, splitLink } from "../content/links.ts";
import type { Page } from "../content/page.ts";
import { splitFences } from "../content/plain-text.ts";
import { pathOf, resolveSegments, segmentsOf } from "../content/routes.ts";
import { mediaRoute } from "../media/media-library.ts";
import { splitPath } from "../storage/paths.ts";
import { decodeText } from "../storage/text-file.ts";
import type { Data } from "../storage/values.ts";
import { partsOf, withParts } from "./page-text.ts";
import { readPageFile, writePage } from "./save-page.ts";
import type { Workspace } from "./workspace.ts";

/** Old and new paths in the content folder, in the order in which they are moved. */
export type Renames = Array<[from: string, to: string]>;

/** A frontmatter value counts as a link if it starts like a path or ends like a file. */
const PATH_LIKE = /^\.{0,2}\/\S*$|^[^:\n]+\.\w{2,5}(\?\S*)?$/;

export function afterRenames(file: string, renames: Renames): string {
  return renames.reduce(
    (now, [from, to]) => (`${now}/`.startsWith(`${from}/`) ? to + now.slice(from.length) : now),
    file,
  );
}

/** Passes each link in a page's frontmatter and body, outside code, through `change`. */
export function mapLinks(
  text: string,
  format: Page["source"]["format"],
  change: (href: string, isInFrontmatter: boolean) => string,
): string {
  const parts = partsOf(text, format);
  const inProse = (prose: string): string =>
    prose.replace(new RegExp(`\`[^\`\\n]*\`|${LINK.source}`, "gm"), (match, ...groups) => {
      const href: string | undefined = groups.slice(0, 4).find(Boolean);
      const at = href === undefined ? -1 : match.lastIndexOf(href);
      return href === undefined ? match : match.slice(0, at) + change(href, false) + match.slice(at + href.length);
    });
  const body = splitFences(parts.body)
    .map((run) => (run.isCode ? run.text : inProse(run.text)))
    .join("");
  // Aliases are old addresses by their nature.
  const frontmatter = mapTexts(parts.frontmatter, (value, keys) =>
    PATH_LIKE.test(value) && !keys.includes("aliases") ? change(value, true) : value,
  ) as Data;
  return withParts(text, format, { frontmatter, body });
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

/** The pages that may link to some files: those that have one of the names, and those that are among the files. */
export function candidatesFor(space: Workspace, files: string[], names: string[]): Page[] {
  const spellings = [...new Set(names.flatMap((name) => [name, encodeURI(name.toWellFormed())]))].map((name) =>
    name.toLowerCase(),
  );
  const isInside = ({ source }: Page): boolean => files.some((file) => `${source.file}/`.startsWith(`${file}/`));
  const isNamedIn = ({ source }: Page): boolean => {
    const text = source.text.toLowerCase();
    return spellings.some((name) => text.includes(name));
  };
  return space.pages.filter((page) => !page.source.isUnreadable && (isInside(page) || isNamedIn(page)));
}

/**
 * Notes where the links of some pages lead. The function that it gives is for after the renames: it rewrites
 * each link that no longer leads to the same place, and leaves the others as they were written.
 */
export function prepareRelink(space: Workspace, pages: Page[]): (renames: Renames) => Promise<void> {
  const { links } = space;
  const noted = pages.map((page) => {
    const targets = new Map<string, { file: string; language: string | undefined; isExact: boolean }>();
    mapLinks(page.source.text, page.source.format, (href) => {
      const target = links.resolve(page, href);
      if (target)
        targets.set(href, {
          file: fileOf(target),
          language: target.page?.language,
          isExact: isExact(page, href, target),
        });
      return href;
    });
    return { page, targets };
  });

  return async (renames) => {
    const now = space.links;
    for (const { page: old, targets } of noted) {
      const file = afterRenames(old.source.file, renames);
      const page = space.pageOfFile(file);
      if (!page) continue;
      const bytes = readPageFile(space, file);
      const text = mapLinks(decodeText(bytes), page.source.format, (href, isInFrontmatter) => {
        const was = targets.get(href);
        const wanted = was && afterRenames(was.file, renames);
        const found = now.resolve(page, href);
        if (!was || !wanted || (found && fileOf(found) === wanted && (!was.isExact || isExact(page, href, found))))
          return href;
        const { path: written, query, fragment } = splitLink(href);
        const target = was.language === undefined ? undefined : space.pageOfFile(wanted);
        const hasPrefix = was.language !== undefined && `${written}/`.startsWith(`/${was.language.toLowerCase()}/`);
        const route = target && (hasPrefix ? target.route : (space.views[0]?.byId(target.id) ?? target).path);
        const isByFile = !route || /\.(mdx?|markdown|tsx)$/i.test(written);
        const relative = path.posix.relative(`/${splitPath(file)[0]}`, `/${wanted}`);
        const byFile =
          written.startsWith("/") && !target
            ? mediaRoute({ file: wanted })
            : isInFrontmatter
              ? relative
              : escapePath(relative);
        return (isByFile ? byFile : route) + query + fragment;
      });
      await writePage(space, file, bytes, text);
    }
  };
}

function escapePath(file: string): string {
  return file.includes("/") || !file.includes(":")
    ? mediaRoute({ file }).slice(MEDIA_PREFIX.length + 1)
    : `./${encodeURIComponent(file)}`;
}
