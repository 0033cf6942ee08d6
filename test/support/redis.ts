import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { folder } from "./files.ts";

const ADVICE = "These tests need Redis: install it (apt-get install redis-server).";
export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;
if (!hasRedis && process.env.CI) throw new Error(ADVICE);
if (!hasRedis) process.stderr.write(`Skipped. ${ADVICE}\n`);

export const redisTest = test.skipIf(!hasRedis);

/** A Redis of this test's own on a free loopback port. It stores nothing, so it comes back empty. */
export async function startRedis() {
  const probe = net.createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  const cwd = folder();
  const running = [];
  const start = async () => {
    const child = spawn("redis-server", ["--port", port, "--bind", "127.0.0.1", "--save", ""], { cwd });
    const said = [];
    child.stdout.on("data", (chunk) => said.push(chunk));
    running.push(child);
    await expect.poll(() => said.join("")).toContain("Ready to accept");
  };
  const stop = () => Promise.all(running.splice(0).map((child) => child.kill("SIGKILL") && once(child, "exit")));
  onTestFinished(stop);
  await start();
  return { url: `redis://127.0.0.1:${port}`, start, stop };
}
