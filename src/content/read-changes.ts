import type { FileChanges } from "../storage/folder-scanner.ts";
import { Pacer } from "../storage/pacer.ts";
import { splitPath } from "../storage/paths.ts";
import type { ContentOptions } from "./content-options.ts";
import { FRONTMATTER_SIDECAR, isMediaName, MEDIA_SIDECAR, parsePageFileName } from "./file-names.ts";
import { type PageSource, readPageSource } from "./page-source.ts";

export type ContentChange =
  | { kind: "page"; stem: string; source: PageSource | undefined }
  | { kind: "media"; exists: boolean }
  | { kind: "sidecar"; mediaName: string };

/** By file. */
export type ContentChanges = Map<string, ContentChange>;

/** Reads the files that changed. The index then takes them in one step, so no request sees half a change. */
export async function readChanges(
  files: FileChanges,
  options: ContentOptions,
  exists: (file: string) => boolean,
): Promise<ContentChanges> {
  const changes: ContentChanges = new Map();
  const pacer = new Pacer(10);
  for (const [changed, isThere] of files) {
    const isFrontmatter = FRONTMATTER_SIDECAR.test(changed);
    const file = changed.replace(FRONTMATTER_SIDECAR, ".tsx");
    const change = readChange(file, isFrontmatter ? exists(file) : isThere, options);
    if (change) changes.set(file, change);
    if (pacer.isDue) await pacer.pause();
  }
  return changes;
}

function readChange(file: string, exists: boolean, options: ContentOptions): ContentChange | undefined {
  const name = splitPath(file)[1].normalize("NFC");
  const fileName = parsePageFileName(name, options.languages.supported);
  if (fileName) {
    return {
      kind: "page",
      stem: fileName.name.text,
      source: exists ? readPageSource(file, fileName, options) : undefined,
    };
  }
  if (name.endsWith(MEDIA_SIDECAR)) return { kind: "sidecar", mediaName: name.slice(0, -MEDIA_SIDECAR.length) };
  return isMediaName(name) ? { kind: "media", exists } : undefined;
}
