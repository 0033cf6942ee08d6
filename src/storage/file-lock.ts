import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { statOf } from "./paths.ts";
import { Refusal } from "./refusal.ts";

const HEARTBEAT_MS = 2000;
/** A holder that has been silent for this long is gone, even if its process id is in use again. */
const SILENCE_MS = 20_000;
const PATIENCE_MS = 30_000;

/**
 * Keeps other processes out, such as a command that runs beside the server. Whoever wants the lock puts a
 * file into the folder, and has it if no living process has one there too; so a dead holder's file can be
 * deleted by anyone without a race.
 */
export async function withFileLock<T>(folder: string, task: () => Promise<T>): Promise<T> {
  const mine = path.join(folder, `${process.pid}-${randomUUID()}`);
  fs.mkdirSync(folder, { recursive: true });
  for (const deadline = performance.now() + PATIENCE_MS; ; await sleep(5 + Math.random() * 20)) {
    fs.writeFileSync(mine, "");
    const others = fs
      .readdirSync(folder)
      .map((name) => path.join(folder, name))
      .filter((file) => file !== mine);
    if (!others.some(isHeld)) break;
    fs.rmSync(mine);
    if (performance.now() > deadline) throw new Refusal(503, "Another process is writing to this site");
  }
  const heartbeat = setInterval(() => fs.utimes(mine, new Date(), new Date(), () => undefined), HEARTBEAT_MS);
  try {
    return await task();
  } finally {
    clearInterval(heartbeat);
    fs.rmSync(mine, { force: true });
  }
}

function isHeld(file: string): boolean {
  const stats = statOf(file);
  if (!stats) return false;
  if (Date.now() - stats.mtimeMs < SILENCE_MS && isRunning(Number.parseInt(path.basename(file), 10))) return true;
  fs.rmSync(file, { force: true });
  return false;
}

function isRunning(pid: number): boolean {
  try {
    // Signal 0 sends nothing.
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
