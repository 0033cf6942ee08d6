import fs from "node:fs/promises";
import path from "node:path";
import { LRUCache } from "lru-cache";
import { Accounts } from "../accounts/accounts.ts";
import { Attempts } from "../accounts/attempts.ts";
import { type Caller, NOBODY } from "../accounts/caller.ts";
import { commitFiles } from "../editing/git-commit.ts";
import { undoJournal, withSiteLock } from "../editing/journal.ts";
import { Presence } from "../editing/presence.ts";
import { Overtaken } from "../editing/transaction.ts";
import { receive } from "../editing/uploads.ts";
import { Workspace } from "../editing/workspace.ts";
import { Background } from "../notifications/background.ts";
import { sendMail } from "../notifications/mail.ts";
import type { LiveSite } from "../site/live-site.ts";
import type { Log } from "../site/problem-log.ts";
import { isInside, relativePath } from "../storage/paths.ts";
import { messageOf } from "../storage/problem.ts";
import { notFound, Refusal } from "../storage/refusal.ts";
import { Turns } from "../storage/turns.ts";
import { asText, type Data } from "../storage/values.ts";
import { OPERATIONS } from "./list.ts";
import { type Context, type Operation, splitRoute } from "./operation.ts";
import { parseInput } from "./parse-input.ts";

/** Who asks, and from where. */
export interface Call {
  caller: Caller;
  address?: string;
  agent?: string;
  /** For an operation that takes a file. */
  bytes?: AsyncIterable<Uint8Array>;
  setSession?(secret: string | undefined): void;
}

/** One run of an operation, with what it has gathered on the way. */
interface Job {
  operation: Operation;
  input: Data;
  call: Call;
  upload: string;
  mails: Array<Parameters<Context["mail"]>[0]>;
  /** The writes of a batch, which the log and git name in its place. */
  steps: Array<Pick<Job, "operation" | "input">>;
}

/** The inputs that say what an operation was done to, and hold no values. */
const TARGET_KEYS = "route parent title path username user type taxonomy section form slug name id".split(" ");
const MAX_TRIES = 3;
const SPARSE_AUDIT_MS = 600_000;

/** Throws a Refusal unless the caller may run the operation. */
export function admit({ permission }: Pick<Operation, "permission">, caller: Caller): void {
  if (permission === "anyone") return;
  if (caller === NOBODY) throw new Refusal(401, "This needs a valid session, token or JWT");
  if (permission !== "signed-in" && !caller.can(permission))
    throw new Refusal(403, `This needs the permission ${permission}`);
}

/** Runs operations for every projection: it checks the permission and the input, and gives each write its turn and its transaction. */
export class Runner {
  /** Is told before and after each write, with whoever has made the changes since the last time. */
  betweenWrites: ((user: string | null) => void) | undefined;
  readonly #live: LiveSite;
  readonly #log: Log;
  readonly #attempts = new Attempts();
  readonly #writes = new Turns();
  readonly #commits = new Turns();
  readonly #presence = new Presence();
  readonly #lately = new LRUCache<string, true>({ max: 10_000, ttl: SPARSE_AUDIT_MS });
  readonly #background: Background;

  constructor(live: LiveSite, log: Log) {
    this.#live = live;
    this.#log = log;
    this.#background = new Background(log);
  }

  get accounts(): Accounts {
    return new Accounts(this.#live.setup.root, this.#live.setup.config);
  }

  get maxUploadBytes(): number {
    return Math.floor(this.#live.setup.config.admin.maxUploadMb * 1024 * 1024);
  }

  get uploadsDir(): string {
    return path.resolve(this.#live.setup.root, this.#live.setup.config.admin.runtimeDir, "uploads");
  }

  async workspace(caller: Caller): Promise<Workspace> {
    await this.#live.ready;
    return new Workspace(this.#live, this.#live.current ?? (await this.#live.ready), caller);
  }

  async run(operation: Operation, given: Data, call: Call): Promise<unknown> {
    admit(operation, call.caller);
    const input = parseInput(operation, given);
    const job: Job = { operation, input, call, upload: "", mails: [], steps: [] };
    if (splitRoute(operation).method === "GET")
      return operation.run(this.#context(await this.workspace(call.caller), job), input);

    try {
      if (operation.takesFile && call.bytes)
        job.upload = await receive(call.bytes, this.uploadsDir, this.maxUploadBytes);
      const download = operation.download?.(await this.workspace(call.caller), input);
      if (download) job.upload = await receive(download, this.uploadsDir, Infinity);
      const output = await (operation.isOutsideFiles ? this.#attempt(job) : this.#inTurn(job));
      await this.#audit(job, "OK");
      return output;
    } catch (thrown) {
      const error = /^(ENOSPC|EDQUOT)$/.test(String((thrown as NodeJS.ErrnoException).code))
        ? new Refusal(507, "The disk is full. Nothing was changed")
        : thrown;
      // Attempts past the limit would push everything else out of the log.
      if (!(error instanceof Refusal && error.status === 429))
        await this.#audit(job, error instanceof Refusal ? error.code : "INTERNAL");
      throw error;
    } finally {
      if (job.upload) await fs.rm(job.upload, { force: true });
    }
  }

  /** Waits for the writes, commits and mails that are under way. */
  async settle(): Promise<void> {
    await this.whenIdle(() => {});
    await this.#background.settle();
  }

  /** Runs a task while no write is half done. */
  whenIdle(task: () => void): Promise<void> {
    return this.#writes.take(async () => task());
  }

  #inTurn(job: Job): Promise<unknown> {
    const { root } = this.#live.setup;
    return this.#writes.take(() =>
      withSiteLock(root, async () => {
        // Another process may have died in the middle of a change.
        await this.#live.refresh(await undoJournal(root));
        this.betweenWrites?.(null);
        for (let tries = 1; ; tries++) {
          try {
            const output = await this.#attempt(job);
            this.betweenWrites?.(job.call.caller.name);
            return output;
          } catch (error) {
            if (!(error instanceof Overtaken) || tries === MAX_TRIES) throw error;
          }
        }
      }),
    );
  }

  async #attempt(job: Job): Promise<unknown> {
    // An earlier try may have left some.
    Object.assign(job, { mails: [], steps: [] });
    const { operation, input, call, mails, steps } = job;
    const space = await this.workspace(call.caller);
    const { transaction } = space;
    let output: unknown;
    try {
      output = await operation.run(this.#context(space, job), input);
      await space.sync();
      await transaction.commit();
    } catch (error) {
      if (!operation.isOutsideFiles) await transaction.rollBack();
      await this.#live.refresh([...transaction.touched]);
      throw error;
    }

    const { config } = space.site;
    for (const compose of mails)
      this.#background.run("send a mail", () => compose().then((mail) => mail && sendMail(config, mail)));
    if (config.admin.git_commit) this.#commit(steps[0]?.operation ?? operation, space);
    return output;
  }

  #commit({ name }: Operation, { site, transaction, history, editor }: Workspace): void {
    const { root } = site.setup;
    const files = [...transaction.touched].filter(
      (file) => !isInside(history.runtimeDir, file) && !isInside(path.join(root, ".dune"), file),
    );
    const main = files.find((file) => !isInside(history.dataDir, file)) ?? files[0];
    const message = `Admin: ${name.split(".")[1]} ${relativePath(root, main ?? root)} (by ${editor.name})`;
    if (main) this.#background.run("commit to git", () => this.#commits.take(() => commitFiles(root, files, message)));
  }

  #context(space: Workspace, { call, upload, mails, steps }: Job): Context {
    const context: Context = {
      space,
      upload,
      caller: call.caller,
      accounts: this.accounts,
      presence: this.#presence,
      agent: call.agent ?? "",
      countAttempt: (account) =>
        this.#attempts.count([`from ${call.address}`, ...(account === undefined ? [] : [`for ${account}`])]),
      setSession: (secret) => call.setSession?.(secret),
      mail: (compose) => mails.push(compose),
      async run(name, given) {
        const inner = OPERATIONS.find((each) => each.name === name);
        if (!inner) throw notFound();
        admit(inner, call.caller);
        const input = parseInput(inner, given);
        if (splitRoute(inner).method !== "GET") steps.push({ operation: inner, input });
        return inner.run(context, input);
      },
    };
    return context;
  }

  async #audit(job: Job, outcome: string): Promise<void> {
    for (const { operation, input } of job.steps.length > 0 ? job.steps : [job])
      await this.#note(operation, input, job.call, outcome);
  }

  async #note({ name, audit }: Operation, input: Data, { caller, address }: Call, outcome: string): Promise<void> {
    const parts = TARGET_KEYS.flatMap((key) => asText(input[key]) ?? []);
    const entry = {
      user: caller.name,
      operation: name,
      target: parts.join(" ").slice(0, 300) || null,
      outcome,
      address: address ?? null,
    };
    const key = JSON.stringify(entry);
    if (audit === "never" || this.#lately.has(key)) return;
    if (audit === "sparse") this.#lately.set(key, true);
    await this.accounts.audit
      .add(entry)
      .catch((error) => this.#log.warn({}, `Could not write the audit log: ${messageOf(error)}`));
  }
}
