// Compiles src/ into an empty dist/, so that a deleted source leaves nothing behind, and bundles the panel.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { build } from "esbuild";

fs.rmSync("dist", { recursive: true, force: true });
const { status } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
if (status !== 0) process.exit(status ?? 1);

const { metafile } = await build({
  entryPoints: ["src/admin/main.tsx", "src/admin/icon.svg"],
  outdir: "dist/admin",
  loader: { ".svg": "copy" },
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  target: "es2023",
  metafile: true,
});

// The bundle holds other people's code, whose licences must go with it.
const packages = new Set(
  Object.keys(metafile.inputs).flatMap((file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
);
const notices = [...packages].sort().map((folder) => {
  const file = fs.readdirSync(folder).find((name) => /^licen[sc]e/i.test(name));
  return `${folder.replace(/.*node_modules\//, "")}\n\n${fs.readFileSync(`${folder}/${file}`, "utf8")}`;
});
fs.writeFileSync("dist/admin/licences.txt", notices.join("\n\n"));
