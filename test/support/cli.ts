import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { expect, onTestFinished } from "vitest";
import { REPOSITORY } from "./files.ts";
import { client } from "./server.ts";

export const DUNE = path.join(REPOSITORY, "bin/dune.js");

export function run(command, args, options = {}) {
  return new Promise((resolve) => {
    execFile(command, args, { maxBuffer: 1e8, ...options }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}

export function dune(cwd, ...args) {
  return run(process.execPath, [DUNE, ...args], { cwd });
}

/** Starts `dune dev` or `dune serve` as a process on a free port. */
export async function launch(cwd, command, { bin = DUNE, env = {}, through = [] } = {}) {
  const [program, ...args] = [...through, process.execPath, bin, command, "--port", "0"];
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  const exited = once(child, "exit");
  onTestFinished(() => child.kill("SIGKILL") && exited);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      output += chunk;
    });
  }
  await expect.poll(() => output).toMatch(/at http:\/\/127\.0\.0\.1:\d+/);
  return { ...client(Number(/127\.0\.0\.1:(\d+)/.exec(output)[1])), child, exited, output: () => output };
}
