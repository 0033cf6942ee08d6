import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { dune } from "../core/api.ts";
import { can } from "../core/session.ts";

/** After `](`, offers pages by title or route. A link without a text gets the page's title. */
export async function completeLink(context: CompletionContext): Promise<CompletionResult | null> {
  const typed = context.matchBefore(/!?\[[^[\]\n]*\]\([^():#\n]*/);
  if (!typed || typed.text.startsWith("!") || !can("pages:read")) return null;
  const [, label = "", q = ""] = /^\[(.*)\]\((.*)$/.exec(typed.text) ?? [];
  const found = await dune.pages.list({ q, limit: 12 }).catch(() => undefined);
  const options = (found?.items ?? [])
    .filter(({ isModule }) => !isModule)
    .map(
      ({ title, route }): Completion => ({
        label: title,
        detail: route,
        apply(view, _completion, start, to) {
          const insert = `[${label || title.replace(/[[\]\\<{]/g, "\\$&")}](${route.replaceAll("(", "%28").replaceAll(")", "%29")})`;
          const end = to + Number(view.state.sliceDoc(to, to + 1) === ")");
          const from = start - label.length - "[](".length;
          view.dispatch({
            changes: { from, to: end, insert },
            selection: { anchor: from + insert.length },
            userEvent: "input.complete",
          });
        },
      }),
    );
  return { from: context.pos - q.length, options, filter: false };
}
