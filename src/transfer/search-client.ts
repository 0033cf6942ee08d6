// The search page of a static build. This runs in the browser, and is bundled when the site is built.
import { distance } from "fastest-levenshtein";
import { excerptAround } from "../search/excerpt.ts";
import { isUnspaced, queryTermsOf } from "../search/tokens.ts";
import { DOCUMENTS_PER_FILE, type Shard, type StoredDocument, type Summary, shardOf } from "./search-files.ts";

const MAX_RESULTS = 30;
const PARTIAL_MATCH = 0.4;

type Scores = Map<number, { score: number; terms: string[] }>;

const indexUrl = document.querySelector<HTMLElement>("script[data-search-index]")?.dataset.searchIndex;
const files = new Map<string, Promise<unknown>>();

function load<T>(name: string): Promise<T> {
  if (!files.has(name))
    files.set(
      name,
      fetch(`${indexUrl}/${name}.json`).then((response) => response.json()),
    );
  return files.get(name) as Promise<T>;
}

/** The documents that have a word, one that starts with it, or failing both, one that is a typo away. */
async function scoresOf(word: string, { documents, shards }: Summary): Promise<Scores> {
  const shard = shards.includes(shardOf(word)) ? await load<Shard>(`terms-${shardOf(word)}`) : {};
  const all = Object.keys(shard);
  const close = all.filter((term) => (word.length > 1 || isUnspaced(word) ? term.startsWith(word) : term === word));
  const terms = close.length > 0 || word.length < 4 ? close : all.filter((term) => distance(term, word) === 1);

  const scores: Scores = new Map();
  for (const term of terms) {
    const list = shard[term] ?? [];
    const rarity = Math.log(1 + (2 * documents) / list.length) * (term === word ? 1 : PARTIAL_MATCH);
    for (let at = 0; at < list.length; at += 2) {
      const [number = 0, weight = 0] = list.slice(at, at + 2);
      const known = scores.get(number) ?? { score: 0, terms: [] };
      scores.set(number, { score: Math.max(known.score, weight * rarity), terms: [...known.terms, term] });
    }
  }
  return scores;
}

async function search(query: string): Promise<HTMLElement[]> {
  const summary = await load<Summary>("summary");
  const byWord = await Promise.all(queryTermsOf(query).map((word) => scoresOf(word, summary)));
  const any = [...new Set(byWord.flatMap((scores) => [...scores.keys()]))];
  const all = any.filter((number) => byWord.every((scores) => scores.has(number)));
  const hits = (all.length > 0 ? all : any).map((number) => {
    const matches = byWord.flatMap((scores) => scores.get(number) ?? []);
    return {
      number,
      score: matches.reduce((sum, { score }) => sum + score, 0),
      terms: matches.flatMap(({ terms }) => terms),
    };
  });
  return Promise.all(
    hits
      .sort((a, b) => b.score - a.score)
      .slice(0, MAX_RESULTS)
      .map(({ number, terms }) => resultFor(number, terms)),
  );
}

async function resultFor(number: number, terms: string[]): Promise<HTMLElement> {
  const documents = await load<StoredDocument[]>(`documents-${Math.floor(number / DOCUMENTS_PER_FILE)}`);
  const [href, title, text] = documents[number % DOCUMENTS_PER_FILE] as StoredDocument;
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
