// The search page of a static build. This runs in the browser, and is bundled when the site is built.
import { distance } from "fastest-levenshtein";
import { excerptAround } from "../search/excerpt.ts";
import { DOCUMENTS_PER_FILE, type Shard, type StoredDocument, shardOf } from "../search/static-layout.ts";
import { isUnspaced, queryTermsOf } from "../search/tokens.ts";

const MAX_RESULTS = 30;
const PARTIAL_MATCH = 0.4;

/** By `segment/number`. */
type Scores = Map<string, { score: number; terms: string[] }>;

const { searchIndex, segments, documents } =
  document.querySelector<HTMLElement>("script[data-search-index]")?.dataset ?? {};
const files = new Map<string, Promise<unknown>>();

function load<T>(name: string): Promise<T> {
  if (!files.has(name))
    files.set(
      name,
      fetch(`${searchIndex}/${name}.json`).then((response) => response.json()),
    );
  return files.get(name) as Promise<T>;
}

async function shardFor(word: string, segment: number): Promise<Map<string, number[]>> {
  const exists = (await load<number[]>(`${segment}/shards`)).includes(shardOf(word));
  return new Map(exists ? Object.entries(await load<Shard>(`${segment}/terms-${shardOf(word)}`)) : []);
}

/** The documents that have a word, one that starts with it, or failing both, one that is a typo away. */
async function scoresOf(word: string): Promise<Scores> {
  const shards = await Promise.all(Array.from({ length: Number(segments) }, (_, segment) => shardFor(word, segment)));
  const all = [...new Set(shards.flatMap((shard) => [...shard.keys()]))];
  const close = all.filter((term) => (word.length > 1 || isUnspaced(word) ? term.startsWith(word) : term === word));
  const terms = close.length > 0 || word.length < 4 ? close : all.filter((term) => distance(term, word) === 1);

  const scores: Scores = new Map();
  for (const term of terms) {
    const lists = shards.map((shard) => shard.get(term) ?? []);
    const rarity = Math.log(1 + (2 * Number(documents)) / lists.flat().length) * (term === word ? 1 : PARTIAL_MATCH);
    for (const [segment, list] of lists.entries()) {
      for (let at = 0; at < list.length; at += 2) {
        const id = `${segment}/${list[at]}`;
        const known = scores.get(id) ?? { score: 0, terms: [] };
        scores.set(id, {
          score: Math.max(known.score, Math.sqrt(list[at + 1] ?? 0) * rarity),
          terms: [...known.terms, term],
        });
      }
    }
  }
  return scores;
}

async function search(query: string): Promise<HTMLElement[]> {
  const byWord = await Promise.all(queryTermsOf(query).map(scoresOf));
  const any = [...new Set(byWord.flatMap((scores) => [...scores.keys()]))];
  const all = any.filter((id) => byWord.every((scores) => scores.has(id)));
  const hits = (all.length > 0 ? all : any).map((id) => {
    const matches = byWord.flatMap((scores) => scores.get(id) ?? []);
    return {
      id,
      score: matches.reduce((sum, { score }) => sum + score, 0),
      terms: matches.flatMap(({ terms }) => terms),
    };
  });
  return Promise.all(
    hits
      .sort((a, b) => b.score - a.score)
      .slice(0, MAX_RESULTS)
      .map(({ id, terms }) => resultFor(id, terms)),
  );
}

async function resultFor(id: string, terms: string[]): Promise<HTMLElement> {
  const [segment, number = 0] = id.split("/").map(Number);
  const stored = await load<StoredDocument[]>(`${segment}/documents-${Math.floor(number / DOCUMENTS_PER_FILE)}`);
  const [href, title, text] = stored[number % DOCUMENTS_PER_FILE] as StoredDocument;
  const heading = make("h2", {}, make("a", { href }, title));
  return make(
    "article",
    { dir: "auto" },
    heading,
    make("small", {}, href),
    make("div", { innerHTML: excerptAround(text, terms).highlight }),
  );
}

function make(tag: string, properties: object, ...children: Array<Node | string>): HTMLElement {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const query = new URLSearchParams(location.search).get("q")?.trim().slice(0, 256);
if (query) {
  for (const input of document.querySelectorAll<HTMLInputElement>("input[name=q]")) input.value = query;
  const place =
    document.querySelector<HTMLElement>("[data-search-results]") ??
    (document.querySelector("main") ?? document.body).appendChild(make("div", {}));
  const { found = "Results for “{query}”", none = "Nothing was found for “{query}”." } = place.dataset;
  const results = await search(query);
  const status = (results.length > 0 ? found : none).replace("{query}", () => query);
  place.replaceChildren(make("p", { role: "status" }, status), ...results);
}
