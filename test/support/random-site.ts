import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { write } from "./files.ts";

export const TWO_LANGUAGES = { system: { languages: { supported: ["en", "de"] } } };

const folders = fc
  .array(fc.constantFrom("01.a", "02.a", "b", "home", "_m"), { maxLength: 3 })
  .map((names) => names.join("/"));
const names = fc.constantFrom(
  "default.md",
  "default.de.md",
  "post.md",
  "docs.md",
  "b.md",
  "b.de.md",
  "01.c.md",
  "03.b.md",
  "a.md",
  "index.md",
  "pic.png",
);
const settings = fc.subarray(
  [
    "published: false",
    "slug: b",
    "order: 5",
    "routable: false",
    "unlisted: true",
    "visible: false",
    "pinned: true",
    "tags: [x, Y]",
    "category: y",
    "date: 2020-01-02",
    'title: "open',
    "aliases: [/old]",
    "collection: {items: '@self.descendants', order: date, pagination: 2}",
  ],
  { maxLength: 3 },
);

/** Changes that fall on few names, so that they meet: clashes, drafts above pages, folders changing owner. */
export const fileChange = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.record({ kind: fc.constant("write"), dir: folders, name: names, settings, word: fc.nat(99) }),
  },
  {
    weight: 2,
    arbitrary: fc.record({ kind: fc.constant("remove"), dir: folders, name: fc.option(names, { nil: "" }) }),
  },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant("move"), dir: folders, to: folders }) },
);

/** Makes the change below `content`, and gives the paths that a watcher would name. */
export function applyChange(root, { kind, dir, name = "", to, settings: lines, word }) {
  const file = path.posix.join(dir, name);
  const full = (relative) => path.join(root, "content", relative);
  if (kind === "write") {
    write(root, { [`content/${file}`]: `---\n${lines.join("\n")}\n---\nword${word} ![](pic.png) [b](../b)` });
    return [file];
  }
  if (file === "." || !fs.existsSync(full(file))) return [];
  if (kind === "remove") {
    fs.rmSync(full(file), { recursive: true });
    return [file];
  }
  if (fs.existsSync(full(to)) || to.startsWith(`${dir}/`)) return [];
  fs.mkdirSync(path.dirname(full(to)), { recursive: true });
  fs.renameSync(full(dir), full(to));
  return [dir, to];
}
