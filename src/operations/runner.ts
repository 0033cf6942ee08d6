import fs from "node:fs/promises";
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { Accounts } from "../accounts/accounts.ts";
import { Attempts } from "../accounts/attempts.ts";
import { type Caller, NOBODY } from "../accounts/caller.ts";
import { commitFiles } from "../editing/git-commit.ts";
import { undoJournal, withSiteLock } from "../editing/journal.ts";
import { Overtaken } from "../editing/transaction.ts";
import { receive } from "../editing/uploads.ts";
import { Workspace } from "../editing/workspace.ts";
import { sendMail } from "../notifications/mail.ts";
import type { LiveSite } from "../site/live-site.ts";
import type { Log } from "../site/problem-log.ts";
import { checkData } from "../storage/data-document.ts";
import { isInside, relativePath } from "../storage/paths.ts";
import { messageOf } from "../storage/problem.ts";
import { invalid, notFound, Refusal } from "../storage/refusal.ts";
import { Turns } from "../storage/turns.ts";
import { asText, type Data } from "../storage/values.ts";
import { OPERATIONS } from "./list.ts";
import { type Context, type Operation, splitRoute } from "./operation.ts";

/** Who asks, and from where. */
export interface Call {
  caller: Caller;
  address?: string;
  agent?: string;
  /** For an operation that takes a file. */
  bytes?: AsyncIterable<Uint8Array>;
  setSession?(secret: string | undefined): void;
}

const MAX_TRIES = 3;

/** Throws a Refusal unless the caller may run the operation. */
export function admit({ permission }: Pick<Operation, "permission">, caller: Caller): void {
  if (permission === "anyone") return;
  if (caller === NOBODY) throw new Refusal(401, "This needs a valid session, token or JWT");
  if (permission !== "signed-in" && !caller.can(permission))
    throw new Refusal(403, `This needs the permission ${permission}`);
}

/** Runs operations for every projection: it checks the permission and the input, and gives each write its turn and its transaction. */
export class Runner {
  readonly #live: LiveSite;
  readonly #log: Log;
  readonly #attempts = new Attempts();
  readonly #writes = new Turns();
  readonly #commits = new Turns();
  readonly #background = new Set<Promise<void>>();

  constructor(live: LiveSite, log: Log) {
    this.#live = live;
    this.#log = log;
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
    if (splitRoute(operation).method === "GET")
      return operation.run(this.#context(await this.workspace(call.caller), call, "", []), input);

    let upload = "";
    try {
      if (operation.takesFile && call.bytes) upload = await receive(call.bytes, this.uploadsDir, this.maxUploadBytes);
      const output = await (operation.isOutsideFiles
        ? this.#attempt(operation, input, call, upload)
        : this.#inTurn(() => this.#attempt(operation, input, call, upload)));
      await this.#audit(operation, input, call, "OK");
      return output;
    } catch (thrown) {
      const error = /^(ENOSPC|EDQUOT)$/.test(String((thrown as NodeJS.ErrnoException).code))
        ? new Refusal(507, "The disk is full. Nothing was changed")
        : thrown;
      // Attempts past the limit would push everything else out of the log.
      if (!(error instanceof Refusal && error.status === 429))
        await this.#audit(operation, input, call, error instanceof Refusal ? error.code : "INTERNAL");
      throw error;
    } finally {
      if (upload) await fs.rm(upload, { force: true });
    }
  }

  /** Waits for the writes, commits and mails that are under way. */
  async settle(): Promise<void> {
    await this.#writes.take(async () => {});
    await Promise.all(this.#background);
  }

  #inTurn(task: () => Promise<unknown>): Promise<unknown> {
    const { root } = this.#live.setup;
    return this.#writes.take(() =>
      withSiteLock(root, async () => {
        // Another process may have died in the middle of a change.
        await this.#live.refresh(await undoJournal(root));
        for (let tries = 1; ; tries++) {
          try {
            return await task();
          } catch (error) {
            if (!(error instanceof Overtaken) || tries === MAX_TRIES) throw error;
          }
        }
      }),
    );
  }

  async #attempt(operation: Operation, input: Data, call: Call, upload: string): Promise<unknown> {
    const space = await this.workspace(call.caller);
    const { transaction } = space;
    const mails: Array<Parameters<Context["mail"]>[0]> = [];
    let output: unknown;
    try {
      output = await operation.run(this.#context(space, call, upload, mails), input);
      await space.sync();
      await transaction.commit();
    } catch (error) {
      if (!operation.isOutsideFiles) await transaction.rollBack();
      await this.#live.refresh([...transaction.touched]);
      throw error;
    }

    const { config } = space.site;
    for (const compose of mails)
      this.#later("send a mail", () => compose().then((mail) => mail && sendMail(config, mail)));
    if (config.admin.git_commit) this.#commit(operation, space);
    return output;
  }

  #commit({ name }: Operation, { site, transaction, history, editor }: Workspace): void {
    const { root } = site.setup;
    const files = [...transaction.touched].filter(
      (file) => !isInside(history.runtimeDir, file) && !isInside(path.join(root, ".dune"), file),
    );
    const main = files.find((file) => !isInside(history.dataDir, file)) ?? files[0];
    const message = `Admin: ${name.split(".")[1]} ${relativePath(root, main ?? root)} (by ${editor.name})`;
    if (main) this.#later("commit to git", () => this.#commits.take(() => commitFiles(root, files, message)));
  }

  #context(space: Workspace, call: Call, upload: string, mails: Array<Parameters<Context["mail"]>[0]>): Context {
    const context: Context = {
      space,
      upload,
      caller: call.caller,
      accounts: this.accounts,
      agent: call.agent ?? "",
      countAttempt: (account) =>
        this.#attempts.count([`from ${call.address}`, ...(account === undefined ? [] : [`for ${account}`])]),
      setSession: (secret) => call.setSession?.(secret),
      mail: (compose) => mails.push(compose),
      async run(name, given) {
        const inner = OPERATIONS.find((each) => each.name === name);
        if (!inner) throw notFound();
        admit(inner, call.caller);
        return inner.run(context, parseInput(inner, given));
      },
    };
    return context;
  }

  async #audit({ name }: Operation, input: Data, { caller, address }: Call, outcome: string): Promise<void> {
    const parts = ["route", "parent", "path", "username", "user", "type", "taxonomy", "section", "name", "id"].flatMap(
      (key) => asText(input[key]) ?? [],
    );
    const entry = {
      user: caller.name,
      operation: name,
      target: parts.join(" ").slice(0, 300) || null,
      outcome,
      address: address ?? null,
    };
    await this.accounts.audit
      .add(entry)
      .catch((error) => this.#log.warn({}, `Could not write the audit log: ${messageOf(error)}`));
  }

  #later(what: string, task: () => Promise<unknown>): void {
    const running = setImmediate()
      .then(task)
      .then(
        () => undefined,
        (error) => this.#log.warn({}, `Could not ${what}: ${messageOf(error)}`),
      )
      .finally(() => this.#background.delete(running));
    this.#background.add(running);
  }
}

/** A wrong parameter in a URL is malformed; a wrong value in a body is invalid. */
function parseInput(operation: Operation, given: unknown): Data {
  try {
    checkData(given, 1);
  } catch (error) {
    throw new Refusal(400, messageOf(error));
  }
  const result = operation.input.safeParse(given);
  if (result.success) return result.data;
  const faults = result.error.issues.flatMap((issue): Array<[string, string]> => {
    if (issue.code === "unrecognized_keys")
      return issue.keys.map((key) => [[...issue.path, key].join("."), "is not known here"]);
    return [
      [
        issue.path.join("."),
        /received undefined$/.test(issue.message)
          ? "is required"
          : issue.message.replace(/^[A-Z][\w ]+: (?=expected)/, "is wrong: "),
      ],
    ];
  });
  const { message, details } = invalid(Object.fromEntries(faults));
  throw new Refusal(["GET", "DELETE"].includes(splitRoute(operation).method) ? 400 : 422, message, { details });
}
