import { diff3Merge } from "node-diff3";
import { linesOf, MAX_DIFF_PAIRS } from "./keep-bytes.ts";

export type Three = [base: string, ours: string, theirs: string];

/**
 * Merges frontmatter as text, which is what keeps comments. Unlike in a body, lines that are only neighbours do not
 * overlap, and nor do lines that both edits add. `settle` is asked about the rest. The caller checks how it reads.
 */
export function mergeHeads(heads: Three, settle: (texts: Three) => string): string {
  const settled = ([old, mine, other]: Three): string => {
    if (mine === old || mine === other) return other;
    if (other === old) return mine;
    if (old !== "") return settle([old, mine, other]);
    return besideEdit(mine, other, mine) ?? besideEdit(other, mine, other) ?? other + mine;
  };
  const [old, mine, other] = [linesOf(heads[0]), linesOf(heads[1]), linesOf(heads[2])];
  if (old.length * Math.max(mine.length, other.length) > MAX_DIFF_PAIRS) return settled(heads);
  return diff3Merge(mine, old, other)
    .flatMap(({ ok = [], conflict }) => {
      if (!conflict) return ok;
      const { o, a, b } = conflict;
      if (o.length === a.length && o.length === b.length)
        return o.map((line, at) => settled([line, a[at] ?? "", b[at] ?? ""]));
      const [was, ours, theirs] = [o.join(""), a.join(""), b.join("")];
      return besideEdit(was, ours, theirs) ?? besideEdit(was, theirs, ours) ?? settled([was, ours, theirs]);
    })
    .join("");
}

/** Both edits, if `added` has only put lines above or below the old ones. */
function besideEdit(old: string, added: string, edited: string): string | undefined {
  const at = old === "" ? -1 : `\n${added}`.indexOf(`\n${old}`);
  return at === -1 ? undefined : added.slice(0, at) + edited + added.slice(at + old.length);
}

/** The one of two edits that has all the changes to comments, if one has. */
export function withAllComments(texts: Three): string | undefined {
  const [old, mine, other] = texts.map((text) => text.match(/(?<!\S)#.*/g)?.join("\n"));
  if (mine === old || mine === other) return texts[2];
  return other === old ? texts[1] : undefined;
}
