// Makes a clone runnable: installs the packages if any is missing or outdated, then builds.
import { execSync } from "node:child_process";
import fs from "node:fs";

const readJson = (file) => JSON.parse(fs.readFileSync(file, "utf8"));

function isInstalled([folder, { version, optional }]) {
  if (folder === "" || optional) return true;
  return fs.existsSync(`${folder}/package.json`) && readJson(`${folder}/package.json`).version === version;
}

if (!Object.entries(readJson("package-lock.json").packages).every(isInstalled)) {
  execSync("npm ci --include=dev --ignore-scripts", { stdio: "inherit" });
}
await import("./build.js");
