import { type SearchRecord, textOf } from "../search/search-record.ts";
import { termsOf } from "../search/tokens.ts";
import { DOCUMENTS_PER_FILE, type Shard, type StoredDocument, type Summary, shardOf } from "./search-files.ts";

const WEIGHTS = { title: 80, keywords: 20 };
/** A word in the body weighs 10 once, and never as much as twice that. */
const bodyWeight = (count: number): number => Math.round((20 * count) / (count + 1));

/** The files of one language's index, by name. A record's id is its URL. */
export function* searchFiles(records: SearchRecord[]): Generator<[name: string, json: string]> {
  const postings = new Map<string, number[]>();
  for (let start = 0; start < records.length; start += DOCUMENTS_PER_FILE) {
    const documents = records.slice(start, start + DOCUMENTS_PER_FILE).map((record, at): StoredDocument => {
      const text = textOf(record);
      for (const [term, weight] of weightsOf(record, text)) {
        const list = postings.get(term);
        if (list) list.push(start + at, weight);
        else postings.set(term, [start + at, weight]);
      }
      return [record.id, record.title, text];
    });
    yield [`documents-${start / DOCUMENTS_PER_FILE}.json`, JSON.stringify(documents)];
  }

  const shards = new Map<string, Shard>();
  for (const [term, list] of postings)
    shards.set(shardOf(term), Object.assign(shards.get(shardOf(term)) ?? {}, { [term]: list }));
  for (const [name, shard] of shards) yield [`terms-${name}.json`, JSON.stringify(shard)];
  const summary: Summary = { documents: records.length, shards: [...shards.keys()] };
  yield ["summary.json", JSON.stringify(summary)];
}

function weightsOf(record: SearchRecord, text: string): Map<string, number> {
  const weights = new Map<string, number>();
  for (const term of termsOf(text)) weights.set(term, (weights.get(term) ?? 0) + 1);
  for (const [term, count] of weights) weights.set(term, bodyWeight(count));
  for (const field of ["title", "keywords"] as const) {
    for (const term of new Set(termsOf(record[field]))) weights.set(term, (weights.get(term) ?? 0) + WEIGHTS[field]);
  }
  return weights;
}
