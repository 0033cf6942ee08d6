import { expect } from "vitest";
import { browserTest } from "../support/browser.ts";
import { editable } from "../support/editing.ts";
import { page } from "../support/files.ts";
import { openPanel } from "../support/panel.ts";
import { receiver } from "../support/receiver.ts";

browserTest("a webhook is made, tried and sent again", async () => {
  const hook = await receiver();
  const site = await editable({ "config/system.yaml": "admin: {private_webhook_hosts: [127.0.0.1]}" });
  const tab = await openPanel(site, "admin", "/webhooks");
  await tab.press("New webhook");
  await tab.enter("Name", "deploy");
  await tab.enter("Address", hook.url);
  await tab.press("Save");
  await tab.sees("it is not shown again");
  await tab.press("Done");
  await tab.press("Actions for deploy");
  await tab.press("Send a test");
  await tab.press("Resend");
  await expect.poll(() => hook.calls.map(({ event }) => event)).toEqual(["ping", "ping"]);
  await tab.sees("Delivered");
  await tab.audit();
});

browserTest("a variant gets an audience and a schedule, and is previewed for both", async () => {
  const site = await editable({
    "themes/bare/templates/default.tsx":
      "export default ({ page }) => <html><body>{page.frontmatter.note}</body></html>;",
    "content/a.md": page(
      'note:\n  "personi:variants":\n    - data: Plain # for all\n    - {audience: [none], data: "Two\\nlines"}',
    ),
  });
  const tab = await openPanel(site, "editor", "/edit/a?tab=fields");
  expect(await tab.role("textbox", "Content").last().inputValue()).toBe("Two\nlines");
  await tab.press("Add a variant");
  await tab.enter("Content", "Special");
  await tab.enter("Audience", "member,");
  await tab.getByText("Schedule", { exact: true }).last().click();
  await tab.enter("Shown from", "2999-01-01T09:00");
  await tab.sees("Saved, not published");
  await tab.audit();
  await tab.press("Preview as a visitor");
  await tab.enter("Audience", "member,");
  await tab.getByRole("dialog").getByLabel("Time").fill("2999-01-01T09:00");
  await tab.press("Show");
  await tab.preview().getByText("Special").waitFor();
  await tab.press("Publish changes");
  await expect.poll(() => site.read("content/a.md")).toMatch(/Plain # for all\n.*Special.*member.*2999-01-01/s);
  expect(await site.text("/a?personi=member")).toContain("Plain");
});

browserTest("a backup is downloaded and restored, and a push is reviewed first", async () => {
  const there = await editable();
  const site = await editable({
    "content/a.md": "Old",
    "config/admin.yaml": `environments: {live: {url: "${there.origin}", token: ${there.tokens.admin}}}`,
  });
  const tab = await openPanel(site, "admin", "/transfer");
  await tab.press("Make a backup");
  const [download] = await Promise.all([tab.waitForEvent("download"), tab.follow("Download")]);
  await tab.keyboard.press("Escape");
  site.write({ "content/a.md": "New" });
  await tab
    .locator("input[type=file]")
    .first()
    .setInputFiles(await download.path());
  await tab.sees("content/a.md");
  await tab.audit();
  await tab.press("Restore");
  await tab.sees("Restore of 1 file");
  await tab.press("Push…");
  await tab.press("Push");
  await expect.poll(() => there.files("content")["a.md"]).toBe("Old");
});
