import { createRequire } from "node:module";
import type { HLJSApi, LanguageFn } from "highlight.js";

/** Longer code is shown plain: some grammars take quadratic time. */
const MAX_LENGTH = 50_000;
const require = createRequire(import.meta.url);
const ALIASES = new Map([
  ["apacheconf", "apache"],
  ["markup", "xml"],
  ["mdx", "markdown"],
  ["vue", "xml"],
  ["docker", "dockerfile"],
]);
let library: HLJSApi | undefined;

/** The code as HTML with `hljs-` classes, or undefined if the language is unknown. */
export function highlight(code: string, written: string): string | undefined {
  const language = ALIASES.get(written.toLowerCase()) ?? written.toLowerCase();
  if (code.length > MAX_LENGTH || !/^[a-z\d+#-]+$/.test(language)) return undefined;
  library ??= require("highlight.js/lib/common") as HLJSApi;
  if (!library.getLanguage(language)) loadGrammar(library, language);
  return library.getLanguage(language) && library.highlight(code, { language, ignoreIllegals: true }).value;
}

/** The common grammars load together; the rest one by one, by their full name. */
function loadGrammar(hljs: HLJSApi, language: string): void {
  try {
    hljs.registerLanguage(language, require(`highlight.js/lib/languages/${language}`) as LanguageFn);
  } catch {
    // There is no such grammar.
  }
}
