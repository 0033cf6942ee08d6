import { buffer } from "node:stream/consumers";
import { parse } from "smol-toml";
import { expect, test } from "vitest";
import { ZipReader } from "../../src/transfer/zip.ts";
import { dune } from "../support/cli.ts";
import { editable, filesIn, outcome } from "../support/editing.ts";
import { folder, inContent, page, picture } from "../support/files.ts";
import { zipOf } from "../support/registry.ts";

const png = await picture(600, 400).png().toBuffer();

async function imported(system, files) {
  const site = await editable();
  const { notes } = await site.admin.migrate.import({ system, file: await zipOf(files) });
  const { items } = await site.admin.problems.list();
  expect(items.filter(({ severity }) => severity === "error")).toEqual([]);
  return {
    ...site,
    notes: notes.join("\n"),
    page: (route) => site.json(`/api/pages${route}`),
    redirects: (...paths) => Promise.all(paths.map(site.redirect)),
  };
}

const tags = (values) =>
  Object.entries(values)
    .map(([name, text]) => `<${name}><![CDATA[${text}]]></${name}>`)
    .join("");
const item = (id, values, more = "") =>
  `<item>${tags({ "wp:post_id": id, "wp:post_type": "post", "wp:status": "publish", "wp:post_date": "2020-02-19 23:30:00", "wp:post_date_gmt": "2020-02-20 07:30:00", ...values })}${more}</item>`;
const UPLOADS = "https://old.example/wp-content/uploads/2020";
const WXR = `<?xml version="1.0"?><rss><channel><title>Old &amp; New</title><link>https://old.example</link><wp:wxr_version>1.2</wp:wxr_version>
  <wp:category>${tags({ "wp:category_nicename": "how-to", "wp:cat_name": "Guides", "wp:category_parent": "" })}</wp:category>
  ${item(
    1,
    {
      title: "Q&#038;A",
      link: "https://old.example/2020/02/q-a/",
      "wp:post_name": "q-a",
      "content:encoded": `One\nline &lt;b&gt;\n\n<!--more-->\n\n[caption id="a"]<img src="${UPLOADS}/a-300x200.png" alt="A" /> Sand[/caption]\n\n<a href="http://www.old.example/?page_id=5">Team</a> <img src="${UPLOADS}/lost.png"> [shop id="1"]<script>x()</script>`,
    },
    `<category domain="category" nicename="how-to">Guides</category><category domain="post_tag" nicename="c">C#</category><wp:postmeta>${tags({ "wp:meta_key": "_thumbnail_id", "wp:meta_value": 9 })}</wp:postmeta><wp:comment></wp:comment>`,
  )}
  ${item(2, { title: "Unfinished", "wp:status": "draft", "content:encoded": `<img src="${UPLOADS}/secret.png">` })}
  ${item(3, { title: "Locked", "wp:post_password": "x" })}
  ${item(4, { title: "Soon", "wp:status": "future", "wp:post_date": "2999-01-01 00:00:00" })}
  ${item(5, { title: "Team", "wp:post_type": "page", "wp:post_parent": 6, "content:encoded": "<!-- wp:paragraph -->\n<p>We</p>\n<!-- /wp:paragraph -->" })}
  ${item(6, { title: "Über", "wp:post_type": "page", "wp:post_name": "%c3%bcber" })}
  ${item(9, { "wp:post_type": "attachment", "wp:attachment_url": `${UPLOADS}/a.png` })}${item(10, { "wp:post_type": "product" })}
</channel></rss>`;

test("WordPress", async () => {
  const site = await imported("wordpress", {
    "export.xml": WXR,
    "uploads/2020/a.png": png,
    "uploads/2020/secret.png": png,
  });
  const post = await site.page("/blog/q-a");
  expect(post).toMatchObject({
    title: "Q&A",
    date: "2020-02-19T23:30:00-08:00",
    taxonomy: { category: ["Guides"], tag: ["C#"] },
    frontmatter: { image: "/content-media/uploads/2020/a.png" },
  });
  expect(post.rawContent).toContain(
    "One  \nline \\<b>\n\n<!--more-->\n\n![A](/content-media/uploads/2020/a.png)\n*Sand*\n\n[Team](/über/team)",
  );
  expect(await site.redirects("/2020/02/q-a/", "/category/how-to", "/wp-content/uploads/2020/a.png")).toEqual([
    "301 /blog/q-a",
    "301 /category/guides",
    "301 /content-media/uploads/2020/a.png",
  ]);
  expect([await site.listed("/blog"), await site.status("/content-media/uploads/2020/secret.png")]).toEqual([
    ["/blog/q-a"],
    404,
  ]);
  expect((await site.admin.pages.list({ parent: "/blog" })).items.map(({ state }) => state).sort()).toEqual([
    "draft",
    "draft",
    "public",
    "scheduled",
  ]);
  for (const word of ["lost.png", "[shop]", "<script>", "password", "product", "comments"])
    expect(site.notes).toContain(word);
});

test("Hugo", async () => {
  const site = await imported("hugo", {
    "hugo.toml":
      'title = "Old"\n[permalinks]\nposts = "/:year/:month/:slug/"\n[taxonomies]\ntag = "tags"\nseason = "seasons"\n[languages.en]\n[languages.de]\n[[menus.main]]\nname = "Posts"\nurl = "/posts/"',
    "content/posts/post.md":
      '+++\ntitle = "Hello, World!"\ndate = 2020-02-19T23:30:00-08:00\ntags = ["a b"]\nseasons = ["Winter"]\nstatus = "done"\naliases = ["/older"]\n+++\n{{< figure src="/img/a.png" alt="A" >}} [Next]({{< relref "trip#top" >}}) {{< mine >}} `{{</* figure */>}}`\n\n{{< highlight js >}}\nlet a;\n{{< /highlight >}}',
    "content/posts/post.de.md": page("title: Hallo\ndate: 2020-02-19"),
    "content/posts/trip/index.md": page("title: Trip\nurl: /my/trip.html", "![](p.png)\n\n## Top"),
    "content/posts/trip/p.png": png,
    "content/posts/trip/notes.md": "Never a page",
    "content/_under.md": "Served",
    "content/posts/draft.md": page("draft: true"),
    "content/posts/future.md": page("date: 2999-01-01"),
    "content/posts/broken.md": '---\ntitle: "Open\n---\nKept',
    "static/img/a.png": png,
  });
  const post = await site.page("/posts/post");
  expect(post).toMatchObject({
    template: "post",
    date: "2020-02-19T23:30:00-08:00",
    taxonomy: { tag: ["a b"], season: ["Winter"] },
  });
  expect(post.rawContent).toContain(
    "![A](/img/a.png) [Next](/posts/trip#top) {{< mine >}} `{{< figure >}}`\n\n```js\nlet a;\n```",
  );
  expect(
    await site.redirects(
      "/2020/02/hello-world/",
      "/de/2020/02/hallo/",
      "/older",
      "/my/trip.html",
      "/img/a.png",
      "/seasons/winter",
    ),
  ).toEqual(
    ["/posts/post", "/de/posts/post", "/posts/post", "/posts/trip", "/content-media/img/a.png", "/season/winter"].map(
      (to) => `301 ${to}`,
    ),
  );
  expect([
    await site.listed("/posts"),
    await site.status("/posts/trip/notes"),
    (await site.json("/api/config/site")).title,
  ]).toEqual([["/posts/post", "/posts/trip"], 404, "Test"]);
  expect([site.read("content/posts/broken/default.md"), site.read("config/menus.yaml")]).toEqual([
    expect.stringContaining("Kept"),
    expect.stringContaining("title: Posts"),
  ]);
  expect(await site.redirects("/_under/", "/posts/index.xml")).toEqual(["301 /under", "301 /posts/feed.xml"]);
  for (const word of ['"mine"', "old_status", "broken.md", "notes.md"]) expect(site.notes).toContain(word);
});

test("Jekyll", async () => {
  const site = await imported("jekyll", {
    "_config.yml":
      "title: Old\ncollections: {docs: {output: true}}\ndefaults: [{scope: {path: wip}, values: {published: false}}]",
    "news/_posts/2020-02-19-hello.md": page(
      "layout: post\ntitle: Hello\ntags: a b\nredirect_from: /older/",
      "[Next]({% post_url 2020-03-01-next %}) ![]({{ site.baseurl }}/assets/a.png){: .wide}\n\n{% highlight rb %}\n{% raw %}{{ a }}{% endraw %}\n{% endhighlight %}\n{% include ad.html %}",
    ),
    "_posts/2020-03-01-next.md": page("title: Next\ndate: 2020-03-01 10:00:00 +0100\npermalink: /mine/"),
    "_drafts/idea.md": page("title: Idea"),
    "_docs/guide.md": page("title: Guide"),
    "about.html": page("title: About", "<h2>Us</h2>"),
    "wip/a.md": page("title: Hidden"),
    "assets/a.png": png,
    "_layouts/post.html": "",
  });
  const post = await site.page("/blog/hello");
  expect(post).toMatchObject({ date: "2020-02-19", taxonomy: { category: ["news"], tag: ["a", "b"] } });
  expect(post.rawContent).toContain("[Next](/blog/next) ![](/assets/a.png)\n\n```rb\n{{ a }}\n```");
  expect(
    await site.redirects("/news/2020/02/19/hello.html", "/older", "/mine/", "/about.html", "/docs/guide.html"),
  ).toEqual(["/blog/hello", "/blog/hello", "/blog/next", "/about", "/docs/guide"].map((to) => `301 ${to}`));
  expect([await site.listed("/blog"), await site.status("/wip/a"), (await site.page("/blog/next")).date]).toEqual([
    ["/blog/next", "/blog/hello"],
    404,
    "2020-03-01T10:00:00+01:00",
  ]);
  for (const word of ["{% include", "kramdown", "_layouts"]) expect(site.notes).toContain(word);
});

const GRAV = {
  "user/config/site.yaml": "title: Old\nredirects:\n  '/older/(.*)': '/blog/$1'\n  '/a|b': /blog",
  "user/config/system.yaml": "home: {alias: /blog}\ntimezone: Europe/Berlin",
  "user/pages/02.blog/blog.md": page("title: Blog"),
  "user/pages/02.blog/a/default.md": page(
    "title: A # kept\ndate: 13:34 06/07/2014\nroutes: {default: /short}",
    "!! Careful\n!! now\n\n![](p.png?cropZoom=300,100&lightbox)\n\n```\n! code\n```",
  ),
  "user/pages/02.blog/a/p.png": png,
  "user/pages/members/default.md": page("access: {site.login: true}"),
};

test("Grav", async () => {
  const site = await imported("grav", GRAV);
  expect(site.read("content/02.blog/a/default.md")).toMatch(
    /title: A # kept\ndate: 2014-06-07T13:34:00\n.*> \[!WARNING\]\n> Careful\n> now\n\n+!\[\]\(p.png\?preset=300x100\)\n\n```\n! code/s,
  );
  expect((await site.get("/content-media/02.blog/a/p.png?preset=300x100")).headers).toMatchObject({
    "x-dune-image-width": "300",
    "x-dune-image-height": "100",
  });
  expect([await site.redirects("/older/a", "/short", "/blog"), await site.status("/members")]).toEqual([
    ["301 /blog/a", "301 /blog/a", "301 /"],
    404,
  ]);
  for (const word of ["lightbox", "login", "/a|b"]) expect(site.notes).toContain(word);
});

test("an import tries dry, makes a new folder a site, overwrites nothing unasked, and rolls back", async () => {
  const [source, root] = [folder(GRAV), folder()];
  expect([(await dune(root, "migrate:from-grav", source, "--dry-run")).stdout, filesIn(root)]).toEqual([
    expect.stringContaining("Dry run: 6 added"),
    {},
  ]);
  expect([(await dune(root, "migrate:from-grav", source)).code, filesIn(`${root}/config`)["site.yaml"]]).toEqual([
    0,
    expect.stringContaining("title: Old"),
  ]);

  const site = await editable({ "content/02.blog/blog.md": "Mine" });
  const [before, file] = [["content", "config"].map(site.files), await zipOf(GRAV)];
  const attempt = (system, mode) => outcome(site.admin.migrate.import({ system, mode, file }));
  expect([
    await attempt("hugo"),
    await attempt("wordpress"),
    await attempt("grav"),
    await attempt("grav", "keep"),
  ]).toEqual(["422 INVALID", "422 INVALID", "409 CONFLICT", "OK"]);
  expect(site.read("content/02.blog/blog.md")).toBe("Mine");
  await site.admin.deploy.rollback();
  expect(["content", "config"].map(site.files)).toEqual(before);
});

test("the export for Zola keeps addresses, merges a thread, and publishes nothing private", async () => {
  const site = await editable(
    inContent({
      "blog/default.md": page("title: Blog\naliases: [/blog/a]"),
      "blog/a/post.md": page(
        "title: A\ndate: 2020-02-19\ntags: [x]\naliases: [/old]",
        "![](p.png) [Up](../default.md) `{{ call() }}`\n\n! Note",
      ),
      "blog/a/p.png": png,
      "blog/b.md": page("title: Reply\nreply_to: /blog/a\ndate: 2020-03-01", "Answer"),
      "blog/c/default.md": page("published: false"),
      "blog/c/s.png": png,
      "code.mdx": "{1 + 1}",
    }),
  );
  const out = `${folder()}/zola.zip`;
  expect((await dune(site.root, "migrate:to-zola", "--out", out)).stdout).toContain("code.mdx: It is code");
  const files = await ZipReader.with(out, undefined, async (zip) =>
    Object.fromEntries(
      await Promise.all([...zip.entries.keys()].map(async (name) => [name, String(await buffer(zip.read(name)))])),
    ),
  );
  const [, frontmatter, body] = files["content/blog/a/index.md"].split("+++");
  expect(parse(frontmatter)).toMatchObject({
    title: "A",
    date: "2020-02-19",
    path: "/blog/a",
    aliases: ["/old", "/blog/b"],
    taxonomies: { tag: ["x"] },
  });
  expect(body).toMatch(
    /!\[\]\(\/content-media\/blog\/a\/p.png\) \[Up\]\(\/blog\) `\{\{\/\* call\(\) \*\/\}\}`.*> \[!IMPORTANT\].*## Reply\n+Answer/s,
  );
  expect([files["content/blog/c/index.md"], files["content/code/index.md"]]).toEqual([
    expect.stringContaining("draft = true"),
    expect.stringContaining("2"),
  ]);
  expect(Object.keys(files).filter((name) => name.endsWith(".png"))).toEqual([
    "static/content-media/blog/a/p.png",
    "private-media/blog/c/s.png",
  ]);
  expect(files["content/blog/_index.md"]).not.toContain("aliases");
  expect(parse(files["config.toml"])).toMatchObject({ base_url: "https://test.example", title: "Test" });
});
