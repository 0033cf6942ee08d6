import { expect, test } from "vitest";
import { inContent, page } from "../support/files.ts";
import { BARE_THEME, serve } from "../support/server.ts";

const PAGES = inContent({
  "home/default.md": "",
  "home/_hero/hero.md": "Welcome to the oasis.",
  "title.md": page("title: Barchan dunes\ndate: 2024-01-10\ntags: sand\ntemplate: post", "Crescent shaped."),
  "body.md": page(
    "title: Walking\ndate: 2024-02-10T23:30:00-05:00\ntags: [sand, wind]",
    "A barchan, a barchan and a third barchan. 1 < 2 & `<b>crescent</b>`",
  ),
  "words.md": page(
    "title: Words",
    "Guénon und Straße. 我们喜欢沙漠旅行。 `backtick` |piped| C# <!-- hiddencomment --> [shown](https://hiddenurl.example)",
  ),
  "c.md": page("title: Language", "Plain C here."),
  "code.mdx": page("title: Code", "export const hiddenexport = 1;\n\nVisible {hiddenexport}"),
  "unlisted.md": page("unlisted: true", "barchan"),
});

test("what is found", async () => {
  const site = await serve(PAGES);
  const queries = {
    barchan: ["/title", "/body"],
    barch: ["/title", "/body"],
    barchon: ["/title", "/body"],
    bacrhan: ["/title", "/body"],
    "barchan third": ["/body"],
    "third nosuchword": ["/body"],
    guenon: ["/words"],
    STRASSE: ["/words"],
    沙漠: ["/words"],
    行: ["/words"],
    "backtick piped shown": ["/words"],
    "C#": ["/words"],
    "c plain": ["/c"],
    oasis: ["/"],
    wind: ["/body"],
    "hiddencomment hiddenurl hiddenexport": [],
    "!!!": [],
  };
  for (const [q, routes] of Object.entries(queries))
    expect(await site.routes(`/api/search?q=${encodeURIComponent(q)}`), q).toEqual(routes);
});

test("filters, limits and the answer's shape", async () => {
  const site = await serve(PAGES);
  const filters = {
    "template=post": ["/title"],
    "from=2024-02-10&to=2024-02-10": ["/body"],
    "to=2024-02-09": ["/title"],
    "taxonomy[tag][]=WIND": ["/body"],
    "limit=1&offset=1": ["/body"],
  };
  for (const [filter, routes] of Object.entries(filters))
    expect(await site.routes(`/api/search?q=barchan&${filter}`), filter).toEqual(routes);
  expect(await site.json("/api/search?q=crescent&limit=1&taxonomy[tag][]=wind")).toMatchObject({
    query: "crescent",
    total: 1,
    filters: { taxonomy: { tag: ["wind"] } },
    items: [
      {
        title: "Walking",
        excerpt: expect.stringContaining("1 < 2 & <b>crescent</b>"),
        highlight: expect.stringContaining("1 &lt; 2 &amp; &lt;b&gt;<mark>crescent</mark>&lt;/b&gt;"),
      },
    ],
  });
  expect((await site.json("/api/search?q=喜欢沙漠")).items[0].highlight).toContain("我们<mark>喜欢沙漠</mark>旅行");
  expect(await site.json(`/api/search?q=${"a".repeat(257)}`)).toEqual({ error: expect.stringContaining('"q"') });
});

test("suggestions are words as they are spelled, then titles, and forget what is gone", async () => {
  const site = await serve(PAGES);
  const suggest = async (q) => (await site.json(`/api/search/suggest?q=${q}`)).suggestions;
  expect([await suggest("bar"), await suggest("gue"), await suggest("third bar"), await suggest("b")]).toEqual([
    ["barchan", "Barchan dunes"],
    ["guénon"],
    ["third barchan"],
    [],
  ]);
  site.write({ "content/words.md": page("draft: true", "Guénon"), "content/home/_hero/hero.md": "Mirage" });
  await expect.poll(() => suggest("gue")).toEqual([]);
  await expect.poll(() => site.routes("/api/search?q=mirage")).toEqual(["/"]);
});

test("a search during indexing waits for the whole answer", async () => {
  const site = await serve(
    Object.fromEntries(Array.from({ length: 600 }, (_, n) => [`content/${n}.md`, `common ${"filler ".repeat(200)}`])),
  );
  const { total, items } = await site.json("/api/search?q=common&limit=999");
  expect([total, items.length]).toEqual([600, 100]);
});

test("search can be turned off", async () => {
  const site = await serve({ ...PAGES, ...BARE_THEME, "config/system.yaml": "search: {enabled: false}" });
  for (const url of ["/search", "/api/search?q=a", "/api/search/suggest?q=ab"])
    expect(await site.status(url)).toBe(404);
});
