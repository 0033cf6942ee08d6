import fs from "node:fs";
import { expect } from "vitest";
import { browserTest } from "../support/browser.ts";
import { editable } from "../support/editing.ts";
import { page } from "../support/files.ts";
import { openPanel } from "../support/panel.ts";

browserTest(
  "restoring keeps the draft that it replaces, and neither it nor a schedule publishes the page",
  async () => {
    const site = await editable({ "content/a.md": page("published: true", "Old") });
    const { version } = await site.editor.pages.transition({ route: "/a", to: "draft" });
    await site.author.drafts.save({ route: "/a", version, body: "A colleague's" });
    const tab = await openPanel(site, "editor", "/edit/a?side=history&revision=1");
    await tab.press("Restore this version");
    await tab.press("Restore");
    await tab.sees("Discarded draft");
    await tab.append("New");
    await tab.press("Request review");
    await tab.sees("Sent for review");
    expect(site.read("content/a.md")).toBe(page("published: false\nstatus: in_review", "Old\nNew").trimEnd());

    await tab.append("er");
    await tab.press("More actions");
    await tab.press("Schedule…");
    await tab.enter("Publish at", "2999-01-01T09:00");
    await tab.press("Set schedule");
    await tab.sees("The schedule is set");
    expect(await site.editor.pages.read({ route: "/a" })).toMatchObject({ state: "scheduled", body: "Old\nNewer" });
  },
);

browserTest("staged typing follows a file that is renamed, and an expired page is not called published", async () => {
  const site = await editable({ "content/a.md": page("unpublish_date: 2001-01-01", "Old") });
  const tab = await openPanel(site, "editor", "/edit/a");
  await tab.append("New");
  await tab.sees("Saved, not published");
  // Between two of the editor's questions, so that none meets the index half way.
  await tab.waitForResponse(/presence/);
  fs.renameSync(`${site.root}/content/a.md`, `${site.root}/content/05.a.md`);
  await expect
    .poll(() => site.editor.pages.read({ route: "/a" }).catch(() => ({})))
    .toMatchObject({ sourcePath: expect.stringContaining("05.a.md"), hasStagedDraft: true });
  await tab.press("Publish changes");
  await tab.sees("Saved, but the page has expired");
  expect(site.read("content/05.a.md")).toContain("Old\nNew");
});

browserTest("a page that is only in German has media and can be translated; a menu keeps unknown keys", async () => {
  const menu = "version: 1\nmain:\n  - {title: Home, url: /, icon: star}\n  - {url: /blog, children: []}\n";
  const site = await editable({
    "config/system.yaml": "languages: {supported: [en, de]}",
    "config/menus.yaml": menu,
    "content/22.o.de.md": page("title: Nur", "Text"),
  });
  const tab = await openPanel(site, "admin", "/edit/o?lang=de&side=media");
  await tab
    .locator("input[type=file]")
    .setInputFiles({ name: "n.txt", mimeType: "text/plain", buffer: Buffer.from("N") });
  await tab.role("button", /^Insert .*n\.txt/).waitFor();
  await tab.press("Languages");
  await tab.press("Translate into English");
  await tab.role("textbox", "Text in German").waitFor();
  expect(Object.keys(site.files("content"))).toEqual(expect.arrayContaining(["22.o.md", "22.o/n.txt"]));

  await tab.follow("Menus");
  await tab.role("textbox", "Title").first().fill("Start");
  await tab.press("Save");
  await expect.poll(() => site.read("config/menus.yaml")).toBe(menu.replace("Home", "Start"));
});
