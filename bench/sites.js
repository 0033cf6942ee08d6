// Generates the benchmark's sites. Dune, Hugo and Eleventy all read the same content folder.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const WORK_DIR = path.join(os.tmpdir(), "dune-bench");
export const PAGE_SIZE = 10;
const POST_BYTES = 4096;
const VOCABULARY = 30_000;
const TAGS = 200;

export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** Made-up words, the frequent ones shorter, as in a natural language. */
const WORDS = (() => {
  const random = seeded(11);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const [onsets, vowels, codas] = [
    "b c d f g h l m n p r s t v w br st tr pl sh",
    "a e i o u a e i ea ou",
    "- - - n r s t l nd",
  ].map((text) => text.split(" "));
  const words = new Set();
  while (words.size < VOCABULARY) {
    const syllables = 1 + Math.floor(Math.log10(words.size + 1) * 0.45 + random() * 0.9);
    words.add(
      Array.from({ length: syllables }, () => pick(onsets) + pick(vowels) + pick(codas).replace("-", "")).join(""),
    );
  }
  return [...words];
})();

/** The most frequent word of five letters or more. */
export const COMMON_WORD = WORDS.find((word) => word.length >= 5);

/** Zipf's law: the word of rank n is n times rarer than the first. */
export function randomWord(random) {
  return WORDS[Math.floor(VOCABULARY ** random()) - 1];
}

export function postText(number, posts) {
  const random = seeded(number * 7919 + 1);
  const words = (count) => Array.from({ length: count }, () => randomWord(random)).join(" ");
  const capital = (text) => text[0].toUpperCase() + text.slice(1);
  const sentence = () => `${capital(words(8 + Math.floor(random() * 10)))}.`;
  const link = () => `[${words(2)}](/blog/post-${Math.floor(random() * posts)})`;
  const blocks = [
    () => `${sentence()} ${sentence()} **${words(2)}** ${words(5)}. ${sentence()} ${sentence()}`,
    () => `## ${capital(words(4))}`,
    () => `${sentence()} ${sentence()} ${link()} ${words(6)}. ${sentence()} ${sentence()}`,
    () => `${sentence()} \`${words(1)}\` ${words(4)}, *${words(1)}* ${words(4)}. ${sentence()} ${sentence()}`,
    () => [1, 2, 3].map(() => `- ${sentence()}`).join("\n"),
  ];
  const tags = new Set([1, 2, 3].map(() => WORDS[500 + Math.floor(TAGS ** random())]));
  const date = new Date(Date.UTC(2015, 0, 1) + random() * 3e11).toISOString().slice(0, 10);
  let text = `---\ntitle: ${capital(words(5))}\ndate: ${date}\ntemplate: post\ntags: [${[...tags].join(", ")}]\n---\n`;
  for (let at = 0; text.length < POST_BYTES - 150; at++) text += `\n${blocks[at % blocks.length]()}\n`;
  return text;
}

export const postFile = (root, number) => path.join(root, `content/blog/post-${number}/index.md`);

const page = (title, main) =>
  `<!DOCTYPE html><html><head><title>${title}</title></head><body><h1>${title}</h1>${main}</body></html>`;

const FILES = {
  "config/site.yaml": "title: Benchmark\nurl: http://localhost\n",
  "content/_index.md": "---\ntitle: Home\n---\n",
  "content/blog/_index.md": `---\ntitle: Blog\ntemplate: blog\ncollection:\n  items: "@self.children"\n  order: { by: date, dir: desc }\n  pagination: { size: ${PAGE_SIZE} }\n---\n`,
  "hugo/config.toml": `baseURL = "http://localhost/"\ncontentDir = "../content"\npaginate = ${PAGE_SIZE}\nrssLimit = 20\n[taxonomies]\ntag = "tags"\n`,
  "hugo/layouts/_default/single.html": page(
    "{{ .Title }}",
    '{{ .Content }}{{ range .GetTerms "tags" }}<a href="{{ .RelPermalink }}">{{ .Title }}</a>{{ end }}',
  ),
  "hugo/layouts/_default/list.html": page(
    "{{ .Title }}",
    '{{ range .Paginator.Pages }}<a href="{{ .RelPermalink }}">{{ .Title }}</a><p>{{ .Summary }}</p>{{ end }}',
  ),
  "themes/plain/templates/default.tsx": `export default ({ page, children, collection }) => <html><head><title>{page.title}</title></head><body><h1>{page.title}</h1>{children}
    {page.terms.map((term) => <a href={term.route}>{term.name}</a>)}{collection?.items.map((post) => <><a href={post.route}>{post.title}</a><p>{post.excerpt}</p></>)}</body></html>;`,
  "themes/plain/templates/term.tsx": 'export { default } from "./default.tsx";',
  "eleventy/post.liquid": page(
    "{{ title }}",
    '{{ content }}{% for tag in tags %}<a href="/tag/{{ tag }}">{{ tag }}</a>{% endfor %}',
  ),
  "eleventy/config.mjs": `export default (config) => {
    config.addGlobalData("layout", "post.liquid");
    config.addCollection("listings", (all) => {
      const posts = all.getFilteredByGlob("content/blog/*/index.md").reverse();
      const lists = new Map([["blog", posts]]);
      for (const post of posts) for (const tag of post.data.tags) (lists.get("tag/" + tag) ?? lists.set("tag/" + tag, []).get("tag/" + tag)).push(post);
      return [...lists].flatMap(([name, list]) => Array.from({ length: Math.ceil(list.length / ${PAGE_SIZE}) }, (_, at) => ({ url: name + "/page/" + (at + 1) + "/", posts: list.slice(at * ${PAGE_SIZE}, (at + 1) * ${PAGE_SIZE}) })));
    });
    config.addTemplate("listing.liquid", '{% for post in listing.posts %}<a href="{{ post.url }}">{{ post.data.title }}</a><p>{{ post.rawInput | truncate: 200 }}</p>{% endfor %}',
      { pagination: { data: "collections.listings", size: 1, alias: "listing" }, permalink: "{{ listing.url }}", eleventyExcludeFromCollections: true });
    return { dir: { input: "content", includes: "../eleventy" }, markdownTemplateEngine: false };
  };`,
};

/** With this config Dune writes what the templates for Hugo and Eleventy do, and no more. */
export const PLAIN_CONFIG =
  'export default { theme: "plain", site: { feed: { enabled: false } }, system: { search: { enabled: false } } };';

/** Writes a site of so many posts afresh, and gives its folder. */
export function generateSite(posts) {
  const root = path.join(WORK_DIR, String(posts));
  const write = (file, text) => {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  };
  fs.rmSync(root, { recursive: true, force: true });
  for (const [name, text] of Object.entries(FILES)) write(path.join(root, name), text);
  for (let number = 0; number < posts; number++) write(postFile(root, number), postText(number, posts));
  return root;
}

/** Adds a large, noisy photograph, and gives URLs of it that each need a new encoding. */
export async function addPhoto(root) {
  const { default: sharp } = await import("sharp");
  const create = { width: 3000, height: 2000, channels: 3, noise: { type: "gaussian", mean: 128, sigma: 30 } };
  await sharp({ create }).jpeg().toFile(path.join(root, "content/photo.jpg"));
  let count = 0;
  return () => `/content-media/photo.jpg?w=1280&h=768&f=webp&focal=${++count % 100},${Math.floor(count / 100) % 100}`;
}
