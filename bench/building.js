// Starting, saving and building, against Hugo and Eleventy.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DUNE, interleaved, median, run, startDune, startSettled, timed, until } from "./processes.js";
import { PLAIN_CONFIG, postFile, postText, WORK_DIR } from "./sites.js";

const ELEVENTY = "@11ty/eleventy@3";
const seconds = (ms) => `${(ms / 1000).toFixed(2)} s`;
const times = (a, b) => `${(a / b).toFixed(a / b < 0.1 ? 3 : 2)}×`;

async function fromScratch(out, command, args, cwd) {
  fs.rmSync(out, { recursive: true, force: true });
  await run("sync");
  return timed(() => run(command, args, { cwd, maxBuffer: 1e8 }));
}

const hugoBuild = (root) =>
  fromScratch(`${root}/out-hugo`, "hugo", ["--quiet", "--destination", `${root}/out-hugo`], `${root}/hugo`);

export async function* starting(site) {
  const root = site(10_000);
  const launch = async () => {
    const dune = await startDune(root);
    await dune.stop();
    return dune.startMs;
  };
  const { hugo, first, again } = await interleaved(3, {
    hugo: () => hugoBuild(root),
    first: () =>
      run("sync")
        .then(() => fs.rmSync(`${root}/.dune`, { recursive: true, force: true }))
        .then(launch),
    again: launch,
  });
  const againstHugo = (ms) => [`Hugo's build ${seconds(hugo)}`, times(ms, hugo)];
  yield ["Launch to first page, no cache on disk", seconds(first), ...againstHugo(first), "≤ 0.4×"];
  yield ["The same on a restart", seconds(again), ...againstHugo(again), "≤ 0.2×"];

  const small = await saveToServed(root, 10_000);
  yield ["File saved to new page served", `${Math.round(small.saveMs)} ms`, ...againstHugo(small.saveMs), "≤ 0.02×"];
  const large = await saveToServed(site(100_000), 100_000);
  yield [
    "The same, 100,000 posts",
    `${Math.round(large.saveMs)} ms`,
    `10,000 posts ${Math.round(small.saveMs)} ms`,
    times(large.saveMs, small.saveMs),
    "≤ 2×",
  ];
  yield ["Launch to first page, 100,000 posts", seconds(large.startMs), "", "", ""];
}

async function saveToServed(root, posts) {
  const dune = await startSettled(root);
  await dune.get("/blog");
  const durations = [];
  for (let number = 1; number <= 21; number++) {
    await sleep(100);
    const text = postText(number, posts);
    const saving = timed(() => {
      fs.writeFileSync(postFile(root, number), `${text}\nJustSaved\n`);
      return until(async () => (await dune.get(`/blog/post-${number}`)).bytes.includes("JustSaved"));
    });
    durations.push(await saving);
    fs.writeFileSync(postFile(root, number), text);
  }
  await dune.stop();
  return { saveMs: median(durations), startMs: dune.startMs };
}

export async function* building(site) {
  const root = site(10_000);
  const eleventy = path.join(WORK_DIR, "node_modules/.bin/eleventy");
  if (!fs.existsSync(eleventy)) await run("npm", ["install", "--prefix", WORK_DIR, ELEVENTY]);
  const build = [DUNE, "build", "--static", "--out", "out-dune"];
  const afterEdit = (edit) => async (round) => {
    fs.writeFileSync(postFile(root, 7), edit(fs.readFileSync(postFile(root, 7), "utf8"), round));
    await run("sync");
    return timed(() => run(process.execPath, build, { cwd: root }));
  };
  const ms = await interleaved(3, {
    async plain() {
      fs.writeFileSync(`${root}/dune.config.ts`, PLAIN_CONFIG);
      return fromScratch(`${root}/out-dune`, process.execPath, build, root).finally(() =>
        fs.rmSync(`${root}/dune.config.ts`),
      );
    },
    dune: () => fromScratch(`${root}/out-dune`, process.execPath, build, root),
    text: afterEdit((text, round) => `${text}\nEdit number ${round}.\n`),
    title: afterEdit((text, round) => text.replace(/^title: /m, `title: ${round} `)),
    hugo: () => hugoBuild(root),
    eleventy: () =>
      fromScratch(
        `${root}/out-eleventy`,
        eleventy,
        ["--quiet", "--config", "eleventy/config.mjs", "--output", "out-eleventy"],
        root,
      ),
  });
  fs.writeFileSync(postFile(root, 7), postText(7, 10_000));
  const builds = {
    "`build --static`, the same plain pages": ms.plain,
    "`build --static`, default theme, feeds and search": ms.dune,
  };
  for (const [name, own] of Object.entries(builds)) {
    yield [
      name,
      seconds(own),
      `Eleventy ${seconds(ms.eleventy)}; Hugo ${seconds(ms.hugo)}`,
      `${times(own, ms.eleventy)}; ${times(own, ms.hugo)}`,
      "≤ 0.5× Eleventy",
    ];
  }
  yield [
    "The same after an edit to one text",
    seconds(ms.text),
    `a full build ${seconds(ms.dune)}`,
    times(ms.text, ms.dune),
    "≤ 0.25×",
  ];
  yield [
    "The same after an edit to one title",
    seconds(ms.title),
    `a full build ${seconds(ms.dune)}`,
    times(ms.title, ms.dune),
    "≤ 0.25×",
  ];
}
