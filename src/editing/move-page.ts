import { parseName } from "../content/file-names.ts";
import type { Page } from "../content/page.ts";
import { innerPath } from "../content/public-view.ts";
import { joinPath, splitPath, statOf } from "../storage/paths.ts";
import { invalid, Refusal } from "../storage/refusal.ts";
import { decodeText } from "../storage/text-file.ts";
import { followRoutes, idAfter } from "./follow-routes.ts";
import { filesHiddenBy } from "./media-owner.ts";
import {
  checkSlug,
  descendantsOf,
  entriesOf,
  isSlugTaken,
  nameOf,
  nextNumber,
  numbered,
  type Place,
  pagesIn,
  placeBelow,
  placeOf,
  requireReach,
} from "./page-names.ts";
import { partsOf, patched, withParts } from "./page-text.ts";
import type { Renames } from "./relink.ts";
import { renameAll } from "./rename.ts";
import { blueprintFaults, checkBlueprint, readPageFile, writePage } from "./save-page.ts";
import type { Workspace } from "./workspace.ts";

export interface Move {
  parent?: string | undefined;
  slug?: string | undefined;
  before?: string | undefined;
  after?: string | undefined;
}

const MAX_RENUMBERED = 500;

/** Moves, renames or reorders a page in all its languages. Links follow, and a public route leaves a redirect. */
export async function movePage(space: Workspace, given: Page, move: Move): Promise<Page> {
  const page = space.views[0]?.byId(given.id) ?? given;
  const neighbour = move.before ?? move.after;
  const beside = neighbour === undefined ? undefined : space.find(neighbour);
  if (neighbour !== undefined && (!beside || beside.id === page.id))
    throw invalid({ [move.before ? "before" : "after"]: "must be the route of another page" });
  const place = move.parent === undefined ? placeOf(space, beside ?? page) : placeBelow(space, move.parent);
  const slug = move.slug === undefined ? undefined : checkSlug(move.slug);
  const newPath = `${place.path}/${slug ?? page.path.slice(page.path.lastIndexOf("/") + 1)}`;
  checkMove(space, page, place, newPath);

  const numbers = numbersFor(page, pagesIn(space, place), beside, move.before !== undefined);
  const renames: Renames = [...numbers]
    .flatMap(([each, number]) => {
      const name = nameOf(each);
      const label = `${name.isModule ? "_" : ""}${each === page ? (slug ?? name.label) : name.label}`;
      const newName =
        number === name.order && (each !== page || slug === undefined) ? name.text : numbered(number, label);
      // A file keeps its language and extension.
      const endingOf = (entry: string): string =>
        statOf(space.inContent(entry))?.isFile() ? splitPath(entry)[1].normalize("NFC").slice(name.text.length) : "";
      return entriesOf(space, each).map((entry): Renames[number] => [
        entry,
        joinPath(place.dir, newName + endingOf(entry)),
      ]);
    })
    .concat(filesHiddenBy(space, page).map((file) => [file, joinPath(place.dir, splitPath(file)[1])]))
    .filter(([from, to]) => from !== to);
  const follow = followRoutes(space, page, renames);
  const tolerated = blueprintFaults(space, page);

  for (const [each, number] of numbers)
    await dropOverrides(
      space,
      each,
      each === page && slug !== undefined,
      number !== each.order || (each === page && beside !== undefined),
    );
  await renameAll(space, renames);
  const id = idAfter(page, renames);
  const moved = space.viewOf(page.language).byId(id);
  if (!moved || (!page.isModule && moved.path !== newPath))
    throw new Refusal(409, "Under that name the file would not be the same page. Choose another");

  await follow();
  // Only now do its relative references lead where they did.
  if (newPath !== page.path) checkBlueprint(space, space.viewOf(page.language).byId(id) ?? moved, tolerated);
  return space.viewOf(given.language).byId(id) ?? moved;
}

function checkMove(space: Workspace, page: Page, place: Place, newPath: string): void {
  if (innerPath(page) === "") throw invalid({ route: "is the page of the content folder itself, which cannot move" });
  if (`${place.path}/`.startsWith(`${page.path}/`))
    throw invalid({ parent: "cannot be the page itself or one below it" });
  requireReach(space, newPath);
  if (!descendantsOf(space, page).every((each) => space.reaches(each)))
    throw new Refusal(403, "Your role does not cover every page below this one");
  if (
    newPath !== page.path &&
    isSlugTaken(space, place, parseName(splitPath(newPath)[1]).slug) &&
    space.views[0]?.anyAt(newPath)?.id !== page.id
  ) {
    throw new Refusal(409, `There is a page at ${newPath} already`, {
      code: "DUPLICATE",
      details: { existing: { route: newPath } },
    });
  }
}

/** The page's new number, and those of the siblings that must change to make room. */
function numbersFor(
  page: Page,
  pages: Page[],
  beside: Page | undefined,
  isBefore: boolean,
): Map<Page, number | undefined> {
  const siblings = pages.filter(({ id, isModule }) => id !== page.id && isModule === page.isModule);
  const own = nameOf(page).order;
  if (!beside) {
    // A folder keeps having a number, since that is what makes its file its page.
    const isStaying = pages.some(({ id }) => id === page.id);
    return new Map([[page, isStaying ? own : (nextNumber(siblings) ?? (own === undefined ? undefined : 1))]]);
  }
  const at = siblings.findIndex(({ id }) => id === beside.id);
  if (at === -1) throw invalid({ [isBefore ? "before" : "after"]: "must be a page with the same parent" });
  const position = isBefore ? at : at + 1;

  const numbers = new Map<Page, number | undefined>();
  let last = 0;
  for (const [index, each] of siblings.toSpliced(position, 0, page).entries()) {
    // Pages without a number come last anyway.
    if (index > position && (each.order === undefined || each.order > last)) break;
    const isKept = each !== page && each.order !== undefined && (each.order > last || index === 0);
    last = isKept ? Math.floor(each.order ?? 0) : Math.max(last, 0) + 1;
    if (!isKept) numbers.set(each, last);
  }
  if (numbers.size > MAX_RENUMBERED)
    throw invalid({ before: `would renumber more than ${MAX_RENUMBERED} pages; order such a list by date instead` });
  // The last is renamed first, so that no name is taken when it is needed.
  return new Map([...numbers].reverse());
}

/** A `slug` or `order` in the frontmatter would go over the new name. A translation keeps its own slug. */
async function dropOverrides(space: Workspace, page: Page, dropsSlug: boolean, dropsOrder: boolean): Promise<void> {
  for (const { file, format, frontmatter, isUnreadable } of page.folder.sources.get(page.source.name.text) ?? []) {
    const patch = {
      ...(dropsSlug && file === page.source.file && frontmatter.slug && { slug: null }),
      ...(dropsOrder && frontmatter.order !== undefined && { order: null, weight: null }),
    };
    if (isUnreadable || Object.keys(patch).length === 0) continue;
    const bytes = readPageFile(space, file);
    const text = decodeText(bytes);
    await writePage(
      space,
      file,
      bytes,
      withParts(text, format, { frontmatter: patched(partsOf(text, format).frontmatter, patch) }),
    );
  }
}
