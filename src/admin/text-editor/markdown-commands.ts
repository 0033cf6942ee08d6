import { startCompletion } from "@codemirror/autocomplete";
import { EditorSelection } from "@codemirror/state";
import type { Command, KeyBinding } from "@codemirror/view";

/** Puts a mark around the selection, or takes it away. Markdown wants no blank inside a mark. */
function around(mark: string): Command {
  return (view) => {
    const { state } = view;
    if (state.readOnly) return false;
    const change = state.changeByRange((range) => {
      const text = state.sliceDoc(range.from, range.to);
      const from = range.from + (text.length - text.trimStart().length);
      const to = Math.max(from + text.trim().length, from);
      const isMarked =
        state.sliceDoc(from - mark.length, from) === mark && state.sliceDoc(to, to + mark.length) === mark;
      const shift = isMarked ? -mark.length : mark.length;
      return {
        changes: isMarked
          ? [
              { from: from + shift, to: from },
              { from: to, to: to - shift },
            ]
          : [
              { from, insert: mark },
              { from: to, insert: mark },
            ],
        range: EditorSelection.range(from + shift, to + shift),
      };
    });
    view.dispatch(change, { userEvent: "input" });
    return true;
  };
}

const LINE_MARK = /^(#{1,6} |> |[-*+] |\d+\. )?/;

/** Starts each selected line with a mark in the place of any other, or if all have it, takes it away. */
function before(markOf: (at: number) => string): Command {
  return (view) => {
    const { doc, selection, readOnly } = view.state;
    if (readOnly) return false;
    const [first, last] = [doc.lineAt(selection.main.from).number, doc.lineAt(selection.main.to).number];
    const lines = Array.from({ length: last - first + 1 }, (_, at) => doc.line(first + at)).filter(
      ({ text }) => first === last || text !== "",
    );
    const isMarked = lines.every(({ text }, at) => text.startsWith(markOf(at)));
    const changes = view.state.changes(
      lines.map(({ from, text }, at) => ({
        from,
        to: from + (LINE_MARK.exec(text)?.[0].length ?? 0),
        insert: isMarked ? "" : markOf(at),
      })),
    );
    view.dispatch({ changes, selection: selection.map(changes, 1), userEvent: "input" });
    return true;
  };
}

const link: Command = (view) => {
  if (view.state.readOnly) return false;
  const { from, to } = view.state.selection.main;
  view.dispatch({
    changes: [
      { from, insert: "[" },
      { from: to, insert: "]()" },
    ],
    selection: { anchor: to + 3 },
    userEvent: "input",
  });
  return startCompletion(view);
};

export const FORMATS = {
  heading: before(() => "## "),
  bold: around("**"),
  italic: around("_"),
  code: around("`"),
  link,
  list: before(() => "- "),
  numbers: before((at) => `${at + 1}. `),
  quote: before(() => "> "),
};

export type Format = keyof typeof FORMATS;

export const MARKDOWN_KEYS: KeyBinding[] = [
  { key: "Mod-b", run: FORMATS.bold },
  { key: "Mod-i", run: FORMATS.italic },
  { key: "Mod-e", run: FORMATS.code },
  { key: "Shift-Mod-k", run: FORMATS.link },
];
