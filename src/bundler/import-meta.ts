import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Plugin } from "esbuild";

/** Gives each file in a bundle its own `import.meta`, which the bundler has renamed. No line moves. */
export const importMetaPlugin: Plugin = {
  name: "import-meta",
  setup(build) {
    build.onLoad({ filter: /\.(tsx?|m?js)$/, namespace: "file" }, ({ path: filename }) => {
      const code = fs.readFileSync(filename, "utf8");
      if (!code.includes("import.meta") || code.startsWith("#!")) return undefined;
      const meta = { url: pathToFileURL(filename).href, filename, dirname: path.dirname(filename) };
      return { contents: `const __duneMeta = ${JSON.stringify(meta)}; ${code}`, loader: "default" };
    });
  },
};
