import { autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { markdown, markdownLanguage } from "@codemirror/lang-markdown";
import { yaml } from "@codemirror/lang-yaml";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { search, searchKeymap } from "@codemirror/search";
import { type ChangeSpec, Compartment, EditorState, type Extension, Transaction } from "@codemirror/state";
import { dropCursor, EditorView, keymap, placeholder } from "@codemirror/view";
import { styleTags, Tag, tags } from "@lezer/highlight";
import { diffLines } from "diff";
import { completeLink } from "./link-completion.ts";
import { FORMATS, type Format, MARKDOWN_KEYS } from "./markdown-commands.ts";

export interface Settings {
  label: string;
  language: "markdown" | "yaml" | "plain";
  /** Of the text, for the browser's spelling check. */
  lang?: string;
  isReadOnly?: boolean;
  onChange(text: string): void;
  /** Hears of files that are pasted or dropped. */
  onFiles?: ((files: File[]) => void) | undefined;
}

const TABLE = Tag.define();
const TABLES = { props: [styleTags({ "Table/...": TABLE })] };

const HIGHLIGHTS = HighlightStyle.define([
  { tag: TABLE, class: "token-table" },
  { tag: tags.heading, class: "token-heading" },
  { tag: tags.strong, class: "token-strong" },
  { tag: tags.emphasis, class: "token-emphasis" },
  { tag: [tags.url, tags.propertyName, tags.tagName], class: "token-name" },
  {
    tag: [tags.processingInstruction, tags.comment, tags.contentSeparator, tags.meta, tags.labelName],
    class: "token-mark",
  },
  { tag: [tags.monospace, tags.attributeValue], class: "token-code" },
]);

const LANGUAGES: Record<Settings["language"], () => Extension> = {
  markdown: () => [
    keymap.of(MARKDOWN_KEYS),
    markdown({ base: markdownLanguage, completeHTMLTags: false, extensions: TABLES }),
    autocompletion({ override: [completeLink], icons: false }),
    placeholder("Start writing…"),
    EditorView.contentAttributes.of({ spellcheck: "true", autocapitalize: "sentences" }),
  ],
  yaml,
  plain: () => [],
};

export class CodeMirror {
  readonly #view: EditorView;
  readonly #lock = new Compartment();
  readonly #marks = new Set<{ at: number }>();

  constructor(parent: HTMLElement, doc: string, settings: () => Settings) {
    const { label, language, lang = "" } = settings();
    const takeFiles = (transfer: DataTransfer | null, at?: number | null): boolean => {
      const { onFiles } = settings();
      // A copy from a spreadsheet or a word processor has a picture of itself besides its text.
      if (
        !onFiles ||
        !transfer?.files.length ||
        (at === undefined && transfer.getData("text/html") && transfer.getData("text/plain"))
      )
        return false;
      if (typeof at === "number") this.#view.dispatch({ selection: { anchor: at } });
      onFiles([...transfer.files]);
      return true;
    };
    const extensions = [
      EditorView.cspNonce.of(document.querySelector<HTMLScriptElement>("script[nonce]")?.nonce ?? ""),
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0", dir: "auto", ...(lang && { lang }) }),
      EditorView.lineWrapping,
      LANGUAGES[language](),
      syntaxHighlighting(HIGHLIGHTS),
      history(),
      dropCursor(),
      search({ top: true }),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      this.#lock.of([]),
      EditorView.domEventHandlers({
        // Typing over a selection, Chrome would add inline styles of its own, which the page's policy forbids.
        beforeinput({ inputType, data }, view) {
          if (inputType !== "insertText" || !data || view.state.selection.main.empty || view.state.readOnly)
            return false;
          view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
          return true;
        },
        paste: (event) => takeFiles(event.clipboardData),
        drop: (event, view) => takeFiles(event.dataTransfer, view.posAtCoords(event)),
      }),
      EditorView.updateListener.of(({ transactions, state, changes }) => {
        for (const mark of this.#marks) mark.at = changes.mapPos(mark.at);
        if (transactions.some((each) => each.docChanged && !each.annotation(Transaction.remote)))
          settings().onChange(state.doc.toString());
      }),
    ];
    this.#view = new EditorView({ parent, doc, extensions });
  }

  /** Takes in a text that has changed elsewhere line by line, so that the cursor and the undo history stay. */
  show(text: string, isReadOnly: boolean): void {
    const { state } = this.#view;
    if (state.readOnly !== isReadOnly)
      this.#view.dispatch({ effects: this.#lock.reconfigure(EditorState.readOnly.of(isReadOnly)) });
    const old = state.doc.toString();
    if (old === text) return;
    const parts = diffLines(old, text, { timeout: 200 });
    const changes: ChangeSpec[] = parts ? [] : [{ from: 0, to: old.length, insert: text }];
    let from = 0;
    for (const { added, removed, value } of parts ?? []) {
      if (added) changes.push({ from, insert: value });
      if (removed) changes.push({ from, to: from + value.length });
      if (!added) from += value.length;
    }
    this.#view.dispatch({ changes, annotations: [Transaction.remote.of(true), Transaction.addToHistory.of(false)] });
  }

  goTo(line: number): void {
    const { doc } = this.#view.state;
    const anchor = doc.line(Math.min(Math.max(Math.floor(line), 1), doc.lines)).from;
    this.#view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.#view.focus();
  }

  format(format: Format): void {
    this.#view.focus();
    FORMATS[format](this.#view);
  }

  /** At the cursor; a block gets a paragraph of its own. */
  insert(text: string, isBlock: boolean): void {
    this.#insertAt(this.#view.state.selection.main.to, text, isBlock);
    this.#view.dispatch({ scrollIntoView: true });
    this.#view.focus();
  }

  /** Holds the cursor's place while something is on its way and the typing goes on. */
  async insertLater(coming: Promise<Array<[text: string, isBlock: boolean]>>): Promise<void> {
    const mark = { at: this.#view.state.selection.main.to };
    this.#marks.add(mark);
    const texts = await coming.finally(() => this.#marks.delete(mark));
    for (const [text, isBlock] of texts) mark.at += this.#insertAt(mark.at, text, isBlock);
  }

  #insertAt(from: number, text: string, isBlock: boolean): number {
    const { state } = this.#view;
    const gap = (beside: string): string =>
      isBlock && beside !== "" ? "\n\n".slice(/^\n*/.exec(beside)?.[0].length) : "";
    const insert =
      gap([...state.sliceDoc(Math.max(from - 2, 0), from)].reverse().join("")) +
      text +
      gap(state.sliceDoc(from, from + 2));
    const changes = state.changes({ from, insert });
    this.#view.dispatch({ changes, selection: state.selection.map(changes, 1) });
    return insert.length;
  }

  destroy(): void {
    this.#view.destroy();
  }
}
