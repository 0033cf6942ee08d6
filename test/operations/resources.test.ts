import { Upload } from "tus-js-client";
import { expect, test } from "vitest";
import { editable, outcome } from "../support/editing.ts";
import { inContent, page, picture } from "../support/files.ts";
import { BARE_THEME } from "../support/server.ts";

const png = await picture(300, 300).png({ compressionLevel: 0 }).toBuffer();

test("media is uploaded, described, renamed with its references, and trashed", async () => {
  const site = await editable({
    "flex-objects/t.yaml": "title: T",
    "flex-objects/t/r.yaml": "image: /content-media/a/p.png\n",
    ...inContent({
      "a/default.md": page("image: p.png", "![](p.png?w=320) `p.png`"),
      "b.md": "![](a/p.png)",
      "flat.md": page("draft: true"),
    }),
  });
  const { media, trash } = site.editor;
  const { path, version, usedBy } = await media.upload({ route: "/a", name: "p.png", file: png });
  expect([path, usedBy]).toEqual(["a/p.png", ["/a", "/b", "flex-objects/t/r.yaml"]]);
  expect((await site.get("/content-media/a/p.png")).bytes).toEqual(png);
  expect(await media.upload({ route: "/flat", name: "q.png", file: png })).toMatchObject({
    path: "flat/q.png",
    isPublic: false,
  });
  const again = { route: "/a", name: "P.PNG", file: png };
  expect([
    await outcome(media.upload(again)),
    await outcome(site.author.media.upload({ ...again, replace: true })),
    await outcome(media.upload({ ...again, replace: true })),
  ]).toEqual(["409 DUPLICATE", "403 FORBIDDEN", "OK"]);

  const renamed = await media.update({
    path,
    version,
    name: "My dune.png",
    meta: { alt: "Sand", focal_point: [1, 2] },
  });
  expect(site.files("content/a")).toMatchObject({
    "default.md": page("image: My dune.png", "![](My%20dune.png?w=320) `p.png`"),
    "My dune.png.meta.yaml": "alt: Sand\nfocal_point: [1, 2]\n",
  });
  expect([site.read("content/b.md"), site.read("flex-objects/t/r.yaml")]).toEqual([
    "![](a/My%20dune.png)",
    'image: "/content-media/a/My%20dune.png"\n',
  ]);
  expect(await outcome(media.delete({ path: renamed.path }))).toBe("409 IN_USE");
  await media.delete({ path: renamed.path, force: true });
  expect(await site.status(renamed.url)).toBe(404);
  await trash.restore({ id: (await trash.list()).items[0].id });
  expect((await media.list({ route: "/a" })).items).toMatchObject([{ name: "My dune.png", meta: { alt: "Sand" } }]);
});

test("an upload past the limit is 413, whether or not it says its size", async () => {
  const site = await editable({ "config/system.yaml": "admin: {maxUploadMb: 0.01}" });
  const bytes = Buffer.alloc(20_000, "a");
  for (const body of [bytes, new Blob([bytes]).stream()]) {
    const response = await fetch(`${site.origin}/api/v1/media?route=/&name=a.txt`, {
      method: "POST",
      body,
      duplex: "half",
      headers: { "x-api-key": site.tokens.author },
    });
    expect([response.status, (await response.json()).code]).toEqual([413, "TOO_LARGE"]);
  }
  expect(site.files(".dune/admin/uploads")).toEqual({});
});

test("an upload over tus is resumed, by its owner only, and checked like any other", async () => {
  const site = await editable();
  const tus = (role, options, stopsEarly) =>
    new Promise((resolve) => {
      const upload = new Upload(png, {
        endpoint: `${site.origin}/api/v1/uploads`,
        headers: { "x-api-key": site.tokens[role] },
        chunkSize: 100_000,
        retryDelays: null,
        metadata: { route: "/", filename: "big.png" },
        onChunkComplete: () => stopsEarly && upload.abort().then(() => resolve(upload.url)),
        onSuccess: () => resolve("done"),
        onError: (error) => resolve(error.originalResponse?.getStatus()),
        ...options,
      });
      upload.start();
    });
  const uploadUrl = await tus("author", {}, true);
  const peek = (role) =>
    fetch(uploadUrl, { method: "HEAD", headers: { "x-api-key": site.tokens[role], "tus-resumable": "1.0.0" } });
  expect([(await peek("author")).headers.get("upload-offset"), (await peek("editor")).status]).toEqual(["100000", 404]);
  expect(await tus("author", { uploadUrl, endpoint: null })).toBe("done");
  expect((await site.get("/content-media/01.home/big.png")).bytes).toEqual(png);
  const named = (filename) => ({ metadata: { route: "/", filename } });
  expect([await tus("viewer"), await tus("author", named("a.mdx")), await tus("author", named("a.pdf"))]).toEqual([
    403, 422, 422,
  ]);
  expect(site.files(".dune/admin/uploads")).toEqual({});
});

test("records follow their type, and one that a block uses cannot be deleted", async () => {
  const site = await editable({
    "blueprints/post.yaml": "fields:\n  parts: {type: blocks}",
    "content/a/post.md": page("parts: [{ref: mugs/used}]"),
  });
  const { flex } = site.editor;
  const type = { name: "mugs", kind: "flex" };
  expect(
    await outcome(site.admin.blueprints.save({ ...type, values: { fields: { price: { type: "nubmer" } } } })),
  ).toBe("422 INVALID");
  await site.admin.blueprints.save({
    ...type,
    values: { title: "Mugs", fields: { price: { type: "number", required: true } } },
  });
  expect(await outcome(flex.create({ type: "mugs", values: { price: "dear" } }))).toBe("422 INVALID");
  await flex.create({ type: "mugs", id: "used", values: { price: 1, published: false } });
  const { id, version } = await flex.create({ type: "mugs", values: { price: 2 } });
  await flex.update({ type: "mugs", id, version, values: { price: 3 } });
  await flex.update({ type: "mugs", id, version, values: { name: "Merged" } });
  expect(await outcome(flex.update({ type: "mugs", id, version, values: { price: 4 } }))).toBe("409 CONFLICT");
  expect([await site.json("/api/flex/mugs"), (await flex.list({ type: "mugs" })).meta.total]).toMatchObject([
    [{ _id: id, price: 3, name: "Merged" }],
    2,
  ]);
  expect([
    await outcome(flex.delete({ type: "mugs", id: "used" })),
    await outcome(flex.delete({ type: "mugs", id })),
  ]).toEqual(["409 IN_USE", "OK"]);
  expect([
    await outcome(site.admin.blueprints.delete(type)),
    await outcome(site.admin.blueprints.delete({ name: "post" })),
  ]).toEqual(["409 IN_USE", "OK"]);
});

test("terms are renamed and merged wherever they are written", async () => {
  const site = await editable({
    "config/taxonomies.yaml": "tag:\n  terms:\n    js: {label: JS} # kept\n    node: {parent: js}\n",
    ...inContent({
      "a.md": page("tags: [JS, web] # mine\ncustom: {tag: js}"),
      "b.md": page("draft: true\ntaxonomy:\n  tag: js, code"),
      "c.md": page("collection: {items: {'@taxonomy.tag': js}}"),
    }),
  });
  const { terms } = site.editor;
  expect(await terms.rename({ taxonomy: "tag", from: "js", to: "code" })).toEqual({ pages: 3 });
  expect(site.files("content")).toMatchObject({
    "a.md": page("tags: [code, web] # mine\ncustom: {tag: js}"),
    "b.md": page("draft: true\ntaxonomy:\n  tag: code"),
    "c.md": page("collection: {items: {'@taxonomy.tag': code}}"),
  });
  expect(await site.redirect("/tag/js")).toBe("301 /tag/code");
  const { version, items } = await terms.list({ taxonomy: "tag" });
  expect(items[0]).toMatchObject({ name: "code", label: "JS", count: 2 });
  expect(await outcome(terms.update({ taxonomy: "tag", term: "code", version, parent: "node" }))).toBe("422 INVALID");
  await terms.update({ taxonomy: "tag", term: "CODE", version, label: "Programs" });
  expect(await site.text("/tag/code")).toContain("<h1>Programs");
});

test("settings, menus and redirects take effect at once, and give away no secret", async () => {
  const original = `${BARE_THEME["config/site.yaml"]}# mine\nadmin: {mail: {smtp: "smtp://u:SECRET@127.0.0.1"}}\nmetadata: {api_key: SECRET, token: $PATH}\n`;
  const site = await editable({
    "config/site.yaml": original,
    "themes/bare/theme.yaml": "config_schema:\n  size: {type: number, default: 1}",
  });
  const { settings, menus, redirects } = site.admin;
  const { version, values } = await settings.read({ section: "site" });
  expect(values).toEqual({ title: "Test", url: "https://test.example", theme: "bare", metadata: { token: "$PATH" } });
  for (const wrong of [{ url: "nonsense" }, { theme: "missing" }, { admin: { registration: true } }])
    expect(await outcome(settings.update({ section: "site", version, values: wrong }))).toBe("422 INVALID");
  await settings.update({ section: "site", version, values: { title: "New" } });
  expect([site.read("config/site.yaml"), (await site.json("/api/config/site")).title]).toEqual([
    original.replace("Test", "New"),
    "New",
  ]);

  const theme = { section: "theme", version: (await settings.read({ section: "theme" })).version };
  expect(await outcome(settings.update({ ...theme, values: { size: "big" } }))).toBe("422 INVALID");
  expect((await settings.update({ ...theme, values: { size: 2 } })).values).toEqual({ size: 2 });
  expect(JSON.parse(site.read("data/theme-config.json"))).toEqual({ version: 1, bare: { size: 2 } });

  await menus.update({
    version: (await menus.read()).version,
    menus: { main: [{ url: "/" }, { title: "Away", url: "https://other.example" }] },
  });
  expect((await site.json("/api/menus/main")).items.map(({ title }) => title)).toEqual(["Home", "Away"]);
  expect(await outcome(redirects.update({ version, redirects: { "/a": "/b", "/b": "/a" } }))).toBe("422 INVALID");
  await redirects.update({ version, redirects: { "/a": "/" } });
  expect(await site.redirect("/a")).toBe("301 /");
});

test("saving a menu changes only what was edited, however its entries are written", async () => {
  const home = "  - title: Home\n    url: /\n    icon: star\n";
  const others = "  - {url: /blog}\n  - Title: 2024\n    children:\n      - /a\n      - url: /b\n";
  const site = await editable({ "config/menus.yaml": `version: 1\nmain:\n${home}${others}` });
  const { version, menus } = await site.admin.menus.read();
  const [first, ...rest] = menus.main;
  await site.admin.menus.update({ version, menus: { main: [...rest, { ...first, title: "Start" }, { url: "/c" }] } });
  expect(site.read("config/menus.yaml")).toBe(`version: 1\nmain:\n${others}${home.replace("Home", "Start")}  - /c\n`);
});
