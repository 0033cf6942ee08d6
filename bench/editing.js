// A save through the management API, on a small site and on a large one.
import fs from "node:fs";
import { createClient } from "../dist/client/index.js";
import { DUNE, interleaved, run, startSettled, timed } from "./processes.js";
import { postFile, postText } from "./sites.js";

const SAVES = 41;

async function openEditor(root, posts) {
  const server = await startSettled(root);
  const { stdout } = await run(process.execPath, [DUNE, "tokens:create", "--user", "admin", "--root", root]);
  const { pages } = createClient({ url: server.origin, token: stdout.trim() });
  return {
    async save(number) {
      const { route, version, body } = await pages.read({ route: `/blog/post-${number}` });
      await server.get("/blog");
      return timed(() => pages.update({ route, version, frontmatter: { title: `Saved ${number}` }, body: `${body}!` }));
    },
    async close() {
      await server.stop();
      for (let number = 0; number < SAVES; number++) fs.writeFileSync(postFile(root, number), postText(number, posts));
    },
  };
}

export async function* editing(site) {
  const editors = [await openEditor(site(100), 100), await openEditor(site(10_000), 10_000)];
  const { small, large } = await interleaved(SAVES, { small: editors[0].save, large: editors[1].save });
  for (const editor of editors) await editor.close();
  yield [
    "A save through the API",
    `${large.toFixed(1)} ms`,
    `100 posts ${small.toFixed(1)} ms`,
    `${(large / small).toFixed(2)}×`,
    "≤ 2×",
  ];
}
