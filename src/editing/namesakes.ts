import fs from "node:fs";
import path from "node:path";
import { parseName, parsePageFileName } from "../content/file-names.ts";
import { joinPath, statOf } from "../storage/paths.ts";

export const withoutNumbers = (file: string): string => file.replace(/(?<=(?:^|\/)_?)\d+\./g, "");

/** Finds what a page's path was or has become, if only its order numbers have changed. A folder is listed once. */
export class Namesakes {
  readonly #top: string;
  readonly #languages: readonly string[];
  readonly #listed = new Map<string, Map<string, string[]>>();

  /** `top` is the content folder, or one that mirrors it. */
  constructor(top: string, languages: readonly string[]) {
    this.#top = top;
    this.#languages = languages;
  }

  /** The paths that are there and differ from this one in nothing but numbers. */
  of(file: string): string[] {
    let found = [""];
    for (const name of file.split("/"))
      found = found.flatMap((dir) => this.#like(dir, name).map((each) => joinPath(dir, each)));
    return found.filter((each) => each !== file && statOf(path.join(this.#top, each)));
  }

  #like(dir: string, name: string): string[] {
    // Long lists, such as a blog's, have no numbers, and so are never listed.
    if (!this.#isNumbered(name)) return [name];
    const names = this.#namesIn(dir).get(withoutNumbers(name)) ?? [];
    return [name, ...names.filter((each) => each !== name && this.#isNumbered(each))];
  }

  #isNumbered(name: string): boolean {
    return (parsePageFileName(name, this.#languages)?.name ?? parseName(name)).order !== undefined;
  }

  #namesIn(dir: string): Map<string, string[]> {
    const known = this.#listed.get(dir);
    if (known) return known;
    const [folder, names] = [path.join(this.#top, dir), new Map<string, string[]>()];
    for (const name of statOf(folder)?.isDirectory() ? fs.readdirSync(folder) : [])
      names.set(withoutNumbers(name), [...(names.get(withoutNumbers(name)) ?? []), name]);
    this.#listed.set(dir, names);
    return names;
  }
}
