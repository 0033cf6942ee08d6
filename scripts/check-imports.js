// Imports point down the list of layers, never up. Biome's noImportCycles covers circles inside one layer.
import fs from "node:fs";
import path from "node:path";

const LAYERS = [
  ["index.ts", "cli"],
  ["server"],
  ["admin", "extensions.ts"],
  ["client"],
  ["operations"],
  ["transfer", "checks"],
  ["editing"],
  ["accounts", "notifications"],
  ["site"],
  ["themes", "extensions"],
  ["render"],
  ["search", "media", "flex", "forms"],
  ["blueprints"],
  ["content"],
  ["config"],
  ["bundler", "variants", "sharing"],
  ["storage"],
];
const root = process.argv[2] ?? "src";
const partOf = (file) => file.split(path.sep)[0];
const layerOf = (file) => LAYERS.findIndex((parts) => parts.includes(partOf(file)));

const faults = [];
for (const file of fs.readdirSync(root, { recursive: true }).filter((name) => /\.tsx?$/.test(name))) {
  if (layerOf(file) === -1) faults.push(`${file} is in no layer; add its folder to scripts/check-imports.js`);
  const source = fs.readFileSync(path.join(root, file), "utf8");
  for (const [, specifier] of source.matchAll(/\b(?:from|import)\s*\(?\s*"(\.[^"]*)"/g)) {
    const target = path.join(path.dirname(file), specifier);
    if (partOf(target) !== partOf(file) && layerOf(target) <= layerOf(file)) {
      faults.push(`${file} imports ${target}, which is not in a lower layer`);
    } else if (partOf(file) === "admin" && !["admin", "client"].includes(partOf(target))) {
      faults.push(`${file} imports ${target}, but the panel may use only the client`);
    }
  }
}
for (const fault of faults) console.error(fault);
process.exit(faults.length > 0 ? 1 : 0);
