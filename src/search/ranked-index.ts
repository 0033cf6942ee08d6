import MiniSearch from "minisearch";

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
  boosts: Record<string, number>;
  accepts: ((id: string) => boolean) | undefined;
  /** How many hits are wanted. */
  count: number;
}

const BM25 = { k: 1.2, b: 0.7, d: 0.5 };

/**
 * Ranks over minisearch's own index. Its `search` builds several objects for every matching document, which
 * for a common word is nearly all of its time; this adds up numbers, and builds only the hits that are wanted.
 */
export class RankedIndex<Document> extends MiniSearch<Document> {
  termsStartingWith(prefix: string): Iterable<string> {
    return this._index.atPrefix(prefix).keys();
  }

  termsOneEditFrom(word: string): Iterable<string> {
    return this._index.fuzzyGet(word, 1).keys();
  }

  rank(words: Readings[], { needsAll, boosts, accepts, count }: Ranking): { total: number; hits: Hit[] } {
    const scores = new Float64Array(this._nextId);
    const matched = new Uint16Array(this._nextId);
    for (const readings of words) {
      const ofWord = this.#scoresOf(readings, boosts);
      for (let at = 0; at < ofWord.length; at++) {
        if (!ofWord[at]) continue;
        scores[at] = (scores[at] ?? 0) + (ofWord[at] ?? 0);
        matched[at] = (matched[at] ?? 0) + 1;
      }
    }

    const found: number[] = [];
    for (let at = 0; at < scores.length; at++) {
      scores[at] = (scores[at] ?? 0) * (matched[at] ?? 0);
      if ((matched[at] ?? 0) >= (needsAll ? words.length : 1) && (!accepts || accepts(this._documentIds.get(at))))
        found.push(at);
    }
    const cutOff = new Float64Array(found.map((at) => scores[at] ?? 0)).sort().at(-Math.min(count, found.length)) ?? 0;
    const best = found
      .filter((at) => (scores[at] ?? 0) >= cutOff)
      .map((at) => ({ at, id: String(this._documentIds.get(at)), score: scores[at] ?? 0 }));
    best.sort((a, b) => b.score - a.score || (a.id < b.id ? -1 : 1));

    const postings = words
      .flatMap((readings) => [...readings.keys()])
      .map((term) => ({ term, lists: [...(this._index.get(term)?.values() ?? [])] }));
    const termsIn = (at: number): string[] =>
      postings.filter(({ lists }) => lists.some((list) => list.has(at))).map(({ term }) => term);
    return {
      total: found.length,
      hits: best.slice(0, count).map(({ at, id, score }) => ({ id, score, terms: termsIn(at) })),
    };
  }

  /** For each document, the score of its best reading of a word. */
  #scoresOf(readings: Readings, boosts: Record<string, number>): Float64Array {
    const scores = new Float64Array(this._nextId);
    for (const [name, field] of Object.entries(this._fieldIds)) {
      const lists = [...readings].flatMap(([term, weight]) => {
        const list = this._index.get(term)?.get(field);
        return list ? [{ list, weight }] : [];
      });
      // All readings share one rarity, or an odd longer word would outrank the word itself.
      const uses = Math.min(
        lists.reduce((sum, { list }) => sum + list.size, 0),
        this._documentCount,
      );
      const rarity = Math.log(1 + (this._documentCount - uses + 0.5) / (uses + 0.5)) * (boosts[name] ?? 1);
      const usualLength = this._avgFieldLength[field] || 1;
      const best = new Float64Array(lists.length > 0 ? this._nextId : 0);
      for (const { list, weight } of lists) {
        list.forEach((frequency, at) => {
          // A deleted document stays in the lists until minisearch cleans up, but has no length.
          const length = this._fieldLength.get(at)?.[field];
          if (length === undefined) return;
          const saturated =
            (frequency * (BM25.k + 1)) / (frequency + BM25.k * (1 - BM25.b + (BM25.b * length) / usualLength));
          best[at] = Math.max(best[at] ?? 0, weight * rarity * (BM25.d + saturated));
        });
      }
      for (let at = 0; at < best.length; at++) scores[at] = (scores[at] ?? 0) + (best[at] ?? 0);
    }
    return scores;
  }
}
