import axe from "axe-core";
import { expect, onTestFinished } from "vitest";
import { openTab } from "./browser.ts";
import { PASSWORD } from "./editing.ts";

/**
 * A tab with the panel, signed in as `username` if there is one. Any error in the console fails the test, but
 * for the requests that `expected` matches, which the browser logs there when they are refused.
 */
export async function openPanel(site, username, path = "", { expected, ...options } = {}) {
  const tab = await openTab({ viewport: { width: 1360, height: 850 }, ...options });
  const errors = [];
  const listen = (each) => {
    each.on("pageerror", ({ stack }) => errors.push(stack));
    each.on("console", (message) => {
      const text = `${message.text()} ${message.location().url}`;
      if (message.type() === "error" && !expected?.test(text)) errors.push(text);
    });
  };
  listen(tab);
  tab.context().on("page", listen);
  onTestFinished(() => expect(errors).toEqual([]));
  if (username) await tab.request.post(`${site.origin}/api/v1/auth/login`, { data: { username, password: PASSWORD } });
  await tab.goto(`${site.origin}/admin${path}`);
  return withVerbs(tab);
}

export function withVerbs(tab) {
  const role = (kind, name) => tab.getByRole(kind, { name, exact: typeof name === "string" });
  return Object.assign(tab, {
    role,
    press: (name) => role("button", name).last().click(),
    follow: (name) => role("link", name).first().click(),
    enter: (label, text) => tab.getByLabel(label).last().fill(text),
    sees: (text) => tab.getByText(text).filter({ visible: true }).first().waitFor(),
    preview: () => tab.frameLocator('iframe[title="Preview"]:not(.is-loading)'),
    text: async () => (await role("textbox", "Text").locator(".cm-line").allTextContents()).join("\n"),
    async append(text) {
      await role("textbox", "Text").press("ControlOrMeta+End");
      await tab.keyboard.type(text);
    },
    /** Holds the screen as it is now to the rules of accessibility, and to the width of the window. */
    async audit() {
      await expect.poll(() => tab.locator(".loading").count()).toBe(0);
      await tab.evaluate(axe.source);
      const { violations } = await tab.evaluate(() => window.axe.run({ iframes: false }));
      const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
      const overflow = await tab.evaluate(() => document.documentElement.scrollWidth - window.innerWidth);
      expect([found, overflow], tab.url()).toEqual([[], 0]);
    },
  });
}
