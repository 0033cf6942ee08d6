import fs from "node:fs";
import path from "node:path";
import type { Config } from "../config/schema.ts";
import { replaceFile } from "../storage/atomic-file.ts";
import { readIfThere, versionOf } from "../storage/durable-file.ts";
import { joinPath, statOf } from "../storage/paths.ts";
import { readStored, storedJson, storedNames } from "../storage/stored-json.ts";
import { decodeText } from "../storage/text-file.ts";
import type { Transaction } from "./transaction.ts";

export interface Revision {
  number: number;
  time: string;
  /** Null for a text that was written outside Dune. */
  author: string | null;
  version: string;
  text: string;
  /** A staged draft that was thrown away, and never the file. */
  isDiscarded?: true;
}

type Text = Omit<Revision, "number" | "time">;

export interface StagedDraft {
  token: string;
  /** The version of the file that the draft started from, and that text. */
  baseVersion: string;
  baseText: string;
  text: string;
  author: string;
  time: string;
}

export interface Comment {
  id: string;
  /** The comment that starts its thread, or null if it is that one. */
  parent: string | null;
  author: string;
  time: string;
  body: string;
  mentions: string[];
  resolved: boolean;
}

const BASE_LIFETIME_MS = 30 * 86_400_000;

/**
 * What Dune knows about pages besides their files. It lies in two trees that mirror the content folder, one in
 * git and one not, so it follows a page by the same move. Pages are named by their path in the content folder.
 */
export class History {
  readonly runtimeDir: string;
  readonly dataDir: string;
  readonly #maxRevisions: number;

  constructor(root: string, { admin }: Config) {
    this.runtimeDir = path.resolve(root, admin.runtimeDir);
    this.dataDir = path.resolve(root, admin.dataDir);
    this.#maxRevisions = admin.maxRevisions;
  }

  /** The two folders that mirror a file or folder of the content. */
  mirrorsOf(file: string): [runtime: string, data: string] {
    return [path.join(this.runtimeDir, "pages", file), path.join(this.dataDir, "pages", file)];
  }

  /** Keeps a text that an editor has been given, for a later three-way merge. Gives its version. */
  async remember(bytes: Buffer): Promise<string> {
    const version = versionOf(bytes);
    const now = new Date();
    // Without it an edit that meets another is refused instead of merged, so a failure here loses nothing.
    await fs.promises
      .utimes(this.#baseFile(version), now, now)
      .catch(() => replaceFile(this.#baseFile(version), bytes))
      .catch(() => undefined);
    return version;
  }

  recall(version: string): string | undefined {
    const bytes = /^[\da-f]{32}$/.test(version) ? readIfThere(this.#baseFile(version)) : undefined;
    return bytes && versionOf(bytes) === version ? decodeText(bytes) : undefined;
  }

  async forgetOldBases(): Promise<void> {
    for (const name of await fs.promises.readdir(this.#baseFile("")).catch(() => [])) {
      const stats = await fs.promises.stat(this.#baseFile(name)).catch(() => undefined);
      if (stats && Date.now() - stats.mtimeMs > BASE_LIFETIME_MS)
        await fs.promises.rm(this.#baseFile(name), { force: true });
    }
  }

  /** Newest first. */
  revisionNumbers(file: string): number[] {
    return storedNames(this.#revisionsDir(file))
      .map(Number)
      .sort((a, b) => b - a);
  }

  revision(file: string, number: number): Revision | undefined {
    return readStored(path.join(this.#revisionsDir(file), `${number}.json`));
  }

  /** Records a save, and before it the text that it replaces, if that was written outside Dune. */
  async record(
    transaction: Transaction,
    file: string,
    before: Buffer | undefined,
    after: Buffer,
    author: string,
  ): Promise<void> {
    const revisionOf = (bytes: Buffer, by: string | null): Text => ({
      author: by,
      version: versionOf(bytes),
      text: decodeText(bytes),
    });
    const outside = before && this.lastSaved(file)?.version !== versionOf(before) ? [revisionOf(before, null)] : [];
    await this.#add(transaction, file, [...outside, revisionOf(after, author)]);
  }

  lastSaved(file: string): Revision | undefined {
    for (const number of this.revisionNumbers(file)) {
      const revision = this.revision(file, number);
      if (!revision?.isDiscarded) return revision;
    }
    return undefined;
  }

  keepDraft(transaction: Transaction, file: string, draft: StagedDraft): Promise<void> {
    return transaction.put(this.draftFile(file), storedJson(draft), 0o600);
  }

  /** A draft is shared, so it may hold someone else's work. It stays among the revisions. */
  async discardDraft(transaction: Transaction, file: string): Promise<void> {
    const { text = "", baseText = "", author = null } = this.draft(file) ?? {};
    if (text !== baseText)
      await this.#add(transaction, file, [{ author, version: versionOf(text), text, isDiscarded: true }]);
    await transaction.remove(this.draftFile(file));
  }

  draftFile(file: string): string {
    return path.join(this.mirrorsOf(file)[0], "draft.json");
  }

  draft(file: string): StagedDraft | undefined {
    return readStored(this.draftFile(file));
  }

  commentsFile(file: string): string {
    return path.join(this.mirrorsOf(file)[1], "comments.json");
  }

  comments(file: string): Comment[] {
    return readStored<{ comments: Comment[] }>(this.commentsFile(file))?.comments ?? [];
  }

  ownerFile(file: string): string {
    return path.join(this.mirrorsOf(file)[1], "owner.json");
  }

  /** Who made the page through Dune. */
  owner(file: string): string | undefined {
    return statOf(this.ownerFile(file)) && readStored<{ owner: string }>(this.ownerFile(file))?.owner;
  }

  /** The pages that have a staged draft, or comments. */
  filesWith(what: "draft" | "comments"): string[] {
    const top = this.mirrorsOf("")[what === "draft" ? 0 : 1];
    const walk = (folder: string): string[] =>
      fs.readdirSync(path.join(top, folder), { withFileTypes: true }).flatMap((entry) => {
        if (entry.name === `${what}.json`) return folder;
        const isRevisions = entry.name === "revisions" && /\.(mdx?|markdown|tsx)$/i.test(folder);
        return entry.isDirectory() && !isRevisions ? walk(joinPath(folder, entry.name)) : [];
      });
    return statOf(top) ? walk("") : [];
  }

  async #add(transaction: Transaction, file: string, texts: Text[]): Promise<void> {
    const numbers = this.revisionNumbers(file);
    const fileOf = (number: number): string => path.join(this.#revisionsDir(file), `${number}.json`);
    for (const text of texts) {
      const number = (numbers[0] ?? 0) + 1;
      await transaction.put(fileOf(number), storedJson({ number, time: new Date().toISOString(), ...text }));
      numbers.unshift(number);
    }
    for (const number of numbers.slice(Math.max(this.#maxRevisions, texts.length)))
      await transaction.remove(fileOf(number));
  }

  #revisionsDir(file: string): string {
    return path.join(this.mirrorsOf(file)[0], "revisions");
  }

  #baseFile(version: string): string {
    return path.join(this.runtimeDir, "bases", version);
  }
}
