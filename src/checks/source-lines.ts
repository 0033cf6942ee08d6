import { bodyLineOf, bodyOf, type PageSource } from "../content/page-source.ts";
import { splitFences } from "../content/plain-text.ts";

/**
 * The lines of a body, outside code, that match. Faults are found in the rendered HTML, which has no line
 * numbers; where nothing matches, as when a component made it, this gives the body's first line.
 */
export function linesMatching(source: PageSource, pattern: RegExp): number[] {
  const prose = splitFences(bodyOf(source)).map(({ text, isCode }) => (isCode ? text.replace(/[^\n]+/g, "") : text));
  const first = bodyLineOf(source);
  const lines = prose.join("").split("\n");
  const found = lines.flatMap((line, at) => (pattern.test(line.replace(/`[^`]*`/g, "")) ? [first + at] : []));
  return found.length > 0 ? found : [first];
}
