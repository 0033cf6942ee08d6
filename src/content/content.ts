import { setTimeout as sleep } from "node:timers/promises";
import { FolderFollower } from "../storage/folder-follower.ts";
import { type FileChanges, FolderScanner } from "../storage/folder-scanner.ts";
import { splitPath } from "../storage/paths.ts";
import { Turns } from "../storage/turns.ts";
import { chooseWatcher } from "../storage/watchers.ts";
import { Backlinks } from "./backlinks.ts";
import type { ContentOptions } from "./content-options.ts";
import { Links } from "./links.ts";
import type { Page } from "./page.ts";
import { PageIndex } from "./page-index.ts";
import { PublicMedia } from "./public-media.ts";
import { type ContentChanges, readChanges } from "./read-changes.ts";

/** What rendering needs of the content. */
export interface ContentReader {
  index: PageIndex;
  media: PublicMedia;
  links: Links;
  backlinksTo(page: Page): Page[];
  modifiedAt(file: string): number;
  /** Private files too. */
  mediaBytes(): number;
}

export interface ContentEvents {
  onChange(): void;
  onDegraded(error: unknown): void;
  onError(error: unknown): void;
}

/** How long a change that looks unfinished is given to finish, and how often. */
const SETTLE_MS = 150;
const MAX_SETTLES = 20;
/** The longest delay of a timer; it also bounds the harm of a clock that is reset. */
const MAX_TIMER_MS = 60_000;

/** A content folder: its index, kept in step with the files and with the clock. */
export class Content implements ContentReader {
  readonly index: PageIndex;
  readonly media: PublicMedia;
  readonly links: Links;
  readonly #turns = new Turns();
  readonly #scanner: FolderScanner;
  readonly #backlinks: Map<string, Backlinks>;
  #events: ContentEvents | undefined;
  #follower: FolderFollower | undefined;
  #timer: NodeJS.Timeout | undefined;

  private constructor(options: ContentOptions) {
    this.index = new PageIndex(options);
    this.media = new PublicMedia(this.index);
    this.links = new Links(this.index, this.media);
    this.#scanner = new FolderScanner(options.dir, { boundaries: [options.root, options.dir] });
    this.#backlinks = new Map(this.index.views.map((view) => [view.language, new Backlinks(view, this.links)]));
  }

  static async open(options: ContentOptions): Promise<Content> {
    const content = new Content(options);
    await content.refresh([""]);
    return content;
  }

  backlinksTo(page: Page): Page[] {
    return this.#backlinks.get(page.language)?.to(page) ?? [];
  }

  modifiedAt(file: string): number {
    return this.#scanner.modifiedAt(file);
  }

  mediaBytes(): number {
    const entries = [...this.index.root.walk()].flatMap((folder) => [...folder.media.values()]);
    return entries.reduce((sum, { file }) => sum + this.#scanner.sizeOf(file), 0);
  }

  /** Reads the given paths again; `""` is the whole folder. */
  refresh(paths: string[]): Promise<void> {
    return this.#turns.take(async () => this.#apply(await this.#read(await this.#scanner.scan(paths))));
  }

  /** Opens and closes the publish windows that are due. Requests call this too, so that a late timer shows nothing. */
  catchUp(): void {
    const { nextTransition } = this.index;
    if (nextTransition !== Infinity && nextTransition <= Date.now()) this.#apply(new Map());
  }

  watch(events: ContentEvents): void {
    this.#events = events;
    this.#schedule();
    this.#follower = new FolderFollower(this.#scanner, {
      ...events,
      turns: this.#turns,
      watcher: chooseWatcher(this.#scanner.size),
      onChanges: async (files, more) => {
        const changes = await this.#read(files);
        for (let round = 0, isBusy = this.index.looksUnfinished(changes); isBusy && round < MAX_SETTLES; round++) {
          await sleep(SETTLE_MS);
          const pages = [...changes].filter(([, { kind }]) => kind === "page");
          const later = await more([...new Set(pages.map(([file]) => splitPath(file)[0]))]);
          for (const [file, change] of await this.#read(later)) changes.set(file, change);
          isBusy = later.size > 0 && this.index.looksUnfinished(changes);
        }
        this.#apply(changes);
      },
    });
  }

  async close(): Promise<void> {
    this.#events = undefined;
    clearTimeout(this.#timer);
    await this.#follower?.close();
  }

  #read(files: FileChanges): Promise<ContentChanges> {
    return readChanges(files, this.index.options, (file) => this.#scanner.has(file));
  }

  #apply(changes: ContentChanges): void {
    if (this.index.apply(changes, Date.now())) this.#events?.onChange();
    this.#schedule();
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    if (!this.#events || this.index.nextTransition === Infinity) return;
    const delay = Math.min(this.index.nextTransition - Date.now(), MAX_TIMER_MS);
    this.#timer = setTimeout(() => this.#apply(new Map()), delay).unref();
  }
}
