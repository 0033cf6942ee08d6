// Throughput, latency and memory of `dune serve`.
import fs from "node:fs";
import MiniSearch from "minisearch";
import {
  interleaved,
  load,
  loadEachOnce,
  median,
  paired,
  startBare,
  startDune,
  startSettled,
  timed,
} from "./processes.js";
import { addPhoto, COMMON_WORD, PAGE_SIZE, postFile, seeded } from "./sites.js";

const ROUNDS = 5;
const SHORT_ROUNDS = 15;
const perSecond = (rate) => `${Math.round(rate).toLocaleString("en")}/s`;
const share = (part, whole) => `${((100 * part) / whole).toFixed(part / whole < 0.2 ? 1 : 0)}%`;
const times = (a, b) => `${(a / b).toFixed(2)}×`;
const ms = (value) => `${value.toFixed(1)} ms`;

export async function* warm(site) {
  for (const posts of [10_000, 100_000]) {
    const dune = await startSettled(site(posts));
    const urls = {
      "a post": "/blog/post-7",
      "a deep listing page": `/blog/page:${posts / PAGE_SIZE - 5}`,
      "`/api/pages`": "/api/pages",
    };
    for (const [name, url] of Object.entries(urls)) {
      const bare = await startBare(await dune.get(url));
      const rateOf = (address) => async () => (await load(address, 1)).rate;
      const [own, ceiling] = await paired(SHORT_ROUNDS, rateOf(dune.origin + url), rateOf(bare.origin));
      await bare.stop();
      yield [
        `Warm, ${name}, ${posts.toLocaleString("en")} posts`,
        perSecond(own),
        `bare Fastify ${perSecond(ceiling)}`,
        share(own, ceiling),
        "≥ 80%",
      ];
    }
    await loadEachOnce(
      dune,
      Array.from({ length: posts }, (_, number) => `/blog/post-${number}`),
    );
    yield [
      `Peak memory with search, every post served, ${posts.toLocaleString("en")} posts`,
      `${Math.round(dune.peakMb())} MB`,
      "",
      "",
      posts === 10_000 ? "≤ 450 MB" : "≤ 3,072 MB",
    ];
    await dune.stop();
  }
}

export async function* uncached(site) {
  const everyPost = Array.from({ length: 10_000 }, (_, number) => `/blog/post-${number}`);
  let bare;
  const rates = await interleaved(3, {
    async dune() {
      const dune = await startSettled(site(10_000));
      bare ??= await startBare(await dune.get("/blog/post-0"));
      return loadEachOnce(dune, everyPost).finally(dune.stop);
    },
    bare: async () => (await load(bare.origin)).rate,
  });
  await bare.stop();
  yield [
    "Every post once, on a new server",
    perSecond(rates.dune),
    `bare Fastify ${perSecond(rates.bare)}`,
    share(rates.dune, rates.bare),
    "≥ 5%",
  ];
}

export async function* scaling(site) {
  const [small, large] = [await startSettled(site(1000)), await startSettled(site(100_000))];
  const random = seeded(5);
  const kinds = {
    post: (posts) => `/blog/post-${Math.floor(random() * posts)}`,
    "listing page": (posts) => `/blog/page:${2 + Math.floor(random() * (posts / PAGE_SIZE - 1))}`,
  };
  for (const [name, pathIn] of Object.entries(kinds)) {
    // A new query makes every request miss the cache.
    const cost = async (server, posts) =>
      1000 /
      (await loadEachOnce(
        server,
        Array.from({ length: 3000 }, () => `${pathIn(posts)}?${random()}`),
      ));
    const costs = await interleaved(ROUNDS, { small: () => cost(small, 1000), large: () => cost(large, 100_000) });
    yield [
      `An uncached ${name}, 100,000 posts`,
      `${costs.large.toFixed(2)} ms`,
      `1,000 posts ${costs.small.toFixed(2)} ms`,
      times(costs.large, costs.small),
      "≤ 1.5×",
    ];
  }
  await Promise.all([small.stop(), large.stop()]);
}

export async function* search(site) {
  const root = site(10_000);
  const alone = new MiniSearch({ fields: ["text"] });
  for (let id = 0; id < 10_000; id++) alone.add({ id, text: fs.readFileSync(postFile(root, id), "utf8") });
  const dune = await startSettled(root);
  const durations = await interleaved(201, {
    dune: (round) => timed(() => dune.get(`/api/search?q=${COMMON_WORD}&uncached=${round}`)),
    alone: () => timed(() => alone.search(COMMON_WORD)),
  });
  await dune.stop();
  const found = share(alone.search(COMMON_WORD).length, 10_000);
  yield [
    `Search over HTTP for a word in ${found} of posts`,
    ms(durations.dune),
    `minisearch alone ${ms(durations.alone)}`,
    times(durations.dune, durations.alone),
    "≤ 1.25×",
  ];
}

export async function* latency(site) {
  // A smaller site is indexed before it can be measured.
  const root = site(30_000);
  const nextImage = await addPhoto(root);
  const p99s = { launching: [], indexing: [], normal: [], encoding: [] };
  for (let round = 0; round < ROUNDS; round++) {
    const dune = await startDune(root);
    const measure = async () => (await load(`${dune.origin}/blog/post-0`)).p99;
    // The first second would measure the compiler warming up.
    await load(`${dune.origin}/blog/post-0`, 1);
    const indexed = dune.get("/api/search?q=settled").then(() => performance.now());
    // The watches are set up at the same time as the index, and are done long before it.
    p99s.launching.push(await measure());
    await load(`${dune.origin}/blog/post-0`, 4);
    p99s.indexing.push(await measure());
    if (performance.now() > (await indexed))
      throw new Error("The search index was complete before the measurement ended");
    p99s.normal.push(await measure());

    await dune.get(nextImage());
    let isDone = false;
    const encoding = [1, 2, 3, 4].map(async () => {
      while (!isDone) await dune.get(nextImage());
    });
    p99s.encoding.push(await measure());
    isDone = true;
    await Promise.all(encoding);
    await dune.stop();
  }
  for (const name of ["content/photo.jpg", ".dune"]) fs.rmSync(`${root}/${name}`, { recursive: true });
  const [launching, indexing, normal, encoding] = Object.values(p99s).map(median);
  yield [
    "A page's p99 while the watches are set up too, 30,000 posts",
    ms(launching),
    `otherwise ${ms(normal)}`,
    times(launching, normal),
    "≤ 2×",
  ];
  yield [
    "A page's p99 while the search index builds, 30,000 posts",
    ms(indexing),
    `otherwise ${ms(normal)}`,
    times(indexing, normal),
    "≤ 2×",
  ];
  yield [
    "A page's p99 while images are encoded, 30,000 posts",
    ms(encoding),
    `otherwise ${ms(normal)}`,
    times(encoding, normal),
    "≤ 2×",
  ];
}
