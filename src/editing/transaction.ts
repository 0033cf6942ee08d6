import fs from "node:fs";
import path from "node:path";
import {
  ensureFolder,
  readIfThere,
  syncFolder,
  temporaryBeside,
  versionOf,
  writeSynced,
} from "../storage/durable-file.ts";
import { realPath, relativePath, statOf } from "../storage/paths.ts";
import { Refusal } from "../storage/refusal.ts";
import {
  JOURNAL_HEADER,
  journalDir,
  moveFile,
  removeEmptyFolders,
  type Step,
  stepsFile,
  undoJournal,
} from "./journal.ts";

/** The file was not as the writer had read it. Reading it again and repeating the edit may well succeed. */
export class Overtaken extends Refusal {
  constructor() {
    super(409, "The file changed while it was being saved");
  }
}

/**
 * The one door for writes. Each step is noted in a journal before it is made, so that until `commit` a failure
 * or a crash undoes them all. Paths are absolute. The caller holds the site's lock.
 */
export class Transaction {
  /** Every file and folder that was written, moved or removed. */
  readonly touched = new Set<string>();
  readonly #root: string;
  #recent: string[] = [];
  #steps = 0;

  constructor(root: string) {
    this.#root = root;
  }

  /** Writes a file that still holds `before`, or with undefined, one that does not exist. Throws Overtaken if not. */
  async write(wanted: string, data: Buffer | string, before: Buffer | undefined, mode?: number): Promise<void> {
    const bytes = Buffer.from(data);
    if (before?.equals(bytes)) return;
    // A symlink stays one.
    const file = realPath(wanted) && fs.lstatSync(wanted).isSymbolicLink() ? (realPath(wanted) ?? wanted) : wanted;
    const [temporary, backup] = [temporaryBeside(file), this.#spare()];
    const isAsRead = (name: string): boolean => (before ? readIfThere(name)?.equals(before) === true : !statOf(name));
    if (!isAsRead(file)) throw new Overtaken();

    await this.#note(
      [{ kind: "write", file, temporary, backup, version: versionOf(bytes), made: firstMissing(file) }],
      [wanted],
    );
    await ensureFolder(path.dirname(file));
    await writeSynced(temporary, bytes, mode ?? statOf(file)?.mode);
    if (before) await this.#keep(file, backup);
    // Nothing is awaited between the last look and the rename.
    if (!isAsRead(file) || (before && !isAsRead(backup))) throw new Overtaken();
    fs.renameSync(temporary, file);
    await syncFolder(path.dirname(file));
    // The backup is the old file itself, so it shows what a program that had it open has written meanwhile.
    if (before && !isAsRead(backup)) throw new Overtaken();
  }

  /** For the files that only Dune writes, under its lock. */
  put(file: string, data: Buffer | string, mode?: number): Promise<void> {
    return this.write(file, data, readIfThere(file), mode);
  }

  /** Moves a file or a folder to a name that is free. */
  async move(from: string, to: string): Promise<void> {
    if (statOf(to)) throw new Refusal(409, `"${path.basename(to)}" is there already`);
    await this.#note([{ kind: "move", from, file: to, made: firstMissing(to) }], [from, to]);
    await ensureFolder(path.dirname(to));
    moveFile(from, to);
    for (const folder of new Set([from, to].map((file) => path.dirname(file)))) await syncFolder(folder);
  }

  /**
   * Many moves for the price of one note, with nothing awaited between them, so that this process never serves half
   * of them. A move that `empties` takes the folders that it leaves empty along, up to that one.
   */
  async moveAll(moves: Array<{ from: string; to: string; empties?: string }>): Promise<void> {
    const steps = moves.map(({ from, to }): Step => ({ kind: "move", from, file: to, made: firstMissing(to) }));
    await this.#note(
      steps,
      moves.flatMap(({ from, to }) => [from, to]),
    );
    const folders = new Set<string>();
    for (const { from, to, empties } of moves) {
      if (fs.lstatSync(to, { throwIfNoEntry: false }))
        throw new Refusal(409, `"${relativePath(this.#root, to)}" is in the way`);
      const made = fs.mkdirSync(path.dirname(to), { recursive: true });
      moveFile(from, to);
      if (empties) removeEmptyFolders(path.dirname(from), empties);
      for (const file of [from, to, made ?? to]) folders.add(path.dirname(file));
    }
    for (const folder of folders) if (statOf(folder)?.isDirectory()) await syncFolder(folder);
  }

  async moveIfThere(from: string, to: string): Promise<void> {
    if (!statOf(from)) return;
    await this.remove(to);
    await this.move(from, to);
  }

  async remove(file: string): Promise<void> {
    if (statOf(file)) await this.move(file, this.#spare());
  }

  /** What has been touched since the last call. */
  takeRecent(): string[] {
    return this.#recent.splice(0);
  }

  async commit(): Promise<void> {
    if (this.#steps === 0) return;
    await fs.promises.rm(stepsFile(this.#root));
    // The change stands from here on, so nothing may make it look failed.
    await syncFolder(journalDir(this.#root)).catch(() => undefined);
    await fs.promises.rm(journalDir(this.#root), { recursive: true, force: true }).catch(() => undefined);
  }

  async rollBack(): Promise<void> {
    await undoJournal(this.#root);
  }

  /** A name in the journal's folder, which goes when the transaction ends. */
  #spare(): string {
    return path.join(journalDir(this.#root), `kept-${this.#steps}`);
  }

  async #keep(file: string, backup: string): Promise<void> {
    await fs.promises.link(file, backup).catch(() => writeSynced(backup, fs.readFileSync(file), statOf(file)?.mode));
    await syncFolder(journalDir(this.#root));
  }

  async #note(steps: Step[], touched: string[]): Promise<void> {
    const relative = (key: string, value: unknown): unknown =>
      typeof value === "string" && key !== "kind" && key !== "version" ? path.relative(this.#root, value) : value;
    const isFirst = this.#steps++ === 0;
    const lines = [...(isFirst ? [JOURNAL_HEADER] : []), ...steps.map((step) => JSON.stringify(step, relative)), ""];
    if (isFirst) await ensureFolder(journalDir(this.#root));
    await writeSynced(stepsFile(this.#root), lines.join("\n"), undefined, "a");
    if (isFirst) await syncFolder(journalDir(this.#root));
    for (const file of touched) {
      this.touched.add(file);
      this.#recent.push(file);
    }
  }
}

/** The highest folder that writing the file will make. */
function firstMissing(file: string): string | undefined {
  const folder = path.dirname(file);
  return statOf(folder) ? undefined : (firstMissing(folder) ?? folder);
}
