// The layout of a static build's search index. This file also runs in the browser.

/** Where the index is written. */
export const SEARCH_DIR = "dune-search";
export const DOCUMENTS_PER_FILE = 16;

/** For each term, the numbers of its documents and its weight in each, in turns. */
export type Shard = Record<string, number[]>;
export type StoredDocument = [url: string, title: string, text: string];

export interface Summary {
  documents: number;
  shards: string[];
}

/** Terms are filed by their first letters, so a query loads only a sliver of the index. */
export function shardOf(term: string): string {
  if (term.charCodeAt(0) < 0x80) return term.slice(0, 2).replace(/[^a-z\d]/g, "_");
  return `u${(term.charCodeAt(0) % 256).toString(16)}_`;
}
