import fs from "node:fs";
import path from "node:path";
import { text as readAll } from "node:stream/consumers";
import { type Command, Option } from "commander";
import { LOCAL_CALLER } from "../accounts/caller.ts";
import { createClient } from "../client/index.ts";
import { recover } from "../editing/journal.ts";
import { OPERATIONS } from "../operations/list.ts";
import type { Operation } from "../operations/operation.ts";
import { fromText, type Parameter, parametersOf } from "../operations/parameters.ts";
import { Runner } from "../operations/runner.ts";
import { LiveSite } from "../site/live-site.ts";
import { messageOf } from "../storage/problem.ts";
import { type Data, isData } from "../storage/values.ts";
import { printJson } from "./output.ts";

/** Too secret or too long for a command line. */
const FROM_STDIN = ["password", "body", "raw"];

interface Target {
  root: string;
  url?: string;
  token?: string;
  file?: string;
}

const flagOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** A command for each operation, but those for signing in and for one's own account, which belong in a browser. */
export function addOperationCommands(command: (name: string, summary: string) => Command): void {
  for (const operation of OPERATIONS.filter(({ name }) => !/^(auth|profile)\./.test(name))) {
    const made = command(
      operation.name.replace(".", ":"),
      operation.summary.replace(/^./, (letter) => letter.toLowerCase()),
    ).helpGroup("Editing:");
    const { argument, prints } = operation.command ?? {};
    const parameters = parametersOf(operation);
    if (argument) made.argument(`<${argument}>`);
    for (const parameter of parameters.filter(({ name }) => name !== argument)) addOption(made, parameter);
    if (operation.takesFile)
      made.requiredOption("--file <path>", "the file to send; its name is the default for --name");
    made.option("--url <address>", "work on the site at this address instead of a folder");
    made.addOption(new Option("--token <token>", "the API token for --url").env("DUNE_TOKEN"));

    made.action(async () => {
      const options = made.opts<Target & Data>();
      const given = parameters.flatMap(({ name, schema }) => {
        const value = name === argument ? made.args[0] : options[name];
        return value === undefined ? [] : [[name, typeof value === "string" ? fromText(value, schema) : value]];
      });
      const piped = FROM_STDIN.find((name) => options[`${name}Stdin`]);
      if (piped) given.push([piped, (await readAll(process.stdin)).replace(piped === "password" ? /\r?\n$/ : /^/, "")]);
      const input = { ...(options.file && { name: path.basename(options.file) }), ...Object.fromEntries(given) };
      const output = await (options.url ? runRemotely : runLocally)(operation, input, options);
      if (prints && isData(output)) console.log(output[prints]);
      else if (output !== undefined) printJson(output);
    });
  }
}

function addOption(command: Command, { name, schema, isRequired }: Parameter): void {
  if (FROM_STDIN.includes(name)) command.option(`--${name}-stdin`, `read the ${name} from standard input`);
  if (name === "password") return;
  const value =
    { boolean: "[true|false]", object: "<json>", array: "<list>", integer: "<number>" }[String(schema.type)] ??
    "<text>";
  command.option(
    `--${flagOf(name)} ${value}`,
    [schema.description, schema.enum?.join(", "), isRequired && "required"].filter(Boolean).join("; "),
  );
}

async function runLocally(operation: Operation, input: Data, { root, file }: Target): Promise<unknown> {
  await recover(root);
  const live = await LiveSite.open(root);
  const warn = (_details: object, message: string): void => console.error(message);
  const runner = new Runner(live, { info: warn, warn, error: warn });
  try {
    const bytes = file === undefined ? undefined : (await fs.promises.open(file)).createReadStream();
    return await runner.run(operation, input, { caller: LOCAL_CALLER, bytes });
  } finally {
    await runner.settle();
    await live.close();
  }
}

async function runRemotely({ name }: Operation, input: Data, { url = "", token, file }: Target): Promise<unknown> {
  const [group = "", verb = ""] = name.split(".");
  const client = createClient({ url, token }) as unknown as Record<
    string,
    Record<string, (input: Data) => Promise<unknown>>
  >;
  try {
    return await client[group]?.[verb]?.({ ...input, ...(file && { file: await fs.openAsBlob(file) }) });
  } catch (error) {
    throw error instanceof TypeError ? new Error(`Cannot reach ${url}: ${messageOf(error.cause ?? error)}.`) : error;
  }
}
