import MiniSearch, { type Options, type Query, type SearchOptions, type SearchResult } from "minisearch";
import { isUnspaced, queryTermsOf, termsOf } from "./tokens.ts";

export interface SearchDocument {
  id: string;
  title: string;
  /** Terms, description and summary. */
  keywords: string;
  body: string;
}

export interface Hit {
  id: string;
  score: number;
  /** The terms of the document that matched. */
  terms: string[];
}

/** Shorter words are one typo away from too many others. */
const MIN_TYPO_LENGTH = 4;

const OPTIONS: Options<SearchDocument> = {
  fields: ["title", "keywords", "body"],
  tokenize: termsOf,
  processTerm: (term) => term,
  searchOptions: {
    tokenize: (term) => [term],
    boost: { title: 8, keywords: 2 },
    // One letter as a prefix would match half the site, and `C` would find `C#`.
    prefix: (term) => term.length > 1 || isUnspaced(term),
  },
};

/** The full-text index of one language. */
export class SearchEngine {
  readonly #index = new MiniSearch<SearchDocument>(OPTIONS);

  set(document: SearchDocument): void {
    this.delete(document.id);
    this.#index.add(document);
  }

  delete(id: string): void {
    if (this.#index.has(id)) this.#index.discard(id);
  }

  /** Best first. It wants all words; failing that all with a typo each; failing that any. */
  search(text: string, accepts?: (id: string) => boolean): Hit[] {
    const terms = queryTermsOf(text);
    if (terms.length === 0) return [];
    const options: SearchOptions = accepts ? { filter: ({ id }) => accepts(id) } : {};
    const loose = terms.map(withTypos);
    const attempts: Query[] = [
      { combineWith: "AND", queries: terms },
      { combineWith: "AND", queries: loose },
      ...(terms.length > 1 ? [{ combineWith: "OR" as const, queries: loose }] : []),
    ];
    for (const query of attempts) {
      const results = this.#index.search(query, options);
      if (results.length > 0) return results;
    }
    return [];
  }

  /** Completions of the last word, the most relevant first, and the documents whose title matches. */
  suggest(text: string, count: number): { words: Array<{ term: string; id: string }>; titles: string[] } {
    const terms = queryTermsOf(text);
    const last = terms.at(-1);
    if (last === undefined) return { words: [], titles: [] };
    const results: SearchResult[] = this.#index.search({ combineWith: "AND", queries: terms });
    const words = new Map<string, { term: string; id: string; score: number }>();
    for (const { id, score, terms: matched } of results) {
      for (const term of matched.filter((each) => each.startsWith(last))) {
        const word = words.get(term) ?? { term, id, score: 0 };
        word.score += score;
        words.set(term, word);
      }
    }
    const titled = this.#index.search({ combineWith: "AND", queries: terms }, { fields: ["title"] });
    return {
      words: [...words.values()].sort((a, b) => b.score - a.score).slice(0, count),
      titles: titled.slice(0, count).map(({ id }) => id),
    };
  }
}

/** An edit distance of one does not cover two swapped letters, so those spellings are asked for by name. */
function withTypos(term: string): Query {
  if (term.length < MIN_TYPO_LENGTH || isUnspaced(term) || /[\d#+]/.test(term)) return term;
  const swaps = [...term.slice(1)].map(
    (_, at) => term.slice(0, at) + term.charAt(at + 1) + term.charAt(at) + term.slice(at + 2),
  );
  return {
    combineWith: "OR",
    queries: [
      { queries: [term], fuzzy: 1 },
      { queries: swaps, prefix: false },
    ],
  };
}
