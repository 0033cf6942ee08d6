// How text becomes search terms. This file also runs in the browser, for the search of a static build.

const UNSPACED =
  "\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}ー";
/** A run in a script that has no spaces, or a word; `C#` and `C++` are words of their own. */
const WORD = new RegExp(
  `([${UNSPACED}]+)|(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}])+(?:(?:#|\\+\\+)(?![\\p{L}\\p{N}]))?`,
  "gu",
);
const ASCII_WORD = /[a-z\d]+(?:(?:#|\+\+)(?![a-z\d]))?/g;
const IS_UNSPACED = new RegExp(`^[${UNSPACED}]`, "u");
const NOT_ASCII = /[\u0080-\uffff]/;
const UNDECOMPOSED: Record<string, string> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  đ: "d",
  ð: "d",
  þ: "th",
  ł: "l",
  ı: "i",
  ς: "σ",
};
/** Longer words are hashes and data, which nobody types. */
const MAX_WORD_LENGTH = 48;

export interface Token {
  term: string;
  start: number;
  end: number;
}

/** Lower case, and without accents or the optional vowel marks of Arabic and Hebrew. */
export function fold(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\u0300-\u036f]|[\u0591-\u05bd]|[\u064b-\u065f]/g, "")
    .replace(/[ßæœøđðþłıς]/g, (char) => UNDECOMPOSED[char] ?? char)
    .normalize("NFC");
}

export function isUnspaced(term: string): boolean {
  return IS_UNSPACED.test(term);
}

/** Words, and for scripts without spaces each character with the one after it, with their places in the text. */
export function* tokensOf(text: string): Generator<Token> {
  for (const { 0: word, 1: run, index } of text.matchAll(WORD)) {
    if (!run) {
      if (word.length <= MAX_WORD_LENGTH) yield { term: fold(word), start: index, end: index + word.length };
      continue;
    }
    const chars = [...run];
    let start = index;
    for (const [at, char] of chars.entries()) {
      const pair = char + (chars[at + 1] ?? "");
      yield { term: fold(pair), start, end: start + pair.length };
      start += char.length;
    }
  }
}

export function termsOf(text: string): string[] {
  if (NOT_ASCII.test(text)) return Array.from(tokensOf(text), ({ term }) => term);
  return (text.toLowerCase().match(ASCII_WORD) ?? []).filter((word) => word.length <= MAX_WORD_LENGTH);
}

/** In a query, the last character of a run is already in the pair before it. */
export function queryTermsOf(query: string): string[] {
  const tokens = [...tokensOf(query)].filter(({ end }, index, all) => all[index - 1]?.end !== end);
  return [...new Set(tokens.map(({ term }) => term))];
}
