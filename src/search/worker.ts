// The search worker's thread: it holds the indexes, and answers calls in the order they arrive.

import { parentPort, workerData } from "node:worker_threads";
import { hasTerms, type TermFilter } from "../content/page-filter.ts";
import { yieldToPages } from "../storage/priority.ts";
import type { Hit } from "./ranked-index.ts";
import { SearchEngine } from "./search-engine.ts";
import { type SearchRecord, textOf } from "./search-record.ts";
import { segmentFiles } from "./static-index.ts";

export interface SearchFilter {
  template?: string | undefined;
  /** Days as `YYYY-MM-DD`, both included. */
  from?: string | undefined;
  to?: string | undefined;
  terms?: TermFilter | undefined;
}

type Facets = Pick<SearchRecord, "template" | "day" | "taxonomy">;

const languages = new Map<string, { engine: SearchEngine; facets: Map<string, Facets> }>();

function indexOf(language: string): { engine: SearchEngine; facets: Map<string, Facets> } {
  const index = languages.get(language) ?? { engine: new SearchEngine(), facets: new Map() };
  languages.set(language, index);
  return index;
}

function passes({ template, day, taxonomy }: Facets, filter: SearchFilter): boolean {
  if (filter.template !== undefined && template !== filter.template) return false;
  if (filter.from !== undefined && (day === undefined || day < filter.from)) return false;
  if (filter.to !== undefined && (day === undefined || day > filter.to)) return false;
  return hasTerms(taxonomy, filter.terms ?? []);
}

const calls = {
  staticIndex: (records: SearchRecord[]): Array<[name: string, json: string]> => [...segmentFiles(records)],

  update({ language, records, removed }: { language: string; records: SearchRecord[]; removed: string[] }): void {
    const { engine, facets } = indexOf(language);
    for (const id of removed) {
      engine.delete(id);
      facets.delete(id);
    }
    for (const record of records) {
      const { id, title, keywords, template, day, taxonomy } = record;
      engine.set({ id, title, keywords, body: textOf(record) });
      facets.set(id, { template, day, taxonomy });
    }
  },

  search(call: { language: string; text: string; filter: SearchFilter; offset: number; limit: number }): {
    total: number;
    hits: Hit[];
  } {
    const { engine, facets } = indexOf(call.language);
    const isFiltered = Object.values(call.filter).some((condition) => condition?.length);
    const accepts = isFiltered ? (id: string): boolean => passes(facets.get(id) as Facets, call.filter) : undefined;
    const { total, hits } = engine.search(call.text, call.offset + call.limit, accepts);
    return { total, hits: hits.slice(call.offset) };
  },

  suggest({
    language,
    text,
    count,
  }: {
    language: string;
    text: string;
    count: number;
  }): ReturnType<SearchEngine["suggest"]> {
    return indexOf(language).engine.suggest(text, count);
  },
};

// Elsewhere this would slow the whole process.
if (workerData.yields && process.platform === "linux") yieldToPages();

export type Calls = typeof calls;

parentPort?.on("message", ({ name, argument }: { name: keyof Calls; argument: never }) => {
  parentPort?.postMessage(calls[name](argument));
});
