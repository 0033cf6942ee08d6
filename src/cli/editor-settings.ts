import fs from "node:fs/promises";
import { createRequire } from "node:module";
import path from "node:path";
import { replaceFile } from "../storage/atomic-file.ts";
import { PACKAGE_DIR } from "../storage/paths.ts";

/** The site's own tsconfig.json extends this file, which holds what differs from machine to machine. */
export const EDITOR_SETTINGS = ".dune/tsconfig.json";

/** Tells editors and `tsc` where `dune/types` and `preact` are, in a site that has installed nothing. */
export async function writeEditorSettings(root: string, { onlyIfUsed = false } = {}): Promise<void> {
  const own = await fs.readFile(path.join(root, "tsconfig.json"), "utf8").catch(() => "");
  if (onlyIfUsed && !own.includes(EDITOR_SETTINGS)) return;

  const preact = path.dirname(createRequire(import.meta.url).resolve("preact/package.json"));
  const [types, helpers] = ["types", "theme-helpers"].map((name) => [
    path.join(PACKAGE_DIR, `dist/themes/${name}.d.ts`),
  ]);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: "ES2023",
    module: "Preserve",
    allowImportingTsExtensions: true,
    jsx: "react-jsx",
    jsxImportSource: "preact",
    paths: {
      "dune/types": types,
      "dune/theme-helpers": helpers,
      "@dune/core": types,
      "@dune/core/content/types": types,
      "@dune/core/theme-helpers": helpers,
      preact: [path.join(preact, "src/index.d.ts")],
      "preact/*": [path.join(preact, "*/src/index.d.ts")],
    },
  };
  await replaceFile(path.join(root, EDITOR_SETTINGS), `${JSON.stringify({ compilerOptions }, null, 2)}\n`);
}
