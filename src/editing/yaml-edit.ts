import { isDeepStrictEqual } from "node:util";
import {
  type Document,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  type Node,
  visit,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import { type Data, isData, own } from "../storage/values.ts";
import { blockEntry, blockItem, blockValue, inline, type Style } from "./yaml-render.ts";

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** An entry of a map or a list: where it starts, with its key or dash, and where its value ends. */
interface Span {
  start: number;
  end: number;
}

/** An alias must stay below its anchor, so neither is moved. */
const ANCHOR_OR_ALIAS = /(?:^|[\s[{,])[&*]\S/;

const rangeOf = (node: unknown): [number, number] =>
  isNode(node) && node.range ? [node.range[0], node.range[1]] : [0, 0];

const keysOf = (map: YAMLMap): string[] => map.items.map(({ key }) => (isScalar(key) ? String(key.value) : ""));

/** Finds the first change of bytes that brings a YAML text nearer to some values. */
export class YamlEditor {
  readonly #text: string;
  readonly #document: Document;
  readonly #isJson: boolean;
  /** The maps that the edit lies in. */
  readonly #entered = new Set<unknown>();

  constructor(text: string, document: Document, isJson: boolean) {
    this.#text = text;
    this.#document = document;
    this.#isJson = isJson;
  }

  next(current: Data, wanted: Data): Edit {
    const { contents } = this.#document;
    const edit = isMap(contents) ? this.#inMap(contents, current, wanted) : this.#first(wanted);
    return this.#freeAlias(edit) ?? edit;
  }

  #first(wanted: Data): Edit {
    const [key = "", value] = Object.entries(wanted)[0] ?? [];
    const end = this.#text.length;
    return { start: end, end, text: `${/[^\n]$/.test(this.#text) ? "\n" : ""}${blockEntry(key, value, "")}\n` };
  }

  /** An alias is written out first if the edit would remove its anchor, or change what a `<<` merges in. */
  #freeAlias({ start, end }: Edit): Edit | undefined {
    let edit: Edit | undefined;
    visit(this.#document, {
      Alias: (_key, alias, above) => {
        const target = alias.resolve(this.#document);
        const anchor = this.#text.lastIndexOf(`&${alias.source}`, rangeOf(target)[0]);
        const [from, to] = rangeOf(alias);
        const isMerged = above
          .slice(-2)
          .some((node) => isPair(node) && this.#text.startsWith("<<", rangeOf(node.key)[0]));
        const isLosingAnchor = anchor >= start && anchor < end;
        if (from < end || !(isLosingAnchor || (isMerged && this.#entered.has(target)))) return undefined;
        edit = { start: from, end: to, text: inline(target?.toJS(this.#document), { isFlow: true, isJson: false }) };
        return visit.BREAK;
      },
    });
    return edit;
  }

  #inMap(map: YAMLMap, current: Data, wanted: Data): Edit {
    this.#entered.add(map);
    const spans = map.items.map(({ key, value }) => ({
      start: rangeOf(key)[0],
      end: this.#endOf(value, rangeOf(key)[1]),
    }));
    const keys = keysOf(map);
    const differs = (key: string): boolean => !isDeepStrictEqual(own(current, key), own(wanted, key));
    // Additions come before removals, so that a map is never left empty on the way.
    const key = [...Object.keys(wanted), ...Object.keys(current)].find(differs) ?? "";
    const at = keys.indexOf(key);
    const [pair, span] = [map.items[at], spans[at]];
    const value = own(wanted, key);

    if (!pair || !span) {
      if (value === undefined) throw new Error(`"${key}" comes from a merge key`);
      const indent = this.#indentAt(spans[0]?.start ?? 0);
      return this.#insert(
        map,
        spans,
        spans.length,
        map.flow
          ? `${inline(key, this.#style(true))}: ${inline(value, this.#style(true))}`
          : blockEntry(key, value, indent),
      );
    }
    if (value === undefined) return this.#remove(map, spans, at);
    const colon = this.#text.indexOf(":", rangeOf(pair.key)[1]) + 1;
    return this.#inValue(
      pair.value,
      own(current, key),
      value,
      { start: colon, end: span.end },
      map.flow ? undefined : this.#indentAt(span.start),
    );
  }

  #inList(list: YAMLSeq, current: unknown[], wanted: unknown[]): Edit {
    const spans = list.items.map((item) => {
      const [start] = rangeOf(item);
      return {
        start: list.flow ? start : this.#text.slice(0, start).search(/-(?:\s+[&!]\S+)*(?:\s+#.*)*\s*$/),
        end: this.#endOf(item, start),
      };
    });
    let at = 0;
    while (at < Math.min(current.length, wanted.length) && isDeepStrictEqual(current[at], wanted[at])) at++;
    const span = spans[at];
    const indent = this.#indentAt(spans[0]?.start ?? 0);
    const isKeptIn = (items: unknown[], item: unknown): boolean =>
      items.slice(at).some((other) => isDeepStrictEqual(other, item));

    const later = current.findIndex((item, index) => index > at && isDeepStrictEqual(item, wanted[at]));
    const isStaying = span !== undefined && isKeptIn(wanted, current[at]);
    // Items keep their comments and their style by moving, not by being written over.
    const moved =
      span && isStaying && (list.flow ? this.#moveFirst(spans.slice(at, later + 1)) : this.#moveUp(spans[later], span));
    if (moved) return moved;

    if (!span || (isStaying && (later === -1 || wanted.length > current.length))) {
      return this.#insert(
        list,
        spans,
        at,
        list.flow ? inline(wanted[at], this.#style(true)) : blockItem(wanted[at], indent),
      );
    }
    if (at === wanted.length || (later !== -1 && (!isStaying || wanted.length < current.length)))
      return this.#remove(list, spans, at);
    return this.#inValue(
      list.items[at],
      current[at],
      wanted[at],
      { start: span.start + (list.flow ? 0 : 1), end: span.end },
      list.flow ? undefined : indent,
    );
  }

  /** Puts the lines of an item, with the comments right above it, before those of an earlier one. */
  #moveUp(item: Span | undefined, before: Span): Edit | undefined {
    if (!item) return undefined;
    const [start, middle, end] = [this.#topOf(before), this.#topOf(item), this.#lineEnd(item.end)];
    if (start === -1 || middle <= before.end || ANCHOR_OR_ALIAS.test(this.#text.slice(start, end))) return undefined;
    return { start, end, text: `${this.#text.slice(middle, end)}\n${this.#text.slice(start, middle - 1)}` };
  }

  /** Inside brackets, puts the last of some items before the others. What stands between them stays. */
  #moveFirst(spans: Span[]): Edit | undefined {
    const [first, last] = [spans[0], spans.at(-1)];
    if (!first || !last || ANCHOR_OR_ALIAS.test(this.#text)) return undefined;
    const texts = spans.map(({ end }, at) => {
      const moved = spans[at - 1] ?? last;
      return this.#text.slice(moved.start, moved.end) + this.#text.slice(end, spans[at + 1]?.start ?? end);
    });
    return { start: first.start, end: last.end, text: texts.join("") };
  }

  /** Where an item's lines start, with the comments right above it. -1 if it shares its line. */
  #topOf({ start }: Span): number {
    return this.#text.slice(0, start).search(/(?<=^|\n)(?:[ \t]*#.*\n)*[ \t]*$/);
  }

  /** `slot` runs from the colon or dash to the value's end. Inside brackets there is no `indent`. */
  #inValue(node: unknown, current: unknown, wanted: unknown, slot: Span, indent: string | undefined): Edit {
    const isFilled = Object.keys(wanted ?? {}).length > 0 || (isCollection(node) && node.flow);
    const inherits =
      isMap(node) &&
      isData(current) &&
      isData(wanted) &&
      Object.keys(current).some((key) => !keysOf(node).includes(key) && own(wanted, key) === undefined);
    if (isMap(node) && isData(current) && isData(wanted) && isFilled && !inherits)
      return this.#inMap(node, current, wanted);
    if (isSeq(node) && Array.isArray(current) && Array.isArray(wanted) && isFilled)
      return this.#inList(node, current, wanted);

    const [start, end] = rangeOf(node);
    const quote = isScalar(node) && node.type?.startsWith("QUOTE") ? this.#text[start] : undefined;
    const text = inline(wanted, { ...this.#style(indent === undefined), quote });
    const isOneLine =
      (isScalar(node) && !node.type?.startsWith("BLOCK") && !node.tag) ||
      isAlias(node) ||
      (isCollection(node) && node.flow);
    // A block of several lines would take in a comment that follows on this one.
    const hasComment = /^[ \t]*#/.test(this.#text.slice(slot.end));
    const block = indent === undefined || hasComment ? ` ${text}` : blockValue(wanted, indent);
    if (isOneLine && end > start && !block.includes("\n")) return { start, end, text };
    return { ...slot, text: block };
  }

  #insert(collection: YAMLMap | YAMLSeq, spans: Span[], at: number, text: string): Edit {
    const [previous, next] = [spans[at - 1], spans[at]];
    const put = (start: number, inserted: string): Edit => ({ start, end: start, text: inserted });
    if (collection.flow) {
      const lead = /\n[ \t]*$/.exec(this.#text.slice(0, (next ?? previous)?.start))?.[0] ?? " ";
      if (next) return put(next.start, `${text},${lead}`);
      return previous ? put(previous.end, `,${lead}${text}`) : put(rangeOf(collection)[0] + 1, text);
    }
    const indent = this.#indentAt(spans[0]?.start ?? 0);
    if (previous) return put(this.#lineEnd(previous.end), `\n${indent}${text}`);
    const top = next ? this.#topOf(next) : -1;
    return top === -1 ? put(next?.start ?? 0, `${text}\n${indent}`) : put(top, `${indent}${text}\n`);
  }

  #remove(collection: YAMLMap | YAMLSeq, spans: Span[], at: number): Edit {
    const [previous, { start, end }, next] = [spans[at - 1], spans[at] as Span, spans[at + 1]];
    if (collection.flow) {
      const comma = /^\s*,[ \t]*/.exec(this.#text.slice(end))?.[0] ?? "";
      return !next && previous ? { start: previous.end, end, text: "" } : { start, end: end + comma.length, text: "" };
    }
    const lineStart = this.#text.lastIndexOf("\n", start - 1) + 1;
    // The first key of a list's item shares its line with the dash.
    if (start > 0 && this.#text.slice(lineStart, start).trim() !== "" && next)
      return { start, end: next.start, text: "" };
    return { start: Math.min(lineStart, start), end: Math.min(this.#lineEnd(end) + 1, this.#text.length), text: "" };
  }

  /** Where a value's own text ends: before any comment and line break that the parser counts as part of it. */
  #endOf(node: unknown, keyEnd: number): number {
    const last = isCollection(node) && !node.flow ? node.items.at(-1) : undefined;
    if (last)
      return isNode(last)
        ? this.#endOf(last, rangeOf(last)[0])
        : this.#endOf((last as { value: Node }).value, rangeOf((last as { key: Node }).key)[1]);
    const end = Math.max(rangeOf(node)[1], keyEnd);
    return this.#text.slice(0, end).trimEnd().length;
  }

  #lineEnd(from: number): number {
    const end = this.#text.indexOf("\n", from);
    return end === -1 ? this.#text.length : end;
  }

  #indentAt(offset: number): string {
    return " ".repeat(offset === 0 ? 0 : offset - this.#text.lastIndexOf("\n", offset - 1) - 1);
  }

  #style(isFlow: boolean): Style {
    return { isFlow, isJson: this.#isJson };
  }
}
