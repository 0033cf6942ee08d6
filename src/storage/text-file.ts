import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { megabytes } from "./limits.ts";
import { FaultError } from "./problem.ts";

/** What Windows-1252 puts at 0x80 to 0x9F. Node 20's TextDecoder reads this range as Latin-1. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

/** Decodes UTF-8, UTF-16 or Windows-1252, without a byte-order mark and with `\n` for every line end. */
export function decodeText(bytes: Buffer): string {
  const text = decode(bytes);
  const unmarked = text.charCodeAt(0) === 0xfeff ? text.replace(/^\uFEFF+/, "") : text;
  return unmarked.includes("\r") ? unmarked.replace(/\r+\n|\r/g, "\n") : unmarked;
}

function decode(bytes: Buffer): string {
  const utf16 = utf16Order(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  const hasUtf8Mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (hasUtf8Mark || isUtf8(bytes)) return bytes.toString("utf8");
  return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

/** By the byte-order mark or, without one, by the zero half of a leading ASCII character. */
function utf16Order([first, second]: Buffer): "utf-16le" | "utf-16be" | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return undefined;
}

/** Reads no more than `maxBytes`, and gives the size of the whole file. */
export function readStart(file: string, maxBytes: number): { text: string; size: number } {
  const descriptor = fs.openSync(file, "r");
  try {
    const { size } = fs.fstatSync(descriptor);
    const bytes = Buffer.allocUnsafe(Math.min(size, maxBytes));
    const length = fs.readSync(descriptor, bytes, 0, bytes.length, 0);
    return { text: decodeText(bytes.subarray(0, length)), size };
  } finally {
    fs.closeSync(descriptor);
  }
}

export function tooLarge(what: string, size: number, limit: number): FaultError {
  const message = `${what} is ${megabytes(size)}; the limit is ${megabytes(limit)}.`;
  return new FaultError("too-large", 1, message, "Split it, or move the bulk into a media file.");
}

export function readText(file: string, maxBytes: number): string {
  const { text, size } = readStart(file, maxBytes);
  if (size > maxBytes) throw tooLarge("The file", size, maxBytes);
  return text;
}
