import path from "node:path";
import { buffer } from "node:stream/consumers";
import { ensureFolder, writeSynced } from "../storage/durable-file.ts";
import { LIMITS, megabytes } from "../storage/limits.ts";
import { isIgnoredName } from "../storage/paths.ts";
import { messageOf } from "../storage/problem.ts";
import { Refusal } from "../storage/refusal.ts";

const FILE_TYPE = 0o170000;
const SYMLINK = 0o120000;

/** Unpacks a theme's ZIP archive into a new folder. Nothing is written unless all of it is acceptable. */
export async function unpackTheme(archive: string, folder: string): Promise<void> {
  const files = await filesIn(archive).catch((error) => {
    throw new Refusal(422, `The archive cannot be installed: ${messageOf(error)}`, { code: "BAD_ARCHIVE" });
  });
  for (const [name, bytes] of files) {
    await ensureFolder(path.dirname(path.join(folder, name)));
    await writeSynced(path.join(folder, name), bytes, undefined);
  }
}

/** yauzl refuses a name that is absolute or has `..`, and an entry that inflates past the size that it states. */
async function filesIn(archive: string): Promise<Map<string, Buffer>> {
  const zip = await (await import("yauzl")).default.openPromise(archive);
  const files = new Map<string, Buffer>();
  let size = 0;
  for await (const entry of zip.eachEntry()) {
    const { fileName } = entry;
    size += entry.uncompressedSize;
    if (zip.entryCount > LIMITS.themeFiles) throw new Error(`it has more than ${LIMITS.themeFiles} files`);
    if (size > LIMITS.themeBytes) throw new Error(`it inflates past ${megabytes(LIMITS.themeBytes)}`);
    if (((entry.externalFileAttributes >>> 16) & FILE_TYPE) === SYMLINK) throw new Error(`${fileName} is a link`);
    if (/[:\p{C}]/u.test(fileName)) throw new Error(`${JSON.stringify(fileName)} is no plain name`);
    const segments = fileName.split("/").filter((name) => name !== "." && name !== "");
    if (fileName.endsWith("/") || segments.some((name) => name === "__MACOSX" || isIgnoredName(name))) continue;
    files.set(segments.join("/"), await buffer(await zip.openReadStreamPromise(entry)));
  }

  // Archives from GitHub have everything in one folder.
  const names = [...files.keys()];
  const clash = names.find((name) => names.some((other) => other.startsWith(`${name}/`)));
  if (clash) throw new Error(`${clash} is both a file and a folder`);
  const top = files.has("theme.yaml") ? "" : `${names[0]?.split("/")[0]}/`;
  if (!files.has(`${top}theme.yaml`) || !names.every((name) => name.startsWith(top)))
    throw new Error("it has no theme.yaml at its top");
  return new Map([...files].map(([name, bytes]) => [name.slice(top.length), bytes]));
}
