import fs from "node:fs";
import path from "node:path";
import { MENUS_FILE } from "../../config/menus.ts";
import { TAXONOMIES_FILE } from "../../config/taxonomies.ts";
import { inBytesOf } from "../../editing/keep-bytes.ts";
import { patched } from "../../editing/page-text.ts";
import { spliceYaml } from "../../editing/splice.ts";
import type { Workspace } from "../../editing/workspace.ts";
import type { Setup } from "../../site/setup.ts";
import { readIfThere, writeSynced } from "../../storage/durable-file.ts";
import type { Progress } from "../../storage/pacer.ts";
import { decodeText } from "../../storage/text-file.ts";
import { asTexts, type Data, isData, mergeData } from "../../storage/values.ts";
import { parseYaml } from "../../storage/yaml-document.ts";
import { type Mode, type Plan, planChanges } from "../plan.ts";
import { hashesOf, isPlainPath, partAt } from "../site-files.ts";
import { ZipReader } from "../zip.ts";
import { fromGrav } from "./grav.ts";
import { fromHugo } from "./hugo.ts";
import { ImportedSite } from "./imported-site.ts";
import { fromJekyll } from "./jekyll.ts";
import { placesIn } from "./placing.ts";
import { SourceFolder } from "./source-folder.ts";
import { fromWordpress } from "./wordpress.ts";

const IMPORTERS = { wordpress: fromWordpress, hugo: fromHugo, jekyll: fromJekyll, grav: fromGrav };

export interface Importing {
  system: keyof typeof IMPORTERS;
  /** A ZIP file of the site, or a WordPress export by itself. */
  upload: string;
  /** A free name, below which the new files are put into `staged`. */
  scratch: string;
  mode: Mode;
  progress: Progress;
}

/** Converts a site, and works out what it would change in this one. */
export async function planImport(
  space: Workspace,
  { system, upload, scratch, mode, progress }: Importing,
): Promise<{ plan: Plan; staged: string; notes: string[] }> {
  const { setup } = space.site;
  const [imported, staged] = [new ImportedSite(), path.join(scratch, "staged")];
  await IMPORTERS[system](await unpack(upload, path.join(scratch, "source"), progress), imported);

  if (!space.find("/")) imported.site.home ??= imported.spareHome;
  const placeOf = placesIn(space, imported);
  const content = partAt(setup.root, setup.config.system.content.dir, "content.dir");
  const settings = settingsOf(setup, imported);
  const files = new Map<string, { text: string | Buffer } | { copyOf: string }>([
    ...settings,
    ...[...imported.files].map(([file, what]) => [`${content}/${placeOf(file)}`, what] as const),
  ]);
  for (const [at, [file, what]] of [...files].entries()) {
    fs.mkdirSync(path.dirname(path.join(staged, file)), { recursive: true });
    if ("copyOf" in what) fs.renameSync(what.copyOf, path.join(staged, file));
    else await writeSynced(path.join(staged, file), what.text, undefined);
    progress("Converting", at + 1, files.size);
  }
  const [source, target] = [
    await hashesOf(staged, [...files.keys()], () => {}),
    await hashesOf(setup.root, [...files.keys()], progress),
  ];
  // The settings are made from the site's own, so they are no conflict, and wanted even when files are kept.
  const ofSettings = (hashes: Map<string, string>, isWanted: boolean): Map<string, string> =>
    new Map([...hashes].filter(([file]) => settings.has(file) === isWanted));
  const plan = planChanges(ofSettings(source, false), ofSettings(target, false), new Map(), mode);
  plan.changes.push(...planChanges(ofSettings(source, true), ofSettings(target, true), new Map(), "mirror").changes);
  return { plan, staged, notes: [...imported.notes] };
}

async function unpack(upload: string, folder: string, progress: Progress): Promise<SourceFolder> {
  fs.mkdirSync(folder, { recursive: true });
  if ((await (await fs.openAsBlob(upload)).slice(0, 2).text()) !== "PK") {
    fs.copyFileSync(upload, path.join(folder, "export.xml"));
    return new SourceFolder(folder, ["export.xml"]);
  }
  return ZipReader.with(upload, undefined, async (zip) => {
    const names = [...zip.entries.keys()].filter((name) => isPlainPath(name) && !/^__MACOSX\//.test(name)).sort();
    zip.requireRoom(names, folder);
    for (const [at, name] of names.entries()) {
      await zip.unpack(name, path.join(folder, name));
      progress("Unpacking", at + 1, names.length);
    }
    // Zipping a folder puts everything below its name.
    const top = names[0]?.split("/")[0] ?? "";
    const source = new SourceFolder(folder, names);
    return !/^(pages$|\d+\.)/.test(top) && names.every((name) => name.startsWith(`${top}/`))
      ? source.below(top)
      : source;
  });
}

/** The config files with what the import adds. What the site has set already stays, but its lists of names grow. */
function settingsOf({ root, config }: Setup, imported: ImportedSite): Map<string, { text: Buffer }> {
  const grown = (have: string[], more: unknown): string[] | undefined => {
    const all = [...new Set([...have, ...asTexts(more)])];
    return all.length > have.length ? all : undefined;
  };
  const { languages } = imported.system;
  const supported =
    config.system.languages.supported.length > 1 && isData(languages)
      ? grown(config.system.languages.supported, languages.supported)
      : undefined;
  const versioned = (values: Data): Data =>
    Object.keys(patched({}, values)).length > 0 ? { version: 1, ...values } : {};
  const additions: Array<[file: string, standing: Data, winning?: Data]> = [
    [
      "config/site.yaml",
      { ...imported.site, taxonomies: null, redirects: imported.redirects },
      { taxonomies: grown(config.site.taxonomies, imported.site.taxonomies) },
    ],
    ["config/system.yaml", imported.system, { languages: { supported } }],
    [MENUS_FILE, versioned(imported.menus)],
    [TAXONOMIES_FILE, versioned(imported.terms)],
  ];
  const files = additions.flatMap(([file, standing, winning = {}]) => {
    const bytes = readIfThere(path.join(root, file));
    const text = decodeText(bytes ?? Buffer.alloc(0));
    const { data } = parseYaml(text);
    // No text of another system's may stand for a variable of the server's.
    const added = JSON.parse(JSON.stringify(patched({}, standing)).replace(/"\$(?=[A-Z_][A-Z\d_]*")/g, () => '"$$'));
    const edited = spliceYaml(text, [added, data, patched({}, winning)].reduce(mergeData));
    return edited === text ? [] : [[file, { text: inBytesOf(bytes, edited) }] as const];
  });
  return new Map(files);
}
