import { expect, test } from "vitest";
import { wordpressBody } from "../../src/transfer/importers/wordpress-body.ts";
import { dune } from "../support/cli.ts";
import { editable, editableStarter, filesIn } from "../support/editing.ts";
import { folder, page } from "../support/files.ts";
import { zipOf } from "../support/registry.ts";

async function imported(system, files) {
  const site = await editable();
  await site.admin.migrate.import({ system, file: await zipOf(files) });
  return { ...site, statuses: (...paths) => Promise.all(paths.map(site.status)) };
}

test.each([
  ['<pre><code>&lt;a href="foo.html"&gt; [gallery]</code></pre>', '```\n<a href="foo.html"> [gallery]\n```'],
  ["Use <code>[gallery]</code>", "Use `[gallery]`"],
  ['[sourcecode language="php"]\n<?php a(); ?>\n\n<i>[/sourcecode]', "```php\n<?php a(); ?>\n\n<i>\n```"],
  ["[code]a &lt; b[/code]", "```\na < b\n```"],
  ["<pre>one<br>two</pre>", "~~~~\none\ntwo\n~~~~"],
  ["a_b https://v.example/?v=a_b_c", "a\\_b https://v.example/?v=a_b_c"],
  ["<s>gone</s>", "<s>gone</s>"],
  ['<h2>Head</h2>\none\n<a\nhref="#x">two</a>', "## Head\n\none  \n[two](#x)"],
  ["<ul>\n<li>a</li>\n<li>b</li>\n</ul>", "-   a\n-   b"],
])("WordPress's %j keeps its text", (html, markdown) => {
  expect(wordpressBody(html, { galleryOf: () => [], localise: (url) => url.replace(/^\w/, "/$&"), note() {} })).toBe(
    `${markdown}\n`,
  );
});

test("WordPress's front page, nested categories and resized images keep their addresses", async () => {
  const category = (slug, parent) =>
    `<wp:category><wp:category_nicename>${slug}</wp:category_nicename><wp:cat_name>${slug}</wp:cat_name><wp:category_parent>${parent}</wp:category_parent></wp:category>`;
  const entry = (name, status, more = "") =>
    `<item><title>${name}</title><wp:post_id>${name.length}${status.length}</wp:post_id><wp:post_type>page</wp:post_type><wp:status>${status}</wp:status>${more}</item>`;
  const site = await imported("wordpress", {
    "export.xml": `<rss><channel><link>https://old.example</link><wp:wxr_version>1.2</wp:wxr_version>
      ${category("a", "")}${category("b", "a")}${category("c", "b")}${entry("Uploads", "draft")}
      ${entry("Welcome", "publish", '<link>https://old.example/</link><content:encoded><![CDATA[<a href="/wp-content/uploads/p-3x2.pdf">P</a>]]></content:encoded>')}
    </channel></rss>`,
    "uploads/p.pdf": "%PDF-",
  });
  expect(
    await Promise.all(["/welcome", "/category/a/b/c/", "/wp-content/uploads/p-3x2.pdf"].map(site.redirect)),
  ).toEqual(["301 /", "301 /category/c", "301 /content-media/uploads/p.pdf"]);
  expect(await site.status("/content-media/uploads/p.pdf")).toBe(200);
});

test("what Hugo's config hides stays hidden", async () => {
  const site = await imported("hugo", {
    "hugo.toml": `ignoreFiles = ['private.*\\.md$']\n[[cascade]]\ndraft = true\n[cascade._target]\npath = "/{wip,old}/**"`,
    "content/wip/x.md": "X",
    "content/wip/shown.md": page("draft: false"),
    "content/posts/private-notes.md": "Mine",
    "content/posts/open.md": "Open",
  });
  expect(await site.statuses("/wip/x", "/posts/private-notes", "/wip/shown", "/posts/open")).toEqual([
    404, 404, 200, 200,
  ]);
});

test("Jekyll's posts of one name link to each other, and only what it published is served", async () => {
  const site = await editable();
  const source = folder({
    "_config.yml": "collections: {notes: {output: false}}",
    "_drafts/weekly.md": page("title: Draft"),
    "_posts/2020-01-02-weekly.md": page("title: First", "[Next]({% post_url 2020-01-09-weekly %})"),
    "_posts/2020-01-09-weekly.md": page("title: Second"),
    "_notes/private.pdf": "%PDF-",
    "resources/guide.md": page("title: Guide"),
  });
  await dune(site.root, "migrate:from-jekyll", source, "--url", site.origin, "--token", site.tokens.admin);
  expect([
    (await site.json("/api/pages/blog/weekly")).rawContent,
    (await site.json("/api/pages/blog/weekly-2")).title,
    await site.status("/content-media/notes/private.pdf"),
    await site.status("/resources/guide"),
  ]).toEqual([expect.stringContaining("(/blog/weekly-2)"), "Second", 404, 200]);
});

test("Grav's folder of pages is a source by itself, and a page for guests stays public", async () => {
  const site = await imported("grav", { "02.join/default.md": page("access: {site: {login: false}}") });
  expect(await site.status("/join")).toBe(200);
});

test("a route that the site has under another file's name is a conflict", async () => {
  const site = await editableStarter();
  const file = await zipOf({
    "_config.yml": "a: 1",
    "about.md": page("title: Imported"),
    "admin.md": page("title: A"),
  });
  const attempt = (mode, dryRun) => site.admin.migrate.import({ system: "jekyll", file, mode, dryRun });
  const rival = ["content/05.about/default.md"];
  expect(await attempt("merge", true)).toMatchObject({ conflicts: rival, notes: [expect.stringContaining("/admin")] });
  expect(await attempt("keep", true)).toMatchObject({ kept: rival, added: ["content/admin/default.md"] });
  expect([(await attempt("force")).changed, (await site.json("/api/pages/about")).title]).toEqual([rival, "Imported"]);
});

test("an import that fails leaves a new folder empty", async () => {
  const root = folder();
  const { stderr } = await dune(root, "migrate:from-hugo", folder({ "a.txt": "" }));
  expect([stderr, filesIn(root)]).toEqual([expect.stringContaining("The source is no Hugo site"), {}]);
});
