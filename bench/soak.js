// Five minutes of mixed load with edits, then more image and search work than there is room for.
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { median, startSettled } from "./processes.js";
import { addPhoto, COMMON_WORD, postFile, postText, randomWord, seeded } from "./sites.js";

const MINUTES = 5;
const POSTS = 10_000;

export async function* soak(site) {
  const root = site(POSTS);
  const nextImage = await addPhoto(root);
  const dune = await startSettled(root);
  const random = seeded(9);
  const any = (count) => Math.floor(random() * count);
  const counts = { requests: 0, failures: 0, edits: 0 };
  const deadline = performance.now() + MINUTES * 60_000;
  const repeat = async (task) => {
    while (performance.now() < deadline) await task();
  };
  const visitor = (url) =>
    repeat(async () => {
      counts.requests++;
      if ((await dune.get(url())).status >= 500) counts.failures++;
    });

  const memory = [];
  const edited = new Set();
  await Promise.all([
    ...[1, 2, 3].map(() => visitor(() => `/blog/post-${any(POSTS)}`)),
    visitor(() => `/blog/post-${any(20)}?junk=${random()}`),
    visitor(
      () =>
        [
          `/blog/page:${2 + any(500)}`,
          "/feed.xml",
          `/nothing-${random()}`,
          `/api/pages?offset=${any(POSTS)}&order=title`,
        ][any(4)],
    ),
    visitor(() => `/api/search?q=${randomWord(random)}`),
    visitor(nextImage),
    repeat(async () => {
      const number = 20 + any(POSTS - 20);
      const text = postText(any(POSTS), POSTS);
      fs.writeFileSync(postFile(root, number), any(5) === 0 ? text.replace("---\n", "---\ndraft: true\n") : text);
      edited.add(number);
      counts.edits++;
      await sleep(200);
    }),
    repeat(() => sleep(1000).then(() => memory.push(dune.currentMb()))),
  ]);
  const inMinute = (minute) =>
    median(memory.slice((memory.length * (minute - 1)) / MINUTES, (memory.length * minute) / MINUTES));
  yield [
    `Answers of 5xx among ${counts.requests.toLocaleString("en")} in five minutes with ${counts.edits.toLocaleString("en")} edits`,
    String(counts.failures),
    "",
    "",
    "0",
  ];
  yield [
    "Memory in the fifth of those minutes",
    `${Math.round(inMinute(5))} MB`,
    `in the second ${Math.round(inMinute(2))} MB`,
    `${(inMinute(5) / inMinute(2)).toFixed(2)}×`,
    "level",
  ];

  for (const [name, url] of Object.entries({
    image: nextImage,
    search: () => `/api/search?q=${COMMON_WORD}&${random()}`,
  })) {
    const flood = Promise.all(Array.from({ length: 400 }, () => dune.get(url())));
    const pages = await Promise.all(
      Array.from({ length: 20 }, (_, number) => dune.get(`/blog/post-${number}?${name}`)),
    );
    const refused = (await flood).filter(({ status, headers }) => status === 503 && headers["retry-after"]).length;
    yield [
      `400 ${name} requests at once`,
      `${refused} get 503 with Retry-After`,
      `${pages.filter(({ status }) => status === 200).length} of 20 pages meanwhile get 200`,
      "",
      "",
    ];
  }
  await dune.stop();
  for (const number of edited) fs.writeFileSync(postFile(root, number), postText(number, POSTS));
  for (const name of ["content/photo.jpg", ".dune"]) fs.rmSync(`${root}/${name}`, { recursive: true });
}
