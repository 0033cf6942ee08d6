import { type AnyNode, type Element, isTag, isText } from "domhandler";
import { parseDocument } from "htmlparser2";
import { openingTag } from "./html-text.ts";

type Attributes = Record<string, string | number | undefined>;

/** The rest of an opening tag, in which a quoted `>` ends nothing. */
const TAG_END = /(?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*>/y;

/** Changes parts of some HTML, and leaves every other byte as it is. */
export class HtmlEdits {
  /** In document order. */
  readonly elements: Element[] = [];
  readonly #html: string;
  readonly #edits: Array<{ start: number; end: number; text: string }> = [];

  constructor(html: string) {
    this.#html = html;
    const pending: AnyNode[] = parseDocument(html, { withStartIndices: true, withEndIndices: true }).children.reverse();
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (!isTag(node)) continue;
      this.elements.push(node);
      for (const child of node.children.toReversed()) pending.push(child);
    }
  }

  /** Undefined removes an attribute. */
  setAttributes(element: Element, changes: Attributes): void {
    const start = element.startIndex ?? 0;
    const end = this.#contentStart(element);
    const tag = openingTag(element.name, { ...element.attribs, ...changes });
    this.replace(start, end, this.#html[end - 2] === "/" ? tag.replace(/>$/, " />") : tag);
  }

  /** Replaces the element, tags included. */
  setOuter(element: Element, html: string): void {
    this.replace(element.startIndex ?? 0, (element.endIndex ?? 0) + 1, html);
  }

  /** An edit that overlaps one that starts earlier is dropped. */
  replace(start: number, end: number, text: string): void {
    this.#edits.push({ start, end, text });
  }

  toString(): string {
    let result = "";
    let done = 0;
    for (const { start, end, text } of this.#edits.sort((a, b) => a.start - b.start)) {
      if (start < done) continue;
      result += this.#html.slice(done, start) + text;
      done = end;
    }
    return result + this.#html.slice(done);
  }

  #contentStart(element: Element): number {
    TAG_END.lastIndex = element.startIndex ?? 0;
    return TAG_END.test(this.#html) ? TAG_END.lastIndex : this.#html.length;
  }
}

export function textIn(node: AnyNode): string {
  if (isText(node)) return node.data;
  return isTag(node) ? node.children.map(textIn).join("") : "";
}
