import fs from "node:fs";
import sharp from "sharp";
import { expect, test } from "vitest";
import { ImageCache } from "../../src/media/image-cache.ts";
import { folder, inContent, page, picture } from "../support/files.ts";
import { request, serve } from "../support/server.ts";

const serveFiles = (files) => serve(inContent({ "a/default.md": "", ...files }));
const infoOf = async (site, name) => sharp((await site.get(`/content-media/a/${name}`)).bytes).metadata();
const colourOf = async (site, name) =>
  [
    ...(await sharp((await site.get(`/content-media/a/${name}`)).bytes)
      .resize(1, 1)
      .removeAlpha()
      .raw()
      .toBuffer()),
  ].map((part) => Math.round(part / 255));

test("sizes, fits and presets, never enlarged", async () => {
  const site = await serveFiles({ "a/p.png": await picture(1000, 500).png().toBuffer() });
  const sizes = {
    "w=640": "640x320",
    "height=320": "640x320",
    "w=320&h=320": "320x320",
    "w=320&h=320&fit=inside": "320x160",
    "w=320&h=320&fit=outside": "640x320",
    "w=320&h=320&fit=contain": "320x320",
    "w=320&h=320&fit=fill": "320x320",
    "w=320&h=320&focal=nonsense": "320x320",
    "w=1920": "1000x500",
    "w=1024&h=1024": "500x500",
    "w=1024&h=1024&focal=100,100": "500x500",
    "preset=card": "480x300",
    "q=50&f=jpg": "1000x500",
  };
  for (const [query, size] of Object.entries(sizes)) {
    const { headers, bytes } = await site.get(`/content-media/a/p.png?${query}`);
    const { width, height } = await sharp(bytes).metadata();
    expect([`${width}x${height}`, `${headers["x-dune-image-width"]}x${headers["x-dune-image-height"]}`], query).toEqual(
      [size, size],
    );
  }
  for (const query of [
    "width=641",
    "h=0",
    "w=",
    "quality=101",
    "format=bmp",
    "fit=squash&w=320",
    "preset=constructor",
  ]) {
    const { status, text } = await site.get(`/content-media/a/p.png?${query}`);
    expect([status, JSON.parse(text).error], query).toEqual([400, expect.stringContaining(`"${query.split("=")[0]}"`)]);
  }
});

test("photos come out upright and without their location; transparency turns white", async () => {
  const exif = { IFD3: { GPSLatitudeRef: "N", GPSLatitude: "51/1 30/1 0/1" } };
  const site = await serveFiles({
    "a/My Photo.JPG": await picture(1280, 640).withMetadata({ orientation: 6 }).withExifMerge(exif).jpeg().toBuffer(),
    "a/clear.png": await picture(10, 10, "transparent").png().toBuffer(),
  });
  const { width, height, exif: kept } = await infoOf(site, "My Photo.JPG?w=320");
  expect([width, height, kept]).toEqual([320, 640, undefined]);
  expect(await colourOf(site, "clear.png?f=jpeg")).toEqual([1, 1, 1]);
});

test("an animation stays one as GIF or WebP, and is its first frame otherwise", async () => {
  const frames = await Promise.all(
    ["red", "green", "blue"].map((colour) => picture(640, 400, colour).png().toBuffer()),
  );
  const site = await serveFiles({
    "a/p.gif": await sharp(frames, { join: { animated: true } })
      .gif()
      .toBuffer(),
  });
  expect(await infoOf(site, "p.gif?w=320")).toMatchObject({ format: "gif", pages: 3, width: 320, height: 200 });
  expect(await infoOf(site, "p.gif?w=320&h=320&focal=10,10&f=webp")).toMatchObject({
    format: "webp",
    pages: 3,
    width: 320,
    height: 320,
  });
  expect(await infoOf(site, "p.gif?w=320&f=jpeg")).toMatchObject({ width: 320, height: 200 });
});

test("the focal point comes from the query, else from the sidecar", async () => {
  const blue = { input: await picture(400, 400, "blue").png().toBuffer(), left: 800, top: 0 };
  const site = await serveFiles({
    "a/p.png": await picture(1200, 400, "red").composite([blue]).png().toBuffer(),
    "a/p.png.meta.yaml": "focal_point: [95, 50]",
  });
  expect(await colourOf(site, "p.png?w=320&h=320")).toEqual([0, 0, 1]);
  expect(await colourOf(site, "p.png?w=320&h=320&focal=0,50")).toEqual([1, 0, 0]);
});

test("replacing a file changes its pixels and its version", async () => {
  const site = await serveFiles({
    "a/default.md": "![](p.webp)",
    "a/p.webp": await picture(700, 700, "red").webp().toBuffer(),
  });
  const version = async () => /v=(\w+)/.exec(await site.text("/"))[1];
  const before = await version();
  expect(await colourOf(site, "p.webp?w=320")).toEqual([1, 0, 0]);
  site.write({ "content/a/p.webp": await picture(700, 700, "blue").webp().toBuffer() });
  await expect.poll(version).not.toBe(before);
  expect(await colourOf(site, "p.webp?w=320")).toEqual([0, 0, 1]);
});

test("a damaged or enormous image is 422, and costs no page", async () => {
  const whole = await picture(800, 800).jpeg().toBuffer();
  const enormous = Buffer.from(whole);
  enormous.writeUInt32BE(0xfde8fde8, enormous.indexOf(Buffer.from([0xff, 0xc0])) + 5);
  const site = await serveFiles({
    "a/default.md": "![](text.jpg)",
    "a/text.jpg": "words",
    "a/cut.jpg": whole.subarray(0, 900),
    "a/big.jpg": enormous,
  });
  for (const name of ["text", "cut", "big"])
    expect(await site.status(`/content-media/a/${name}.jpg?w=320`), name).toBe(422);
  expect(await site.text("/content-media/a/big.jpg?w=320")).toContain("million pixels");
  expect(await site.status("/")).toBe(200);
});

test("files are sent with ranges, validators and a sandbox where they could run", async () => {
  const site = await serveFiles({ "a/100% v.mp4": "0123456789", "a/i.svg": "<svg/>", "a/p.html": "<p>" });
  const url = "/content-media/a/100%25%20v.mp4";
  const part = await site.get(url, { range: "bytes=2-4" });
  expect([part.status, part.text, part.headers["content-type"], part.headers["cache-control"]]).toEqual([
    206,
    "234",
    "video/mp4",
    "public, max-age=3600",
  ]);
  expect((await site.get(url, { range: "bytes=20-" })).status).toBe(416);
  expect((await site.get(url, { "if-none-match": part.headers.etag })).status).toBe(304);
  expect((await request(site.port, url, { method: "HEAD" })).headers["content-length"]).toBe("10");
  for (const name of ["i.svg?w=1", "p.html"])
    expect((await site.get(`/content-media/a/${name}`)).headers["content-security-policy"]).toMatch(/^sandbox/);
});

test("no URL reaches a source, a sidecar or a file outside the served folders", async () => {
  const secrets = {
    "a/p.png.meta.yaml": "a: SECRET",
    "a/.env": "SECRET",
    "a/code.ts": "SECRET",
    "a/default.md.1": "SECRET",
    "a/page.frontmatter.yaml": "a: SECRET",
    "d/default.md": page("draft: true", "SECRET"),
    "d/p.txt": "SECRET",
  };
  const site = await serve({
    ...inContent({ "a/default.md": "", ...secrets }),
    "secret.txt": "SECRET",
    "themes/bare/secret.txt": "SECRET",
    "themes/bare/static/ok.txt": "ok",
  });
  const links = {
    "out.txt": "../../secret.txt",
    "source.txt": "../d/default.md",
    "hidden.txt": "../d/p.txt",
    "env.txt": ".env",
  };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, `${site.root}/content/a/${name}`);
  site.write({ "content/a/last.txt": "ok" });
  await expect.poll(() => site.status("/content-media/a/last.txt")).toBe(200);

  const climbs = [
    "../secret.txt",
    "%2e%2e/secret.txt",
    "..%2fsecret.txt",
    "..%5csecret.txt",
    "a/../../secret.txt",
    "%00",
    "%zz",
  ];
  const urls = [
    ...[...Object.keys(secrets), "a/DEFAULT.MD", ...Object.keys(links).map((name) => `a/${name}`)].map(
      (name) => `/content-media/${name}`,
    ),
    ...["/content-media/", "/theme/", "/themes/bare/static/", "/api/flex/", "/api/pages/", "/"].flatMap((prefix) =>
      climbs.map((climb) => prefix + climb),
    ),
  ];
  for (const url of urls) {
    const { status, text } = await site.get(url);
    expect([[400, 404].includes(status), text.includes("SECRET")], url).toEqual([true, false]);
  }
});

test("in a shared folder, a file that only a draft names is private", async () => {
  const site = await serve(
    inContent({
      "home.md": "",
      "posts/draft.md": page("draft: true\nimage: only.png", "![](both.png) ![](img/deep.png) ![](far.png)"),
      "posts/live.md": "![](both.png) ![](not-only.png)",
      "other.md": "![](posts/far.png)",
      ...Object.fromEntries(
        ["only.png", "both.png", "far.png", "unnamed.png", "img/deep.png", "draft/own.png"].map((name) => [
          `posts/${name}`,
          "x",
        ]),
      ),
    }),
  );
  const statuses = {
    "only.png": 404,
    "img/deep.png": 404,
    "draft/own.png": 404,
    "both.png": 200,
    "far.png": 200,
    "unnamed.png": 200,
  };
  for (const [name, status] of Object.entries(statuses))
    expect(await site.status(`/content-media/posts/${name}`), name).toBe(status);
  expect((await site.json("/api/pages/posts/live/media")).items.map(({ name }) => name)).toEqual(["both.png"]);
});

test("a draft's files are private wherever they lie, but it takes none from a public page's folder", async () => {
  const files = {
    "images/far.png": 404,
    "posts/R&D.png": 404,
    "posts/a_b.png": 404,
    "posts/cover.png": 404,
    "alone/unnamed.png": 404,
    "images/free.png": 200,
    "gallery/shown.png": 200,
  };
  const site = await serve(
    inContent({
      "gallery/default.md": "",
      "posts/draft.md": page(
        "draft: true",
        "![](../images/far.png) ![](R%26D.png) ![](a\\_b.png) ![](cover.png) ![](../gallery/shown.png)",
      ),
      "posts/live.md": "![](https://other.example/cover.png)",
      "alone/item.md": page("draft: true"),
      ...Object.fromEntries(Object.keys(files).map((name) => [name, "x"])),
    }),
  );
  for (const [name, status] of Object.entries(files))
    expect(await site.status(`/content-media/${name}`), name).toBe(status);
});

test("the cache shares jobs, outlives a restart, and is bounded like its queue", async () => {
  const dir = folder({ "p.png": await picture(200, 200).png().toBuffer(), "cache/mine.txt": "kept" });
  const options = (width) => ({ width, quality: 80, fit: "cover" });
  const cache = new ImageCache(`${dir}/cache`, { maxBytes: 1500, maxQueue: 2 });
  const [one, two] = await Promise.all([
    cache.get(`${dir}/p.png`, options(100)),
    cache.get(`${dir}/p.png`, options(100)),
  ]);
  expect(one.bytes).toBe(two.bytes);

  const stored = fs.readdirSync(`${dir}/cache`).find((name) => name.startsWith(one.key));
  fs.writeFileSync(`${dir}/cache/${stored}`, "from disk");
  expect((await new ImageCache(`${dir}/cache`).get(`${dir}/p.png`, options(100))).bytes.toString()).toBe("from disk");

  const flood = await Promise.allSettled(
    Array.from({ length: 300 }, (_, n) => cache.get(`${dir}/p.png`, options(n + 101))),
  );
  expect(new Set(flood.map(({ reason }) => reason?.status))).toEqual(new Set([undefined, 503]));
  for (let width = 50; width < 70; width++) await cache.get(`${dir}/p.png`, options(width));
  const size = () =>
    fs
      .readdirSync(`${dir}/cache`)
      .reduce((sum, name) => sum + (fs.statSync(`${dir}/cache/${name}`, { throwIfNoEntry: false })?.size ?? 0), -4);
  await expect.poll(size).toBeLessThanOrEqual(1500);
  await cache.clear();
  expect(fs.readdirSync(`${dir}/cache`)).toEqual(["mine.txt"]);
});

test("a path means the file that it leads to, and not its namesake in another folder", async () => {
  const files = {
    "blog/images/cover.jpg": 404,
    "01.trip/images/cover.jpg": 200,
    "renamed/images/cover.jpg": 200,
    "gallery/photos/1.jpg": 200,
    "unfinished/photos/1.jpg": 404,
    "blog/images/shared.jpg": 200,
  };
  const site = await serve(
    inContent({
      "blog/default.md": "",
      "blog/next.md": page("draft: true", "![](images/cover.jpg) ![](images/shared.jpg)"),
      "01.trip/default.md": "![](images/cover.jpg) ![](/trip/images/cover.jpg) ![](/blog/images/shared.jpg)",
      "renamed/default.md": page("slug: other", "![](/other/images/cover.jpg)"),
      "gallery/default.md": "![](/content-media/01.trip/images/cover.jpg)",
      "unfinished/default.md": page("draft: true", "![](photos/1.jpg)"),
      ...Object.fromEntries(Object.keys(files).map((name) => [name, "x"])),
    }),
  );
  for (const [name, status] of Object.entries(files))
    expect(await site.status(`/content-media/${name}`), name).toBe(status);
});

test.each([
  ["<img src=a.jpg>", "a.jpg"],
  ["<video poster=a.jpg>", "a.jpg"],
  ["[plan](plan.excalidraw)", "plan.excalidraw"],
  ["[notes](NOTES)", "NOTES"],
  ["![[a b.jpg|200]]", "a b.jpg"],
  ["![](a b.jpg)", "a b.jpg"],
  ['import data from "./data"', "data.js"],
])("a draft with %s keeps %s private, until a public page says the same", async (text, name) => {
  const site = await serve(
    inContent({ "blog/default.md": "", "blog/next.mdx": page("draft: true", text), [`blog/${name}`]: "x" }),
  );
  const url = encodeURI(`/content-media/blog/${name}`);
  expect(await site.status(url)).toBe(404);
  site.write(inContent({ "blog/default.md": text }));
  await expect.poll(() => site.status(url)).toBe(200);
});
