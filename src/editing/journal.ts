import fs from "node:fs";
import path from "node:path";
import { readIfThere, syncFolder, versionOf } from "../storage/durable-file.ts";
import { withSiteLock } from "../storage/file-lock.ts";
import { statOf } from "../storage/paths.ts";

/** Paths are relative to the site, so that a site can be moved after a crash. */
export type Step =
  /** `backup` holds the old file, if there was one; `version` is what was written. */
  | { kind: "write"; file: string; temporary: string; backup: string; version: string; made: string | undefined }
  | { kind: "move"; from: string; file: string; made: string | undefined };

export const JOURNAL_HEADER = "dune journal, format 1";
export const journalDir = (root: string): string => path.join(root, ".dune/journal");
export const stepsFile = (root: string): string => path.join(journalDir(root), "steps");

/** Undoes a change that a crash cut short. Call it before the site is read. */
export async function recover(root: string): Promise<void> {
  if (statOf(stepsFile(root))) await withSiteLock(root, () => undoJournal(root));
}

/**
 * Undoes the steps in the journal, last first, and gives the paths it touched. It only renames and deletes, so
 * it works on a full disk, and it can itself be cut short and run again. The caller holds the lock.
 */
export async function undoJournal(root: string): Promise<string[]> {
  const text = readIfThere(stepsFile(root))?.toString() ?? "";
  // The last line is empty, or was cut short before its step began.
  const [header = JOURNAL_HEADER, ...lines] = text.split("\n").slice(0, -1);
  if (header !== JOURNAL_HEADER) throw new Error(`${stepsFile(root)} is from a later Dune, which must finish it.`);

  const touched: string[] = [];
  let length = Buffer.byteLength([header, ...lines, ""].join("\n"));
  for (let line = lines.pop(); line !== undefined; line = lines.pop()) {
    const step: Step = JSON.parse(line);
    const files = undo(root, step);
    for (const folder of new Set(files.map((file) => path.dirname(file)))) if (statOf(folder)) await syncFolder(folder);
    // An undone step must not be undone again: an earlier one may put its name back into use.
    length -= Buffer.byteLength(line) + 1;
    fs.truncateSync(stepsFile(root), length);
    touched.push(...files);
  }
  fs.rmSync(journalDir(root), { recursive: true, force: true });
  return touched;
}

function undo(root: string, step: Step): string[] {
  const at = (file: string): string => path.resolve(root, file);
  const file = at(step.file);
  if (step.kind === "move") {
    if (statOf(file) && !statOf(at(step.from))) {
      fs.mkdirSync(path.dirname(at(step.from)), { recursive: true });
      moveFile(file, at(step.from));
    }
  } else {
    fs.rmSync(at(step.temporary), { force: true });
    // What someone else has written there since is theirs to keep.
    const isOurs = versionOf(readIfThere(file) ?? "\0") === step.version;
    if (isOurs && statOf(at(step.backup))) moveFile(at(step.backup), file);
    else if (isOurs) fs.rmSync(file);
  }
  if (step.made) removeEmptyFolders(path.dirname(file), at(step.made));
  return step.kind === "move" ? [file, at(step.from)] : [file];
}

/** Renames. Between file systems it copies under a temporary name first, so the target is never half there. */
export function moveFile(from: string, to: string): void {
  try {
    fs.renameSync(from, to);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EXDEV") throw error;
    const temporary = path.join(path.dirname(to), ".dune-move.tmp");
    fs.rmSync(temporary, { recursive: true, force: true });
    fs.cpSync(from, temporary, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true });
    fs.renameSync(temporary, to);
    fs.rmSync(from, { recursive: true });
  }
}

export function removeEmptyFolders(deepest: string, highest: string): void {
  for (let folder = deepest; folder.length >= highest.length; folder = path.dirname(folder)) {
    try {
      fs.rmdirSync(folder);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") return;
    }
  }
}
