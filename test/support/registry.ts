import { hash } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import { onTestFinished } from "vitest";
import yazl from "yazl";
import { picture } from "./files.ts";

/** Each value is a text, or `[text, options]`. */
export async function zipOf(files) {
  const zip = new yazl.ZipFile();
  for (const [name, file] of Object.entries(files)) {
    const [text, options] = [file].flat();
    zip.addBuffer(Buffer.from(text), name, options);
  }
  zip.end();
  return Buffer.concat(await zip.outputStream.toArray());
}

/** A theme registry on loopback with these archives by slug, and the config that names it. */
export async function registry(archives, changes = {}) {
  const screenshot = await picture(160, 100).png().toBuffer();
  const themes = Object.entries(archives).map(([slug, bytes]) => ({
    slug,
    name: slug,
    description: "For a test.",
    author: "Test",
    version: "1.0",
    screenshotUrl: "/picture.png",
    downloadUrl: `/zips/${slug}`,
    sha256: hash("sha256", bytes),
    ...changes[slug],
  }));
  const server = http.createServer(({ url }, response) => {
    const body =
      { "/": JSON.stringify({ themes }), "/picture.png": screenshot }[url] ?? archives[url.slice("/zips/".length)];
    response.writeHead(body ? 200 : 404).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(close);
  return {
    close,
    config: {
      "dune.config.ts": `export default { admin: { themeRegistry: "http://127.0.0.1:${server.address().port}/" } };`,
    },
  };
}
