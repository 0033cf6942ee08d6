// What Hugo's config keeps out of its site.
import { messageOf } from "../../storage/problem.ts";
import { asBoolean, asList, asText, type Data } from "../../storage/values.ts";
import { badSource, valueAt } from "./source-folder.ts";

const WILDCARDS: Record<string, string> = {
  "**": ".*",
  "*": "[^/]*",
  "?": "[^/]",
  "{": "(?:",
  ",": "|",
  "}": ")",
  "[!": "[^",
};

function pattern(source: string, flags: string): RegExp {
  try {
    return new RegExp(source, flags);
  } catch (error) {
    throw badSource(`hides pages by a pattern that cannot be read: ${messageOf(error)}`);
  }
}

/** Tells the files that `ignoreFiles` names, by their path in the site. */
export function ignoredFiles(config: Data): (file: string) => boolean {
  const patterns = asList(valueAt(config, "ignoreFiles"))
    .map(String)
    .map((text) =>
      // Hugo matches the whole path, of which the part above the site is not known here.
      pattern(text.replace(/^\(\?i\)/, "").replace(/^\^?\/.*?(?=\/content\/)/, ""), text.startsWith("(?i)") ? "i" : ""),
    );
  return (file) => patterns.some((each) => each.test(`/${file}`));
}

/** Tells the pages that the config's cascade hides. Only a target's path is heeded, which errs towards hiding. */
export function cascadedDrafts(config: Data): (path: string) => boolean {
  const hides = (rule: unknown): boolean =>
    asBoolean(valueAt(rule, "draft")) === true ||
    /^(never|link|false)$/.test(String(valueAt(rule, "build.render") ?? valueAt(rule, "_build.render")));
  const patterns = asList(valueAt(config, "cascade"))
    .filter(hides)
    .map((rule) => asText(valueAt(rule, "target.path") ?? valueAt(rule, "_target.path")) ?? "**")
    .map((glob) => glob.replace(/\*\*|\[!|[*?{,}.+()^$|]/g, (sign) => WILDCARDS[sign] ?? `\\${sign}`))
    .map((source) => pattern(`^(?:${source})$`, "i"));
  return (path) => patterns.some((each) => each.test(`/${path}`));
}
