import { type SearchRecord, textOf } from "./search-record.ts";
import { DOCUMENTS_PER_FILE, type StoredDocument, shardOf } from "./static-layout.ts";
import { termsOf } from "./tokens.ts";

/** A word in the body weighs 1 each time, up to a limit that keeps it below one in the title. */
const WEIGHTS = { title: 40, keywords: 10, bodyAtMost: 9 };

/** The files of one segment of a static build's index, by name. A record's id is its URL. */
export function* segmentFiles(records: SearchRecord[]): Generator<[name: string, json: string]> {
  const postings = new Map<string, number[]>();
  const add = (number: number, terms: Iterable<string>, weight: number, most = Infinity): void => {
    for (const term of terms) {
      const list = postings.get(term);
      if (!list) postings.set(term, [number, weight]);
      else if (list[list.length - 2] !== number) list.push(number, weight);
      else list[list.length - 1] = Math.min((list[list.length - 1] ?? 0) + weight, most);
    }
  };
  for (let start = 0; start < records.length; start += DOCUMENTS_PER_FILE) {
    const documents = records.slice(start, start + DOCUMENTS_PER_FILE).map((record, at): StoredDocument => {
      const text = textOf(record);
      add(start + at, termsOf(text), 1, WEIGHTS.bodyAtMost);
      for (const field of ["title", "keywords"] as const)
        add(start + at, new Set(termsOf(record[field])), WEIGHTS[field]);
      return [record.id, record.title, text];
    });
    yield [`documents-${start / DOCUMENTS_PER_FILE}.json`, JSON.stringify(documents)];
  }

  const shards = new Map<number, string[]>();
  for (const [term, list] of postings) {
    const entries = shards.get(shardOf(term)) ?? [];
    entries.push(`${JSON.stringify(term)}:${JSON.stringify(list)}`);
    shards.set(shardOf(term), entries);
  }
  for (const [shard, entries] of shards) yield [`terms-${shard}.json`, `{${entries.join(",")}}`];
  yield ["shards.json", JSON.stringify([...shards.keys()])];
}
