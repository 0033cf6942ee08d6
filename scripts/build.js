// Compiles src/ into an empty dist/, so that a deleted source leaves nothing behind.
import { spawnSync } from "node:child_process";
import fs from "node:fs";

fs.rmSync("dist", { recursive: true, force: true });
const { status } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
process.exit(status ?? 1);
