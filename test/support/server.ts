import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { onTestFinished } from "vitest";
import { createOwnServer } from "../../src/server/create-server.ts";
import { folder, write } from "./files.ts";

/** A theme that prints little but the body and what is listed. */
export const BARE_THEME = {
  "config/site.yaml": "title: Test\nurl: https://test.example\ntheme: bare\n",
  "themes/bare/templates/default.tsx": `export default ({ page, children, collection }) => (
    <html><body><h1>{page.title}</h1>{children}{collection?.items.map((item) => <li>{item.route}</li>)}</body></html>
  );`,
  "themes/bare/templates/term.tsx": 'export { default } from "./default.tsx";',
};

/** Sends the path byte for byte, which `fetch` would not. */
export function request(port, url, { method = "GET", headers = {} } = {}) {
  return new Promise((resolve, reject) => {
    const sent = http.request(
      { host: "127.0.0.1", port, path: url, method, headers, agent: false },
      async (response) => {
        const bytes = Buffer.concat(await response.toArray());
        resolve({ status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() });
      },
    );
    sent.on("error", reject).end();
  });
}

export function client(port) {
  const get = (url, headers) => request(port, url.replace(/[^\x21-\x7e]+/g, encodeURIComponent), { headers });
  const json = async (url) => JSON.parse((await get(url)).text);
  return {
    port,
    origin: `http://127.0.0.1:${port}`,
    get,
    json,
    text: async (url) => (await get(url)).text,
    status: async (url) => (await get(url)).status,
    /** `"301 /there"` */
    redirect: async (url) => get(url).then(({ status, headers }) => `${status} ${headers.location}`),
    routes: async (url) => (await json(url)).items.map(({ route }) => route),
    /** What the bare theme lists on a page. */
    listed: async (url) => [...(await get(url)).text.matchAll(/<li>(\/[^<]*)<\/li>/g)].map(([, route]) => route),
  };
}

/** Serves a folder over loopback for as long as the test lasts. */
export async function serveFolder(root, options = {}) {
  const app = await createOwnServer({ root, log: false, ...options });
  onTestFinished(() => app.close());
  await app.listen({ port: 0, host: "127.0.0.1" });
  const site = client(app.server.address().port);
  await site.get("/api/config/site");
  return {
    ...site,
    app,
    root,
    write: (files) => write(root, files),
    remove: (name) => fs.rmSync(path.join(root, name), { recursive: true }),
    rename: (from, to) => fs.renameSync(path.join(root, from), path.join(root, to)),
  };
}

/** Serves these files with the bare theme. */
export function serve(files, options) {
  return serveFolder(folder({ ...BARE_THEME, "content/.keep": "", ...files }), options);
}
