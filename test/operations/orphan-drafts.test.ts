import { expect, test, vi } from "vitest";
import { editable, outcome } from "../support/editing.ts";
import { inContent } from "../support/files.ts";

test.each([
  ["created", ({ pages }) => pages.create({ parent: "/guide", title: "Plan" })],
  ["copied", ({ pages }) => pages.copy({ route: "/other", parent: "/guide", slug: "plan" })],
  ["moved", ({ pages }) => pages.move({ route: "/other", parent: "/guide", slug: "plan" })],
])("a page that is %s to where one was deleted by hand starts without its draft", async (_how, arrive) => {
  const site = await editable(inContent({ "guide/default.md": "", "other/default.md": "" }));
  const { editor } = site;
  const { route, version } = await editor.pages.create({ parent: "/guide", title: "Plan" });
  const { pathname, search } = new URL((await editor.drafts.save({ route, version, body: "Old plan" })).previewUrl);
  site.remove("content/guide/plan");
  await vi.waitFor(async () => expect((await editor.pages.tree({ parent: "/guide" })).items).toEqual([]), 10_000);

  await arrive(editor);
  expect(await outcome(editor.drafts.read({ route }))).toBe("404 NOT_FOUND");
  expect(await site.status(pathname + search)).toBe(404);
  const { number } = (await editor.revisions.list({ route })).items.find(({ isDiscarded }) => isDiscarded);
  expect((await editor.revisions.read({ route, number })).text).toContain("Old plan");
});

test("nor does a new page with another number take that draft for its own, renumbered", async () => {
  const site = await editable(inContent({ "02.plan/default.md": "", "03.other/default.md": "" }));
  const { editor } = site;
  const { route, version } = await editor.pages.read({ route: "/plan" });
  await editor.drafts.save({ route, version, body: "Old plan" });
  site.remove("content/02.plan");
  await expect.poll(() => site.status(route)).toBe(404);

  expect((await editor.pages.create({ parent: "/", title: "Plan" })).sourcePath).toContain("04.plan");
  expect(await outcome(editor.drafts.read({ route }))).toBe("404 NOT_FOUND");
});
