import { type Hit, RankedIndex, type Readings } from "./ranked-index.ts";
import { isUnspaced, queryTermsOf, termsOf } from "./tokens.ts";

export interface SearchDocument {
  id: string;
  title: string;
  /** Terms, description and summary. */
  keywords: string;
  body: string;
}

/** Shorter words are one typo away from too many others. */
const MIN_TYPO_LENGTH = 4;

/** Of the title, the keywords and the body. */
const BOOSTS = [8, 2, 1];
const TITLE_ONLY = [1, 0, 0];
const WEIGHTS = { exact: 1, longer: 0.4, typo: 0.3 };

/** One letter as a prefix would match half the site, and `C` would find `C#`. */
function isPrefix(word: string): boolean {
  return word.length > 1 || isUnspaced(word);
}

/** The full-text index of one language. */
export class SearchEngine {
  readonly #index = new RankedIndex();

  set({ id, title, keywords, body }: SearchDocument): void {
    this.#index.set(
      id,
      [title, keywords, body].map((text) => termsOf(text)),
    );
  }

  delete(id: string): void {
    this.#index.delete(id);
  }

  /** Best first. It wants all words; failing that all with a typo each; failing that any. */
  search(text: string, count: number, accepts?: (id: string) => boolean): { total: number; hits: Hit[] } {
    const words = queryTermsOf(text);
    const rank = (withTypos: boolean, needsAll: boolean): ReturnType<SearchEngine["search"]> | undefined => {
      const found = this.#index.rank(
        words.map((word) => this.#readingsOf(word, withTypos)),
        { needsAll, boosts: BOOSTS, accepts, count },
      );
      return found.total > 0 ? found : undefined;
    };
    return (words.length > 0 && (rank(false, true) ?? rank(true, true) ?? rank(true, false))) || { total: 0, hits: [] };
  }

  #readingsOf(word: string, withTypos: boolean): Readings {
    const mayBeTypo = withTypos && word.length >= MIN_TYPO_LENGTH && !isUnspaced(word) && !/[\d#+]/.test(word);
    const typos = mayBeTypo ? [...this.#index.termsOneEditFrom(word), ...swapsOf(word)] : [];
    const longer = isPrefix(word) ? [...this.#index.termsStartingWith(word)] : [];
    const weighted = (terms: string[], weight: number): Array<[string, number]> => terms.map((term) => [term, weight]);
    return new Map([...weighted(typos, WEIGHTS.typo), ...weighted(longer, WEIGHTS.longer), [word, WEIGHTS.exact]]);
  }

  /** Completions of the last word, the most relevant first, and the documents whose title matches. */
  suggest(text: string, count: number): { words: Array<{ term: string; id: string }>; titles: string[] } {
    const words = queryTermsOf(text).map((word) => this.#readingsOf(word, false));
    return {
      words: this.#index.rankReadings(words, { needsAll: true, boosts: BOOSTS, count }),
      titles: this.#index.rank(words, { needsAll: true, boosts: TITLE_ONLY, count }).hits.map(({ id }) => id),
    };
  }
}

/** An edit distance of one does not cover two swapped letters. */
function swapsOf(word: string): string[] {
  return [...word.slice(1)].map(
    (_, at) => word.slice(0, at) + word.charAt(at + 1) + word.charAt(at) + word.slice(at + 2),
  );
}
