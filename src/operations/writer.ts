import path from "node:path";
import { commitFiles } from "../editing/git-commit.ts";
import { stepsFile, undoJournal } from "../editing/journal.ts";
import { Overtaken } from "../editing/transaction.ts";
import { type Editor, Workspace } from "../editing/workspace.ts";
import type { Background } from "../notifications/background.ts";
import type { SharedState } from "../sharing/shared-state.ts";
import type { LiveSite } from "../site/live-site.ts";
import { isSetupPath } from "../site/setup.ts";
import { megabytes } from "../storage/limits.ts";
import { isInside, relativePath, statOf } from "../storage/paths.ts";
import { isError } from "../storage/problem.ts";
import { Refusal } from "../storage/refusal.ts";
import { Turns } from "../storage/turns.ts";

const MAX_TRIES = 3;

/** Gives each change to the site's files its turn among all processes, and its transaction. */
export class Writer {
  /** Is told before and after each write, with whoever has made the changes since the last time. */
  betweenWrites: ((user: string | null) => Promise<void>) | undefined;
  /** The bytes of media that the site may have. */
  mediaQuota: (() => number | undefined) | undefined;
  readonly #live: LiveSite;
  readonly #shared: SharedState;
  readonly #background: Background;
  readonly #writes = new Turns();
  readonly #commits = new Turns();
  #isRecovering = false;

  constructor(live: LiveSite, shared: SharedState, background: Background) {
    this.#live = live;
    this.#shared = shared;
    this.#background = background;
  }

  /** `verb` names the change in git. The task runs again if a file changes underneath it. */
  write<T>(editor: Editor, verb: () => string, task: (space: Workspace) => Promise<T>): Promise<T> {
    return this.#inTurn(async (noteChanged) => {
      await this.betweenWrites?.(null);
      for (let tries = 1; ; tries++) {
        const space = await Workspace.open(this.#live, editor);
        try {
          const output = await this.#attempt(space, task).finally(() => noteChanged(space.transaction.touched));
          if (space.site.config.admin.git_commit) this.#commit(verb(), space);
          await this.betweenWrites?.(editor.name);
          return output;
        } catch (error) {
          if (!(error instanceof Overtaken) || tries === MAX_TRIES) throw error;
        }
      }
    });
  }

  /** Undoes what a process that has died left half done, without waiting for the next write to do so. */
  async recover(): Promise<void> {
    if (this.#isRecovering || !statOf(stepsFile(this.#live.setup.root))) return;
    this.#isRecovering = true;
    await this.#inTurn(async () => {}).finally(() => {
      this.#isRecovering = false;
    });
  }

  /** Runs a task while no write of this process is half done. */
  whenIdle(task: () => unknown): Promise<unknown> {
    return this.#writes.take(async () => task());
  }

  #inTurn<T>(task: (noteChanged: (files: Iterable<string>) => void) => Promise<T>): Promise<T> {
    const { root } = this.#live.setup;
    return this.#writes.take(() =>
      this.#shared.write(async (changed) => {
        const noteChanged = (files: Iterable<string>): void => {
          for (const file of files) if (this.#live.follows(file)) changed.push(relativePath(root, file));
        };
        const undone = await undoJournal(root);
        noteChanged(undone);
        await this.#live.refresh(undone);
        return task(noteChanged);
      }),
    );
  }

  async #attempt<T>(space: Workspace, task: (space: Workspace) => Promise<T>): Promise<T> {
    const { transaction } = space;
    const quota = this.mediaQuota?.();
    // A site that is over its quota can still be edited, and thinned.
    const allowed = quota === undefined ? Infinity : Math.max(quota, space.site.content.mediaBytes());
    const couldStart = this.#live.rejected.length === 0;
    try {
      const output = await task(space);
      await space.sync();
      if (couldStart) this.#requireStart(space);
      if (quota !== undefined && space.site.content.mediaBytes() > allowed)
        throw new Refusal(413, `The site may have ${megabytes(quota)} of media`, { code: "OVER_QUOTA" });
      await transaction.commit();
      return output;
    } catch (error) {
      await transaction.rollBack();
      await this.#live.refresh([...transaction.touched]);
      throw error;
    }
  }

  /** A running site goes on with its old setup if the new one has an error, so only the next start would show it. */
  #requireStart({ site, transaction }: Workspace): void {
    const problem = this.#live.rejected.find(isError);
    if (problem && [...transaction.touched].some((file) => isSetupPath(relativePath(site.setup.root, file))))
      throw new Refusal(422, `The site would not start after this. In ${problem.file}: ${problem.message}`);
  }

  #commit(verb: string, { site, transaction, history, editor }: Workspace): void {
    const { root } = site.setup;
    const files = [...transaction.touched].filter(
      (file) => !isInside(history.runtimeDir, file) && !isInside(path.join(root, ".dune"), file),
    );
    const main = files.find((file) => !isInside(history.dataDir, file)) ?? files[0];
    const message = `Admin: ${verb} ${relativePath(root, main ?? root)} (by ${editor.name})`;
    if (main) this.#background.run("commit to git", () => this.#commits.take(() => commitFiles(root, files, message)));
  }
}
