import { expect, test } from "vitest";
import { serve } from "../support/server.ts";

test("the panel is at admin.path, under the base path, with a strict policy", async () => {
  const site = await serve({
    "content/01.home.md": "",
    "content/admin.md": "A page",
    "content/cms-news.md": "News",
    "config/site.yaml": "url: https://test.example/docs\ntheme: bare\nadmin: {path: /cms}",
  });
  const { text, headers } = await site.get("/docs/cms/edit/a?tab=raw");
  expect(headers["content-security-policy"]).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(headers["content-security-policy"]).not.toMatch(/unsafe|https?:|\*/);
  for (const [, url] of text.matchAll(/(?:href|src)="([^"]+)"/g))
    expect([url.startsWith("/docs/cms/assets/"), await site.status(url)]).toEqual([true, 200]);
  expect([await site.text("/docs/admin"), await site.text("/docs/cms-news")]).toEqual([
    expect.stringContaining("A page"),
    expect.stringContaining("News"),
  ]);
  for (const closed of ["/docs/cms/assets/../../package.json", "/docs/cms/assets/x.js", "/docs/__dune/panel/"])
    expect(await site.status(closed), closed).toBe(404);

  site.write({ "config/system.yaml": "admin: {enabled: false}" });
  await expect.poll(() => site.status("/docs/cms")).toBe(404);
  expect(await site.status("/__dune/panel/")).toBe(404);
});
