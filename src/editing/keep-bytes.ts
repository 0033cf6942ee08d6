import { isUtf8 } from "node:buffer";
import { diffIndices } from "node-diff3";
import { decodeRaw, utf16Order, WINDOWS_1252 } from "../storage/text-file.ts";

const LINE = /[^\r\n]*(?:\r+\n|\r|\n)|[^\r\n]+/g;

export function linesOf(text: string): string[] {
  return text.match(LINE) ?? [];
}

/** The lines that two texts share at their start and at their end, which no diff needs to look at. */
export function commonEnds(a: string[], b: string[]): [head: number, tail: number] {
  const most = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < most && a[head] === b[head]) head++;
  while (head + tail < most && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return [head, tail];
}

/** Past this many pairs of lines a diff takes seconds. */
export const MAX_DIFF_PAIRS = 4_000_000;

/** A new text as the bytes of a file: with the file's encoding and mark, and each unchanged line's own ending. */
export function inBytesOf(original: Buffer | undefined, text: string): Buffer {
  if (!original) return Buffer.from(text);
  const [, mark = "", raw = ""] = /^(\uFEFF*)(.*)$/s.exec(decodeRaw(original)) ?? [];
  const whole = mark + (raw.includes("\r") ? withLineEndsOf(raw, text) : text);
  const utf16 = utf16Order(original);
  if (utf16) return utf16 === "utf-16le" ? Buffer.from(whole, "utf16le") : Buffer.from(whole, "utf16le").swap16();
  const isWestern = !isUtf8(original) && toWindows1252(mark + raw)?.equals(original);
  // A character that the old encoding lacks turns the file into UTF-8.
  return (isWestern && toWindows1252(whole)) || Buffer.from(whole);
}

function withLineEndsOf(raw: string, text: string): string {
  const old = linesOf(raw);
  const plain = old.map((line) => line.replace(/\r+\n?$/, "\n"));
  const lines = linesOf(text);
  const [head, tail] = commonEnds(plain, lines);
  const [before, after] = [plain.slice(head, plain.length - tail), lines.slice(head, lines.length - tail)];
  const whole = { buffer1: [0, before.length], buffer2Content: after };
  for (const {
    buffer1: [start = 0, length = 0],
    buffer2Content,
  } of (before.length * after.length > MAX_DIFF_PAIRS ? [whole] : diffIndices(before, after)).reverse()) {
    const ending = /\r*\n|\r/.exec(old[head + start] ?? "")?.[0] ?? /\r*\n|\r/.exec(raw)?.[0] ?? "\n";
    old.splice(head + start, length, buffer2Content.map((line) => line.replace("\n", ending)).join(""));
  }
  return old.join("");
}

function toWindows1252(text: string): Buffer | undefined {
  const latin = text.replace(/[^\0-\xff]/g, (char) =>
    WINDOWS_1252.includes(char) ? String.fromCharCode(0x80 + WINDOWS_1252.indexOf(char)) : char,
  );
  return /[^\0-\xff]/.test(latin) ? undefined : Buffer.from(latin, "latin1");
}
