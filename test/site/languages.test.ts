import { expect, test } from "vitest";
import { dune } from "../support/cli.ts";
import { folder, inContent, page } from "../support/files.ts";
import { serve, serveFolder } from "../support/server.ts";

const SITE = {
  "config/system.yaml": "languages: {supported: [en, de, ar], default: en}",
  ...inContent({
    "01.home/default.md": page("title: Home", "[About](/about) [Team](../02.about/team.md) [Deutsch](default.de.md)"),
    "01.home/default.de.md": page("title: Start", "[Über](/about) [Team](../about/team)"),
    "02.about/default.md": page("title: About\ncollection: {items: {'@page.children': /about}}", "Wind"),
    "02.about/default.de.md": page(
      "title: Über\nslug: ueber\ndate: 2024-01-01\ncollection: {items: {'@page.children': /about}}",
      "Düne",
    ),
    "02.about/default.ar.md": page("title: SECRET\ndraft: true"),
    "02.about/team.md": page("title: Team"),
    "03.only/default.de.md": page("title: Nur deutsch"),
  }),
};

test("translations have their own slugs, and missing ones fall back", async () => {
  const site = await serve(SITE);
  expect(await site.routes("/api/nav?lang=de")).toEqual(["/de", "/de/ueber", "/de/ueber/team", "/de/only"]);
  expect(await site.routes("/api/nav")).toEqual(["/", "/about", "/about/team"]);
  expect(await site.listed("/de/ueber")).toEqual(["/de/ueber/team"]);
  expect(await site.text("/ar/about")).toContain("<h1>About</h1>");
  expect([await site.redirect("/de/about"), await site.redirect("/en/about"), await site.redirect("/de/")]).toEqual([
    "301 /de/ueber",
    "301 /about",
    "301 /de",
  ]);
  for (const url of ["/api/pages/about?lang=de", "/api/pages/de/ueber"]) {
    expect(await site.json(url)).toMatchObject({
      title: "Über",
      translations: [
        { lang: "en", route: "/about" },
        { lang: "de", route: "/de/ueber", url: "/de/ueber" },
      ],
    });
  }
});

test("links, search, feeds and the sitemap follow the language", async () => {
  const site = await serve(SITE);
  const links = async (url) => [...(await site.text(url)).matchAll(/href="([^"]*)"/g)].map(([, href]) => href);
  expect(await links("/de")).toEqual(["/de/ueber", "/de/ueber/team"]);
  expect(await links("/ar")).toEqual(["/ar/about", "/ar/about/team", "/de"]);
  expect([await site.routes("/api/search?q=dune&lang=de"), await site.routes("/api/search?q=dune")]).toEqual([
    ["/de/ueber"],
    [],
  ]);
  expect(await site.json("/de/feed.json")).toMatchObject({
    language: "de",
    items: [{ url: "https://test.example/de/ueber" }],
  });
  const sitemap = await site.text("/sitemap.xml");
  expect(sitemap).toContain('<xhtml:link rel="alternate" hreflang="de" href="https://test.example/de/ueber"/>');
  expect(sitemap).not.toMatch(/\/ar|ueber\/team/);
});

test("the default language can have a prefix too", async () => {
  const site = await serve({
    ...SITE,
    "config/system.yaml": "languages: {supported: [en, de], include_default_in_url: yes}",
  });
  expect([await site.redirect("/"), await site.redirect("/about"), await site.status("/en/about")]).toEqual([
    "301 /en",
    "301 /en/about",
    200,
  ]);
  expect((await site.json("/api/pages/about")).route).toBe("/en/about");
});

test("a draft hides its descendants in every language that would show their text", async () => {
  const site = await serve({
    "config/system.yaml": SITE["config/system.yaml"],
    ...inContent({
      "home.md": "",
      "a/default.md": page("draft: true"),
      "a/default.de.md": "",
      "a/child.md": "SECRET",
      "b/default.md": "",
      "b/default.de.md": page("draft: true"),
      "b/child.de.md": "SECRET",
      "c/default.de.md": page("draft: true"),
      "c/child.md": "SECRET",
    }),
  });
  expect([await site.routes("/api/pages"), await site.routes("/api/pages?lang=de")]).toEqual([
    ["/b", "/"],
    ["/de/a", "/de/b", "/de"],
  ]);
});

test("the default theme has a switcher, its own strings, and right-to-left text", async () => {
  const site = await serveFolder(folder(SITE));
  expect(await site.text("/about")).toMatch(/<a href="\/de\/ueber" lang="de" hreflang="de">Deutsch/);
  expect(await site.text("/de/nichts")).toContain("Diese Seite gibt es nicht");
  expect(await site.text("/ar/about/team")).toMatch(
    /<html lang="ar" dir="rtl">.*rel="canonical" href="\/about\/team".*<article class="prose" lang="en" dir="auto">/s,
  );
});

test("links to generated pages, aliases and the sitemap's exclusions follow the language", async () => {
  const site = await serve({
    ...SITE,
    "config/site.yaml": "theme: bare\nsitemap: {exclude: [/about, /tag]}\nredirects: {/de/gone: /}",
    "content/a.md": page("aliases: [/old]\ntags: [sand]"),
    "content/a.de.md": page("tags: [sand]", "[a](/tag/sand#top) [b](/feed.xml) [c](/robots.txt) [d](/gone)"),
  });
  const links = [...(await site.text("/de/a")).matchAll(/href="([^"]*)"/g)].map(([, href]) => href);
  expect(links).toEqual(["/de/tag/sand#top", "/de/feed.xml", "/robots.txt", "/gone"]);
  expect(await site.redirect("/de/old")).toBe("301 /de/a");
  const sitemap = await site.text("/sitemap.xml");
  expect(sitemap).toContain("/de/a<");
  expect(sitemap).not.toMatch(/about|ueber|\/tag\//);
});

test("a page at the prefix of a language is reported", async () => {
  const { stdout } = await dune(folder({ ...SITE, "content/05.de/default.md": "" }), "content:check");
  expect(stdout).toMatch(/05\.de\/default\.md:1.*default\.de\.md is at \/de/);
});
