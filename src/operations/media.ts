import { openAsBlob } from "node:fs";
import { z } from "zod";
import { MEDIA_SIDECAR } from "../content/file-names.ts";
import { refersTo } from "../content/file-references.ts";
import type { MediaEntry } from "../content/folder.ts";
import type { Page } from "../content/page.ts";
import { byTree, compareText } from "../content/page-order.ts";
import { ownerOf, reachesMedia } from "../editing/media-owner.ts";
import { placeBelow } from "../editing/page-names.ts";
import { patched } from "../editing/page-text.ts";
import { candidatesFor, prepareRelink, type Renames, sourcesOf } from "../editing/relink.ts";
import { fileMentions, linkingFiles, relinkSettings, renameAll } from "../editing/rename.ts";
import { editValuesFile, readValuesFile } from "../editing/settings-files.ts";
import { moveToTrash } from "../editing/trash.ts";
import { checkMediaBytes, checkMediaName, isSameType } from "../editing/uploads.ts";
import type { Workspace } from "../editing/workspace.ts";
import { mediaRoute, mediaType } from "../media/media-library.ts";
import { joinPath, splitPath, statOf } from "../storage/paths.ts";
import { invalid, notFound, Refusal } from "../storage/refusal.ts";
import { listed, listOf, nothing, operation, pageAt, paging, values, version } from "./operation.ts";
import { orConflict } from "./page-shapes.ts";

const at = { path: z.string().describe("The file's path in the content folder") };
const mediaFile = z.object({
  path: z.string(),
  name: z.string().describe("In a page's list, relative to the page's folder"),
  url: z.string(),
  previewPath: z.string().describe("Serves it to an editor, public or not, and takes the same query as url"),
  type: z.string(),
  size: z.int(),
  meta: values,
  isPublic: z.boolean(),
});
const mediaDetail = mediaFile.extend({
  version: z.string().describe("Of the sidecar"),
  usedBy: z.array(z.string()).describe("The routes of pages, and the paths of other files"),
});
const byPath = { argument: "path" };

function entryAt(space: Workspace, path: string): MediaEntry {
  const entry = space.media.find(path.normalize("NFC").split("/").filter(Boolean));
  if (!entry) throw notFound();
  if (!reachesMedia(space, entry)) throw new Refusal(403, "Your role does not cover this file");
  return entry;
}

function present({ site }: Workspace, entry: MediaEntry): z.output<typeof mediaFile> {
  return {
    path: entry.file.normalize("NFC"),
    ...site.media.describe(entry),
    previewPath: `${site.basePath}/__preview${mediaRoute(entry)}`,
    isPublic: site.content.media.isPublic(entry),
  };
}

function pagesUsing(space: Workspace, entry: MediaEntry): Page[] {
  return candidatesFor(space, [], [entry.name.replace(/^.*[^\w.-]/, "")])
    .filter((page) => sourcesOf(space, page).some((source) => refersTo(source, entry)))
    .sort(byTree);
}

async function detailOf(space: Workspace, entry: MediaEntry): Promise<z.output<typeof mediaDetail>> {
  const pages = pagesUsing(space, entry).map((page) =>
    space.reaches(page) ? page.route || page.path : "(another page)",
  );
  const files = linkingFiles(space).filter((file) => fileMentions(space, file, mediaRoute(entry)));
  const sidecar = await readValuesFile(space, space.inContent(entry.file + MEDIA_SIDECAR)).catch(() => ({
    version: "",
  }));
  return { ...present(space, entry), version: sidecar.version, usedBy: [...pages, ...files] };
}

function trashMedia(space: Workspace, entry: MediaEntry, withSidecar: boolean): Promise<void> {
  const owner = ownerOf(space, entry);
  const what = {
    kind: "media",
    title: entry.name,
    path: owner?.path ?? "",
    owner: (owner && space.history.owner(owner.source.file)) ?? null,
  } as const;
  return moveToTrash(
    space,
    what,
    ["", ...(withSidecar ? [MEDIA_SIDECAR] : [])].map((ending) => space.inContent(entry.file + ending)),
  );
}

/** Where an upload goes: into the page's folder, or for a page that is one file, a folder of its name. */
export function uploadTarget(
  space: Workspace,
  input: { route: string; name: string; replace?: boolean | undefined },
): { file: string; existing: MediaEntry | undefined } {
  const page = space.page(input);
  const place = placeBelow(space, space.viewOf(page.language).prefix + page.path);
  const existing = place.folder?.findMedia(checkMediaName(input.name));
  if (existing && !input.replace)
    throw new Refusal(409, `There is a file "${existing.name}" already`, { code: "DUPLICATE" });
  if (existing) space.require("media:delete", "Replacing a file");
  return { file: existing?.file ?? joinPath(place.dir, checkMediaName(input.name)), existing };
}

export const mediaOperations = [
  operation({
    name: "media.list",
    route: "GET /media",
    summary: "List the media of a page, or of the whole site",
    permission: "media:read",
    input: z.strictObject({
      route: pageAt.route.optional(),
      q: z.string().optional().describe("Part of the path"),
      type: z.string().optional().describe("The start of the media type, such as image"),
      ...paging,
    }),
    output: listOf(mediaFile),
    run({ space }, { route, q = "", type = "", ...range }) {
      const own = route === undefined ? undefined : space.media.of(space.page({ route }));
      const entries = own?.map(({ entry }) => entry) ?? space.media.all;
      const found = entries.filter(
        (entry) =>
          entry.file.toLowerCase().includes(q.toLowerCase()) &&
          mediaType(entry.name).startsWith(type) &&
          reachesMedia(space, entry),
      );
      return listed(
        found.sort((a, b) => compareText(a.file, b.file)),
        range,
        (entry) => ({ ...present(space, entry), name: own?.find((each) => each.entry === entry)?.name ?? entry.name }),
      );
    },
  }),
  operation({
    name: "media.read",
    route: "GET /media/{path}",
    summary: "Describe a file, with its sidecar and where it is used",
    permission: "media:read",
    command: byPath,
    input: z.strictObject(at),
    output: mediaDetail,
    run: ({ space }, { path }) => detailOf(space, entryAt(space, path)),
  }),
  operation({
    name: "media.upload",
    route: "POST /media",
    summary: "Add a file to a page",
    permission: "media:upload",
    creates: true,
    takesFile: true,
    command: { argument: "route" },
    input: z.strictObject({
      route: pageAt.route,
      name: z.string(),
      replace: z.boolean().optional().describe("Moves a file of that name to the trash"),
    }),
    output: mediaDetail,
    async run({ space, upload }, input) {
      const { file, existing } = uploadTarget(space, input);
      await checkMediaBytes(await openAsBlob(upload), input.name);
      if (existing) await trashMedia(space, existing, false);
      await space.transaction.move(upload, space.inContent(file));
      await space.sync();
      return detailOf(space, entryAt(space, file));
    },
  }),
  operation({
    name: "media.update",
    route: "PATCH /media/{path}",
    summary: "Change a file's sidecar, or rename it and rewrite what refers to it",
    permission: "media:update",
    command: byPath,
    input: z.strictObject({
      ...at,
      version,
      meta: values.optional().describe("A JSON merge patch"),
      name: z.string().optional(),
    }),
    output: mediaDetail,
    async run({ space }, input) {
      const entry = entryAt(space, input.path);
      const sidecar = entry.file + MEDIA_SIDECAR;
      const editing = editValuesFile(space, space.inContent(sidecar), input.version, (meta) =>
        patched(meta, input.meta ?? {}),
      );
      await orConflict(editing, () => detailOf(space, entry));
      const name = input.name === undefined || input.name === entry.name ? undefined : checkMediaName(input.name);
      const file = name === undefined ? entry.file : joinPath(splitPath(entry.file)[0], name);
      if (name !== undefined) {
        if (!isSameType(name, entry.name)) throw invalid({ name: "must keep the file's type" });
        const renames: Renames = [
          [entry.file, file],
          ...(statOf(space.inContent(sidecar)) ? [[sidecar, file + MEDIA_SIDECAR] as Renames[number]] : []),
        ];
        const relink = prepareRelink(space, pagesUsing(space, entry));
        await renameAll(space, renames);
        await relink(renames);
        await relinkSettings(space, [], renames);
      }
      await space.sync();
      return detailOf(space, entryAt(space, file));
    },
  }),
  operation({
    name: "media.delete",
    route: "DELETE /media/{path}",
    summary: "Move a file and its sidecar to the trash",
    permission: "media:delete",
    command: byPath,
    input: z.strictObject({ ...at, force: z.boolean().optional().describe("Even if it is in use") }),
    output: nothing,
    async run({ space }, { path, force }) {
      const entry = entryAt(space, path);
      const { usedBy } = await detailOf(space, entry);
      if (usedBy.length > 0 && !force)
        throw new Refusal(409, 'The file is in use. Set "force" to delete it anyway', {
          code: "IN_USE",
          details: { usedBy },
        });
      await trashMedia(space, entry, true);
    },
  }),
] as const;
