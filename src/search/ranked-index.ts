import SearchableMap from "minisearch/SearchableMap";

export interface Hit {
  id: string;
  score: number;
  /** The terms of the document that matched. */
  terms: string[];
}

/** The indexed terms that one word of a query stands for, each with its weight. */
export type Readings = Map<string, number>;

export interface Ranking {
  needsAll: boolean;
  /** For each field; 0 leaves it out. */
  boosts: number[];
  accepts?: ((id: string) => boolean) | undefined;
  /** How many hits are wanted. */
  count: number;
}

const BM25 = { k: 1.2, b: 0.7, d: 0.5 };
/** The share of deleted documents at which their postings are cleared away. */
const MAX_DEAD = 0.2;

// A posting is one small integer: a document's number, a field (of four at most), and how often the term is in it.
const postingOf = (at: number, field: number, count: number): number =>
  (at << 10) | (field << 8) | Math.min(count, 255);
const documentIn = (posting: number): number => posting >>> 10;
const fieldIn = (posting: number): number => (posting >>> 8) & 3;
const countIn = (posting: number): number => posting & 255;

/**
 * BM25 over minisearch's radix tree, which finds the terms for a prefix or a typo. Its own postings are maps
 * within maps, which take four times the memory of these lists, and it builds objects for every match.
 */
export class RankedIndex {
  readonly #tree = new SearchableMap<true>();
  readonly #postings = new Map<string, number[]>();
  readonly #numbers = new Map<string, number>();
  /** By number. A deleted one is undefined, and its number is free once no posting has it. */
  readonly #documents: Array<{ id: string; lengths: number[] } | undefined> = [];
  readonly #totalLengths: number[] = [];
  #dead: number[] = [];
  #free: number[] = [];

  /** Takes the terms of each field. */
  set(id: string, fields: string[][]): void {
    this.delete(id);
    const at = this.#free.pop() ?? this.#documents.length;
    const lengths = fields.map((terms, field) => {
      const counts = new Map<string, number>();
      for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
      for (const [term, count] of counts) this.#listOf(term).push(postingOf(at, field, count));
      this.#totalLengths[field] = (this.#totalLengths[field] ?? 0) + counts.size;
      return counts.size;
    });
    this.#documents[at] = { id, lengths };
    this.#numbers.set(id, at);
  }

  delete(id: string): void {
    const at = this.#numbers.get(id);
    if (at === undefined) return;
    for (const [field, length] of this.#documents[at]?.lengths.entries() ?? [])
      this.#totalLengths[field] = (this.#totalLengths[field] ?? 0) - length;
    this.#documents[at] = undefined;
    this.#numbers.delete(id);
    if (this.#dead.push(at) > this.#documents.length * MAX_DEAD) this.#vacuum();
  }

  termsStartingWith(prefix: string): Iterable<string> {
    return this.#tree.atPrefix(prefix).keys();
  }

  termsOneEditFrom(word: string): Iterable<string> {
    return this.#tree.fuzzyGet(word, 1).keys();
  }

  rank(words: Readings[], ranking: Ranking): { total: number; hits: Hit[] } {
    const scores = this.#scoresOfAll(words, ranking);
    const idOf = (at: number): string => this.#documents[at]?.id ?? "";
    const found: number[] = [];
    for (let at = 0; at < scores.length; at++) if (scores[at] && (ranking.accepts?.(idOf(at)) ?? true)) found.push(at);

    const wanted = Math.min(ranking.count, found.length);
    const cutOff = new Float64Array(found.map((at) => scores[at] ?? 0)).sort().at(-wanted) ?? 0;
    const best = found
      .filter((at) => (scores[at] ?? 0) >= cutOff)
      .sort((a, b) => (scores[b] ?? 0) - (scores[a] ?? 0) || (idOf(a) < idOf(b) ? -1 : 1));
    const hits: Array<Hit | undefined> = Array(scores.length);
    for (const at of best.slice(0, wanted)) hits[at] = { id: idOf(at), score: scores[at] ?? 0, terms: [] };
    for (const term of new Set(words.flatMap((readings) => [...readings.keys()]))) {
      for (const posting of this.#postings.get(term) ?? []) {
        const terms = hits[documentIn(posting)]?.terms;
        if (terms && terms.at(-1) !== term) terms.push(term);
      }
    }
    return { total: found.length, hits: best.flatMap((at) => hits[at] ?? []) };
  }

  /** The readings of the last word by the scores of the matching documents that have them, with one of those. */
  rankReadings(words: Readings[], ranking: Ranking): Array<{ term: string; id: string }> {
    const scores = this.#scoresOfAll(words, ranking);
    const readings = [...(words.at(-1)?.keys() ?? [])].flatMap((term) => {
      const matching = (this.#postings.get(term) ?? []).map(documentIn).filter((at) => scores[at]);
      const id = this.#documents[matching[0] ?? -1]?.id;
      return id === undefined ? [] : [{ term, id, score: matching.reduce((sum, at) => sum + (scores[at] ?? 0), 0) }];
    });
    return readings.sort((a, b) => b.score - a.score || (a.term < b.term ? -1 : 1)).slice(0, ranking.count);
  }

  /** By document; 0 for one that does not match. */
  #scoresOfAll(words: Readings[], { needsAll, boosts }: Ranking): Float64Array {
    const ofWords = words.map((readings) => this.#scoresOf(readings, boosts));
    return new Float64Array(this.#documents.length).map((_, at) => {
      let [sum, matched] = [0, 0];
      for (const scores of ofWords) {
        sum += scores[at] ?? 0;
        matched += scores[at] ? 1 : 0;
      }
      return needsAll && matched < words.length ? 0 : sum * matched;
    });
  }

  /** For each document, the score of its best reading of a word in each field. */
  #scoresOf(readings: Readings, boosts: number[]): Float64Array {
    const size = this.#documents.length;
    const best = new Float64Array(size * boosts.length);
    const uses = boosts.map(() => 0);
    const usualLengths = this.#totalLengths.map((total) => total / this.#numbers.size || 1);
    for (const [term, weight] of readings) {
      for (const posting of this.#postings.get(term) ?? []) {
        const field = fieldIn(posting);
        const length = this.#documents[documentIn(posting)]?.lengths[field];
        if (length === undefined) continue;
        const count = countIn(posting);
        const saturated =
          (count * (BM25.k + 1)) / (count + BM25.k * (1 - BM25.b + (BM25.b * length) / (usualLengths[field] ?? 1)));
        const slot = field * size + documentIn(posting);
        if (!best[slot]) uses[field] = (uses[field] ?? 0) + 1;
        best[slot] = Math.max(best[slot] ?? 0, weight * (BM25.d + saturated));
      }
    }
    const scores = new Float64Array(size);
    for (const [field, used] of uses.entries()) {
      // All readings share one rarity, or an odd longer word would outrank the word itself.
      const rarity = Math.log(1 + (this.#numbers.size - used + 0.5) / (used + 0.5)) * (boosts[field] ?? 0);
      for (let at = 0; used > 0 && at < size; at++)
        scores[at] = (scores[at] ?? 0) + rarity * (best[field * size + at] ?? 0);
    }
    return scores;
  }

  #listOf(term: string): number[] {
    const known = this.#postings.get(term);
    if (known) return known;
    const list: number[] = [];
    this.#postings.set(term, list);
    this.#tree.set(term, true);
    return list;
  }

  #vacuum(): void {
    for (const [term, list] of this.#postings) {
      const alive = list.filter((posting) => this.#documents[documentIn(posting)]);
      this.#postings.set(term, alive);
      if (alive.length > 0) continue;
      this.#postings.delete(term);
      this.#tree.delete(term);
    }
    this.#free = this.#free.concat(this.#dead);
    this.#dead = [];
  }
}
