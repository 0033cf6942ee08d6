// The layout of a static build's search index. This file also runs in the browser.
//
// The index comes in segments, so that an edit changes only one. Each has its terms in shards, and its documents.

export const SEARCH_DIR = "dune-search";
export const DOCUMENTS_PER_FILE = 16;

/** For each term, the numbers of its documents in the segment and its weight in each, in turns. */
export type Shard = Record<string, number[]>;
export type StoredDocument = [url: string, title: string, text: string];

/** Terms are filed by their first letter, so a query loads only a sliver of the index. */
export function shardOf(term: string): number {
  const code = term.charCodeAt(0);
  return code < 0x80 ? code % 32 : 32 + (code % 32);
}
