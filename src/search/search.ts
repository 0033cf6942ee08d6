import { isListed, type Page } from "../content/page.ts";
import type { PageIndex } from "../content/page-index.ts";
import type { PublicView } from "../content/public-view.ts";
import { LIMITS } from "../storage/limits.ts";
import { badParameter, Refusal } from "../storage/refusal.ts";
import { type Excerpt, excerptAround } from "./excerpt.ts";
import { recordOf, textOf } from "./search-record.ts";
import { isUnspaced, queryTermsOf, tokensOf } from "./tokens.ts";
import type { SearchFilter } from "./worker.ts";
import { WorkerClient } from "./worker-client.ts";

export type { SearchFilter };

export interface Found extends Excerpt {
  page: Page;
  score: number;
}

/** Small enough that copying one to the worker does not hold up a page. */
const BATCH = 50;
const SUGGESTIONS = 10;

/** Full-text search of the public views. The index lives in a worker and follows them page by page. */
export class Search {
  readonly #index: PageIndex;
  /** Ids of pages that the worker does not have in their current state. */
  readonly #outdated = new Map<PublicView, Set<string>>();
  #worker: WorkerClient | undefined;
  #sending: Promise<void> | undefined;
  #waiting = 0;
  #isClosed = false;

  constructor(index: PageIndex) {
    this.#index = index;
    for (const view of index.views) {
      view.observe((page) => {
        if (!this.#worker) return;
        // A module's text is found under the page that shows it.
        this.#outdated.get(view)?.add(page.isModule ? (view.parent(page)?.id ?? page.id) : page.id);
        this.warmUp();
      });
    }
  }

  /** Brings the worker up to date in the background. Otherwise the first search does. */
  warmUp(): void {
    // Whatever fails here fails again, and is reported, with the next search.
    if (!this.#sending) this.#upToDate().catch(() => undefined);
  }

  /** Waits until the index is complete. Throws a Refusal for a query that is too long, or when too many wait. */
  async find(
    view: PublicView,
    text: string,
    { offset = 0, limit = 20, ...filter }: SearchFilter & { offset?: number; limit?: number } = {},
  ): Promise<{ total: number; items: Found[] }> {
    if (checkedTerms(text).length === 0) return { total: 0, items: [] };
    const { total, hits } = await this.#ask((worker) =>
      worker.call("search", { language: view.language, text, filter, offset, limit }),
    );
    const items = hits.flatMap(({ id, score, terms }) => {
      const page = listedPage(view, id);
      if (!page) return [];
      return [{ page, score: Math.round(score * 100) / 100, ...excerptAround(textOf(recordOf(view, page)), terms) }];
    });
    return { total, items };
  }

  /** Words that complete the text, then titles that match it. */
  async suggest(view: PublicView, text: string): Promise<string[]> {
    if (checkedTerms(text).length === 0 || [...text.trim()].length < 2) return [];
    const found = await this.#ask((worker) =>
      worker.call("suggest", { language: view.language, text, count: SUGGESTIONS }),
    );
    const titles = found.titles.flatMap((id) => listedPage(view, id)?.title ?? []);
    const lead = text.slice(0, [...tokensOf(text)].at(-1)?.start).trimStart();
    const words = found.words.flatMap(({ term, id }) => {
      const page = listedPage(view, id);
      return page && !isUnspaced(term) ? [lead + spellingOf(term, view, page)] : [];
    });
    const room = SUGGESTIONS - Math.min(titles.length, SUGGESTIONS / 2);
    return [...new Set([...words.slice(0, room), ...titles])].slice(0, SUGGESTIONS);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#worker?.close();
  }

  async #ask<T>(question: (worker: WorkerClient) => Promise<T>): Promise<T> {
    if (this.#waiting >= LIMITS.searchQueue) throw new Refusal(503, "Too many searches are waiting");
    this.#waiting++;
    try {
      return await question(await this.#upToDate());
    } catch (error) {
      throw this.#isClosed ? new Refusal(503, "The search index is being replaced") : error;
    } finally {
      this.#waiting--;
    }
  }

  async #upToDate(): Promise<WorkerClient> {
    if (this.#isClosed) throw new Error("The search is closed");
    if (!this.#worker || this.#worker.hasFailed) {
      this.#worker = new WorkerClient({ yields: true });
      for (const view of this.#index.views) this.#outdated.set(view, new Set(Array.from(view.pages, ({ id }) => id)));
    }
    const worker = this.#worker;
    this.#sending ??= this.#send(worker);
    await this.#sending;
    return worker;
  }

  async #send(worker: WorkerClient): Promise<void> {
    try {
      // The index may be in the middle of a change, which ends before this goes on.
      await Promise.resolve();
      for (let next = this.#nextBatch(); next; next = this.#nextBatch()) {
        const { view, ids } = next;
        const records = ids.flatMap((id) => listedPage(view, id) ?? []).map((page) => recordOf(view, page));
        await worker.call("update", { language: view.language, records, removed: ids });
      }
    } finally {
      this.#sending = undefined;
    }
  }

  #nextBatch(): { view: PublicView; ids: string[] } | undefined {
    const [view, outdated] = [...this.#outdated].find(([, ids]) => ids.size > 0) ?? [];
    if (!view || !outdated) return undefined;
    const ids: string[] = [];
    for (const id of outdated) {
      outdated.delete(id);
      if (ids.push(id) === BATCH) break;
    }
    return { view, ids };
  }
}

/** The worker may be a moment behind, so what it finds is looked up in the view again. */
function listedPage(view: PublicView, id: string): Page | undefined {
  const page = view.byId(id);
  return page && isListed(page) ? page : undefined;
}

function checkedTerms(text: string): string[] {
  if (text.length > LIMITS.searchLength) throw badParameter("q", `at most ${LIMITS.searchLength} characters long`);
  const terms = queryTermsOf(text);
  if (terms.filter((term) => !isUnspaced(term)).length > LIMITS.searchWords)
    throw badParameter("q", `at most ${LIMITS.searchWords} words`);
  return terms;
}

/** The index holds `guenon`; the page says `Guénon`. */
function spellingOf(term: string, view: PublicView, page: Page): string {
  const record = recordOf(view, page);
  const text = `${record.title} ${record.keywords} ${textOf(record)}`;
  for (const token of tokensOf(text)) if (token.term === term) return text.slice(token.start, token.end).toLowerCase();
  return term;
}
