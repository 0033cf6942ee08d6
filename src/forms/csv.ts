/** A spreadsheet takes a cell that starts with one of these for a formula. */
const FORMULA = /^[\s\p{C}]*[=+\-@＝＋－＠]|^[\t\r\n]/u;
const NUMBER = /^-\d+(\.\d+)?$/;

/** RFC 4180, with the byte-order mark by which Excel knows UTF-8. An apostrophe keeps a formula text. */
export function toCsv(rows: string[][]): string {
  const cell = (text: string): string =>
    `"${FORMULA.test(text) && !NUMBER.test(text) ? "'" : ""}${text.replaceAll('"', '""')}"`;
  return `\uFEFF${rows.map((row) => `${row.map(cell).join(",")}\r\n`).join("")}`;
}
