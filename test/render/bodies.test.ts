import { describe, expect, test } from "vitest";
import { inContent, page, picture } from "../support/files.ts";
import { serve } from "../support/server.ts";

async function render(body, { format = "md", frontmatter = "title: T", files = {} } = {}) {
  const site = await serve({
    "content/home.md": "",
    [`content/01.docs/02.a/default.${format}`]: page(frontmatter, body),
    ...files,
  });
  return site.json("/api/pages/docs/a");
}

describe.each(["md", "mdx"])("in %s", (format) => {
  test("headings, tables, footnotes, alerts and code", async () => {
    const body =
      "## A & B\n\n## A & B\n\n### `x` 沙漠\n\n| a |\n| - |\n| ~~b~~ |\n\nNote[^1]\n\n> [!WARNING]\n> Hot *sand*\n\n<!--more-->\n\n```js\nconst a = '<b>';\n```\n\n- [x] Done\n\n[^1]: Foot";
    const { html, toc } = await render(body, { format });
    expect(toc).toEqual([
      { id: "a--b", text: "A & B", level: 2 },
      { id: "a--b-1", text: "A & B", level: 2 },
      { id: "x-沙漠", text: "x 沙漠", level: 3 },
    ]);
    expect(html).toMatch(/<td><del>b<\/del><\/td>/);
    expect(html).toMatch(
      /<blockquote class="alert alert-warning">\s*<p class="alert-title">Warning<\/p>\s*<p>Hot <em>sand/,
    );
    expect(html).toMatch(/<span class="hljs-keyword">const<\/span>.*&lt;b&gt;/);
    expect(html).toMatch(/<input[^>]*checked/);
    expect(html).toContain(`id="${/<sup><a[^>]*href="#([^"]+)"/.exec(html)[1]}"`);
    expect(html).not.toContain("more");
  });

  test("scripts, handlers and unsafe URLs go; ordinary markup stays", async () => {
    const body = [
      "<script>alert(1)</script>",
      '<div onclick="alert(2)" class="kept" style="position:fixed">a</div>',
      "[a](javascript:alert(3)) [b](JaVa&#83;cript:alert(4))",
      '<a href=" java\tscript:alert(5)">c</a>',
      '<iframe src="http://plain.example/alert"></iframe>',
      '<iframe src="https://video.example/1" srcdoc="alert(6)"></iframe>',
      '<svg><textarea><img src="x" onerror="alert(7)" /></textarea></svg>',
      "<details open><summary>More</summary>Kept</details>",
    ].join("\n\n");
    const { html } = await render(body, { format });
    expect(html).not.toMatch(/alert|script|fixed/i);
    expect(html).toMatch(/class="kept".*<iframe src="https:\/\/video.example\/1">.*<details open/s);
  });

  test("trusted_html keeps them", async () => {
    expect((await render("<script>run()</script>", { format, frontmatter: "trusted_html: yes" })).html).toContain(
      "<script>run()</script>",
    );
  });

  test("links name a route, a folder or a file", async () => {
    const links = {
      "../intro": "/docs/intro",
      "../01.intro": "/docs/intro",
      "../01.intro/default.md#top": "/docs/intro#top",
      "../03.setup.md?a=1#top": "/docs/install?a=1#top",
      "../../büro": "/b%C3%BCro",
      "../../home.md": "/",
      "/Docs/Intro/": "/docs/intro",
      "../intro/My%20Notes.PDF#page=2": "/content-media/01.docs/01.intro/My%20Notes.PDF#page=2",
      "../04.draft.md": "../04.draft.md",
      "https://other.example/a.md": "https://other.example/a.md",
      "#here": "#here",
    };
    const files = inContent({
      "01.docs/01.intro/default.md": "",
      "01.docs/01.intro/My Notes.PDF": "%PDF",
      "01.docs/03.setup.md": page("slug: install"),
      "01.docs/04.draft.md": page("draft: true\nslug: secret"),
      [`${"büro".normalize("NFD")}/default.md`]: "",
    });
    const { html } = await render(
      Object.keys(links)
        .map((href) => `[x](${href})`)
        .join(" "),
      { format, files },
    );
    expect([...html.matchAll(/href="([^"]*)"/g)].map(([, href]) => href)).toEqual(Object.values(links));
  });
});

test("a Markdown link without any raw HTML around it is checked too", async () => {
  expect((await render("[a](javascript:x) [b](data:text/html,x) ![c](data:image/png;base64,AA)")).html).toBe(
    '<p><a>a</a> <a>b</a> <img src="data:image/png;base64,AA" alt="c"></p>\n',
  );
});

test("a co-located image gets its URL, size, srcset and alt", async () => {
  const files = inContent({
    "01.docs/02.a/shots/p.jpg": await picture(500, 700).withMetadata({ orientation: 6 }).jpeg().toBuffer(),
    "01.docs/02.a/shots/p.jpg.meta.yaml": 'Alt: A "dune": at dusk',
    "01.docs/02.a/song.mp3": "",
  });
  const { html } = await render(
    "![](shots/p.jpg)\n![Own](shots/P.JPG?width=350&classes=shadow)\n![](shots/p.jpg?w=320&h=320)\n![Song](song.mp3)",
    { files },
  );
  const [plain, grav, cropped] = html
    .match(/<img[^>]*>/g)
    .map((tag) => tag.replaceAll("/content-media/01.docs/02.a/shots/", "").replace(/&amp;v=\w+/g, "&v"));
  expect(plain).toBe(
    '<img src="p.jpg" alt="A &quot;dune&quot;: at dusk" width="700" height="500" srcset="p.jpg?w=320&amp;f=webp&v 320w, p.jpg?w=640&amp;f=webp&v 640w, p.jpg?w=768&amp;f=webp&v 700w" sizes="(max-width: 700px) 100vw, 700px" loading="lazy" decoding="async">',
  );
  expect(grav).toContain('src="p.jpg" alt="Own" width="350" height="250"');
  expect(cropped).toMatch(/src="p.jpg\?w=320&amp;h=320&v".* width="320" height="320"/);
  expect(html).toContain('<audio src="/content-media/01.docs/02.a/song.mp3" controls');
});

test("Grav's notices and shortcodes are rendered, except inside code", async () => {
  const body =
    '!! Careful\n!! *now*\n\n[div class="wide"]\n| a |\n| - |\n[/div]\n\n[prism classes="language-yaml"]\na: <b>\n[/prism]\n\n[version=1]x[/version][version=2]y[/version] `[div]`\n\n```\n[div]\n```\n\n[prism]one()[/prism]\n\n{% verbatim %}{{ a }}{% endverbatim %}\n\n<div markdown="1">\n##\u00a0In\n</div>';
  const { html } = await render(body);
  expect(html).toMatch(
    /alert-warning">\s*<p>Careful\s<em>now.*<div class="wide">\s*<table>.*language-yaml hljs.*&lt;b&gt;/s,
  );
  expect(html).toMatch(/<code>one\(\)<\/code>.*<p>\{\{ a \}\}<\/p>.*<div>\s*<h2 id="in">/s);
  expect(html.match(/\[\/?(div|prism|version)/g)).toEqual(["[div", "[div"]);
});

test("MDX imports files, and TSX pages get media and may do without the layout", async () => {
  const site = await serve({
    "lib/sum.ts": "export const sum = (a: number, b: number) => a + b;",
    "content/home.md": "",
    "content/m/default.mdx": page(
      "title: M",
      'import { sum } from "../../lib/sum.ts";\n\n{sum(1, 2)} on {props.page.route}',
    ),
    "content/t/page.tsx":
      "export default async ({ route, media }) => <p>{route} {media.url('a b.txt')} {media.get('a b.txt').size} {media.list().length} {String(media.get('no'))}</p>;",
    "content/t/page.frontmatter.yaml": "title: Sidecar\nlayout: false",
    "content/t/a b.txt": "abc",
    "content/w.tsx": "export const frontmatter = { title: 'Wrapped' };\nexport default () => <p>Inside</p>;",
  });
  expect(await site.text("/m")).toContain("3 on /m");
  expect(await site.text("/t")).toBe("<!DOCTYPE html>\n<p>/t /content-media/t/a%20b.txt 3 1 null</p>");
  expect(await site.json("/api/pages/t")).toMatchObject({ title: "Sidecar", rawContent: null });
  expect(await site.text("/w")).toMatch(/<title>Wrapped \| Test<\/title>.*<p>Inside/s);

  site.write({
    "lib/sum.ts": "export const sum = () => 'changed';",
    "content/t/page.frontmatter.yaml": "published: false",
  });
  await expect.poll(() => site.text("/m")).toContain("changed on /m");
  await expect.poll(() => site.status("/t")).toBe(404);
});

test("a tag that is left open does not take the rest of the page", async () => {
  const { html } = await render("Use the <textarea> or <SCRIPT> tag.\n\n## Head {#mine}");
  expect(html).toBe('<p>Use the &lt;textarea&gt; or &lt;SCRIPT&gt; tag.</p>\n<h2 id="mine">Head</h2>\n');
});

test("code past the page's budget is shown plain", async () => {
  const block = `\`\`\`json\n${"[1],\n".repeat(3000)}\`\`\`\n\n`;
  expect((await render(block + block)).html.match(/<code[^>]*>/g)).toEqual([
    '<code class="language-json hljs">',
    '<code class="language-json">',
  ]);
});
