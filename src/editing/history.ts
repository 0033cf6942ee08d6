import fs from "node:fs";
import path from "node:path";
import type { Config } from "../config/schema.ts";
import { replaceFile } from "../storage/atomic-file.ts";
import { readIfThere, versionOf } from "../storage/durable-file.ts";
import { joinPath, statOf } from "../storage/paths.ts";
import { readStored, storedJson, storedNames } from "../storage/stored-json.ts";
import { decodeText } from "../storage/text-file.ts";
import { Namesakes, withoutNumbers } from "./namesakes.ts";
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
  readonly #contentDir: string;
  readonly #inContent: Namesakes;
  readonly #inMirror: Namesakes;

  constructor(root: string, { admin, system }: Config, contentDir: string) {
    this.runtimeDir = path.resolve(root, admin.runtimeDir);
    this.dataDir = path.resolve(root, admin.dataDir);
    this.#maxRevisions = admin.maxRevisions;
    this.#contentDir = contentDir;
    this.#inContent = new Namesakes(contentDir, system.languages.supported);
    this.#inMirror = new Namesakes(this.mirrorsOf("")[0], system.languages.supported);
  }

  /** The two folders that mirror a file or folder of the content. */
  mirrorsOf(file: string): [runtime: string, data: string] {
    return [path.join(this.runtimeDir, "pages", file), path.join(this.dataDir, "pages", file)];
  }

  /** What is mirrored under other order numbers than a path has, and is gone from the content. */
  earlierPathsOf(file: string): string[] {
    return this.#inMirror.of(file).filter((old) => !this.#exists(old));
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

  hasRevision(file: string, text: string): boolean {
    return this.revisionNumbers(file).some((number) => this.revision(file, number)?.text === text);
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

  async keepDraft(transaction: Transaction, file: string, draft: StagedDraft): Promise<void> {
    await this.takeDraft(transaction, this.#draftPlace(file), file);
    await transaction.put(this.draftFile(file), storedJson(draft), 0o600);
    await this.#leadLink(transaction, draft, [file]);
  }

  /** Gives a page the draft that lies at a path that it no longer has. */
  async takeDraft(transaction: Transaction, from: string, file: string): Promise<void> {
    if (from !== file) await transaction.move(this.draftFile(from), this.draftFile(file));
  }

  /** Before pages move, readies their drafts to go along, and leads their preview links to where they will be. */
  async leadDrafts(transaction: Transaction, destinationOf: (file: string) => string): Promise<void> {
    for (const file of this.filesWith("draft")) {
      const draft = destinationOf(file) !== file && this.draft(file);
      if (!draft) continue;
      await this.takeDraft(transaction, this.#draftPlace(file), file);
      await this.#leadLink(transaction, draft, [file, destinationOf(file)]);
    }
  }

  /** A draft is shared, so it may hold someone else's work. It stays among the revisions, unless it is one. */
  async shelveDraft(transaction: Transaction, file: string): Promise<void> {
    const { text = "", baseText = "", author = null } = this.draft(file) ?? {};
    if (text !== baseText && !this.hasRevision(file, text))
      await this.#add(transaction, file, [{ author, version: versionOf(text), text, isDiscarded: true }]);
  }

  async discardDraft(transaction: Transaction, file: string): Promise<void> {
    await this.shelveDraft(transaction, file);
    await this.removeDraft(transaction, file);
  }

  async removeDraft(transaction: Transaction, file: string): Promise<void> {
    const draft = this.draft(file);
    if (!draft) return;
    await transaction.remove(this.#previewFile(draft.token));
    await transaction.remove(this.draftFile(this.#draftPlace(file)));
  }

  draftFile(file: string): string {
    return path.join(this.mirrorsOf(file)[0], "draft.json");
  }

  draft(file: string): StagedDraft | undefined {
    return readStored(this.draftFile(this.#draftPlace(file)));
  }

  /** The paths that have a draft but no page, as after a file is renamed on disk. It walks the whole tree. */
  strayDrafts(): string[] {
    return this.filesWith("draft").filter((file) => !this.#exists(file));
  }

  /** Where the page is that a preview link was made for. A token that is wrong costs one look at the disk. */
  fileOfLink(linked: string, token: string): string | undefined {
    const files = this.#linkedFiles(token);
    const isKnown = files.some((file) => withoutNumbers(file) === withoutNumbers(linked));
    return isKnown ? this.#renumbered(files.at(-1) ?? linked) : undefined;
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
    const files = statOf(top) ? walk("") : [];
    return what === "draft" ? [...new Set(files.map((file) => this.#renumbered(file)))] : files;
  }

  #exists(file: string): boolean {
    return statOf(path.join(this.#contentDir, file)) !== undefined;
  }

  /** The path that a page has now, if an author has changed its numbers on disk. */
  #renumbered(file: string): string {
    return this.#exists(file) ? file : (this.#inContent.of(file)[0] ?? file);
  }

  /** Reading writes nothing, so a draft lies under the page's old numbers until it is next saved. */
  #draftPlace(file: string): string {
    if (statOf(this.draftFile(file))) return file;
    return this.earlierPathsOf(file).find((old) => statOf(this.draftFile(old))) ?? file;
  }

  /** Each path that a draft's page has had, and so that a link may name. The present one is last. */
  #linkedFiles(token: string): string[] {
    return readStored<{ files: string[] }>(this.#previewFile(token))?.files ?? [];
  }

  #leadLink(transaction: Transaction, { token }: StagedDraft, latest: string[]): Promise<void> {
    const files = [...this.#linkedFiles(token).filter((file) => !latest.includes(file)), ...latest];
    return transaction.put(this.#previewFile(token), storedJson({ files }));
  }

  #previewFile(token: string): string {
    return path.join(this.runtimeDir, "previews", `${versionOf(token)}.json`);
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
