import fs from "node:fs";
import { MEDIA_SIDECAR, type PageFormat, parsePageFileName } from "../content/file-names.ts";
import type { Page } from "../content/page.ts";
import { joinPath, splitPath, statOf } from "../storage/paths.ts";
import { invalid, Refusal } from "../storage/refusal.ts";
import { storedJson } from "../storage/stored-json.ts";
import { decodeText } from "../storage/text-file.ts";
import type { Data } from "../storage/values.ts";
import { isCode } from "./code-rule.ts";
import { isHiddenByOthers } from "./media-owner.ts";
import { discardOrphanDrafts } from "./orphan-drafts.ts";
import {
  checkSlug,
  descendantsOf,
  freeSlug,
  isSafeName,
  isSlugTaken,
  nextNumber,
  numbered,
  type Place,
  pagesIn,
  placeBelow,
  placeOf,
  requireReach,
  slugOfTitle,
} from "./page-names.ts";
import { partsOf, patched, withParts } from "./page-text.ts";
import { prepareCopies } from "./relink.ts";
import { checkBlueprint, checkSource, readPageFile, savePage, sourceOf, writePage } from "./save-page.ts";
import type { Workspace } from "./workspace.ts";

export interface NewPage {
  parent: string;
  title: string;
  slug?: string | undefined;
  template?: string | undefined;
  format?: PageFormat | undefined;
  frontmatter?: Data | undefined;
  body?: string | undefined;
  force?: boolean | undefined;
}

export const titleKey = (title: string): string => title.trim().toLowerCase().normalize("NFC").replace(/\s+/g, " ");

/** A page is a draft unless it says that it is published. */
export async function createPage(space: Workspace, input: NewPage): Promise<Page> {
  const { title, template = "default", format = "md", body = "" } = input;
  if (!isSafeName(template)) throw invalid({ template: "must be the name of a template" });
  const { dir, isNumbered } = claimFolder(space, placeBelow(space, input.parent), title, input);
  // In a folder without a number, only the name of a known template makes a file the folder's page.
  const isStem =
    /^[a-z][a-z-]*$/.test(template) &&
    template !== "index" &&
    (isNumbered || space.site.theme.templateNames.includes(template));
  const settings = { title, ...(!isStem && { template }), ...input.frontmatter };
  const frontmatter = patched({}, { ...settings, title, published: input.frontmatter?.published === true });
  return addPage(
    space,
    `${dir}/${isStem ? template : "default"}.${format}`,
    withParts(withParts("", format, { body }), format, { frontmatter }),
  );
}

/** A draft beside the original or elsewhere, with the same media and modules, and if asked all descendants. */
export async function copyPage(
  space: Workspace,
  page: Page,
  input: { parent?: string; title?: string; slug?: string; recursive?: boolean },
): Promise<Page> {
  space.require("pages:read", "Copying a page");
  const { title = `${page.title} (copy)`, recursive } = input;
  const place = input.parent === undefined ? placeOf(space, page) : placeBelow(space, input.parent);
  const { dir } = claimFolder(space, place, title, { slug: input.slug, force: input.slug === undefined });
  const { file, format } = page.source;
  const folder = space.media.folderOf(page);
  const below = descendantsOf(space, page);
  const wanted = below.filter(
    (each) =>
      recursive ||
      (each.isModule &&
        each.path.startsWith(page.path) &&
        !below.some((other) => !other.isModule && each.path.startsWith(`${other.path}/`))),
  );

  const sources = [page.source, ...wanted.flatMap((each) => each.folder.sources.get(each.source.name.text) ?? [])];
  const media = [page, ...wanted]
    .flatMap((each) => space.media.of(each))
    .filter(({ entry }) => !isHiddenByOthers(space, entry, sources));
  const files = [...sources.slice(1), ...media.map(({ entry }) => entry)]
    .flatMap((each) => [each.file, each.file + MEDIA_SIDECAR])
    .filter((name) => statOf(space.inContent(name)));
  const depth = (name: string): number =>
    (folder && name.normalize("NFC").startsWith(`${folder.path}/`) ? folder.path : splitPath(file)[0])
      .split("/")
      .filter(Boolean).length;
  if (wanted.some((each) => !space.reaches(each)))
    throw new Refusal(403, "Your role does not cover every page below this one");

  // The draft comes first, since it is what keeps the rest private.
  const text = decodeText(readPageFile(space, file));
  const frontmatter = patched(partsOf(text, format).frontmatter, {
    title,
    published: false,
    slug: null,
    routes: null,
    aliases: null,
    template: page.template === "default" ? null : page.template,
  });
  const copy = withParts(text, format, { frontmatter });
  const target = `${dir}/default.${format}`;
  const copies = new Map(files.map((from) => [from, [dir, ...from.split("/").slice(depth(from))].join("/")]));
  const originals = sources.flatMap((each) => (each.isUnreadable ? [] : (space.pageOfFile(each.file) ?? [])));
  const relink = prepareCopies(space, originals, new Map([...copies, [file, target]]));
  await checkSource(space, sourceOf(space, target, copy), undefined);
  await discardOrphanDrafts(space, [dir]);
  await writePage(space, target, undefined, copy);
  for (const [from, to] of copies) {
    const bytes = fs.readFileSync(space.inContent(from));
    await checkCopied(space, to, bytes);
    await space.transaction.write(space.inContent(to), bytes, undefined);
  }
  await space.sync();
  await relink();
  return finishNew(space, target);
}

/** Adds a language to a page, as a draft that starts from the original's text. */
export async function translatePage(
  space: Workspace,
  page: Page,
  language: string,
  { frontmatter = {}, body }: Pick<NewPage, "frontmatter" | "body">,
): Promise<Page> {
  space.require("pages:read", "Translating a page");
  const { file, format, name } = page.source;
  const [main] = space.views;
  space.viewOf(language);
  if (page.folder.sources.get(name.text)?.some((source) => (source.language ?? main?.language) === language)) {
    throw new Refusal(409, `The page exists in ${language} already`, { code: "DUPLICATE" });
  }
  const text = decodeText(readPageFile(space, file));
  const values = patched(partsOf(text, format).frontmatter, {
    routes: null,
    aliases: null,
    ...frontmatter,
    published: frontmatter.published === true,
  });
  const target = joinPath(
    splitPath(file)[0],
    `${name.text}${language === main?.language ? "" : `.${language}`}.${format}`,
  );
  return savePage(space, target, undefined, withParts(text, format, { frontmatter: values, body }));
}

/** What comes back from the trash or is copied below a draft may be code that the editor could not have written. */
export async function checkCopied(space: Workspace, file: string, bytes: Buffer): Promise<void> {
  const name = splitPath(file)[1];
  const format = parsePageFileName(name, [])?.format;
  if (format === "tsx" || /\.(ts|mts|jsx)$/i.test(name)) return space.require("code:write", "A folder with code");
  if (
    format &&
    !space.editor.can("code:write") &&
    (await isCode(sourceOf(space, file, decodeText(bytes))).catch(() => true))
  ) {
    space.require("code:write", "A page with code or trusted HTML");
  }
}

function claimFolder(
  space: Workspace,
  place: Place,
  title: string,
  { slug, force }: Pick<NewPage, "slug" | "force">,
): { dir: string; isNumbered: boolean } {
  const wanted = slug === undefined ? slugOfTitle(title) : checkSlug(slug);
  requireReach(space, `${place.path}/${wanted}`);
  const siblings = pagesIn(space, place);
  const existing = siblings.find(
    (page) => page.path === `${place.path}/${wanted}` || titleKey(page.title) === titleKey(title),
  );
  if (!force && (existing || isSlugTaken(space, place, wanted))) {
    const details = {
      existing:
        existing && space.reaches(existing)
          ? { route: existing.route, title: existing.title }
          : { route: `${place.path}/${wanted}` },
    };
    throw new Refusal(409, "A page with this slug or title is there already", { code: "DUPLICATE", details });
  }
  const number = nextNumber(siblings);
  return {
    dir: joinPath(place.dir, numbered(number, freeSlug(space, place, wanted))),
    isNumbered: number !== undefined,
  };
}

async function addPage(space: Workspace, file: string, text: string): Promise<Page> {
  await savePage(space, file, undefined, text);
  return finishNew(space, file);
}

async function finishNew(space: Workspace, file: string): Promise<Page> {
  await space.transaction.put(space.history.ownerFile(file), storedJson({ owner: space.editor.name }));
  await space.sync();
  const page = space.pageOfFile(file);
  if (!page) throw new Refusal(409, "Another page has that route", { code: "DUPLICATE" });
  checkBlueprint(space, page);
  return page;
}
