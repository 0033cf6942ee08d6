// format-1.json and format-1.zip are a site and its backup as Dune wrote them. Never edit them: a new format gets new ones.
import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { createClient } from "../../src/client/index.ts";
import { dune } from "../support/cli.ts";
import { filesIn, PASSWORD } from "../support/editing.ts";
import { folder } from "../support/files.ts";
import { serveFolder } from "../support/server.ts";

const FILES = JSON.parse(fs.readFileSync(path.join(import.meta.dirname, "format-1.json"), "utf8"));
const TOKEN = "dune_b209569951568f082177514c_zowo6_UxpxgD3muIzDVErP5oou9SXs_F9cl5ro2kQvM";
const PREVIEW = "/__preview?path=02.post%2Fdefault.md&token=lqjMHNbGHLnYnJCOZHeTmmIjbSSVoT93oyWCJC4x3y8";

async function open() {
  // The token has not expired yet.
  vi.useFakeTimers({ toFake: ["Date"], now: new Date("2027-01-01"), shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
  const site = await serveFolder(folder(FILES));
  return { site, api: createClient({ url: site.origin, token: TOKEN }) };
}

test("accounts, history, comments, submissions and settings of format 1 are read whole", async () => {
  const { site, api } = await open();
  const route = "/post";
  const visitor = createClient({ url: site.origin });
  expect((await visitor.auth.login({ username: "owner", password: PASSWORD })).role).toBe("admin");
  expect((await api.roles.list()).items).toContainEqual(expect.objectContaining({ name: "blogger", subtree: route }));
  expect((await api.audit.list()).items.map(({ operation }) => operation)).toContain("roles.save");
  expect((await api.revisions.read({ route, number: 1 })).text).toContain("First.");
  expect((await api.comments.list({ route })).items).toMatchObject([{ author: "owner", body: "Fine." }]);
  expect((await api.submissions.list({ form: "contact" })).items).toMatchObject([{ values: { message: "Hello" } }]);
  expect(await site.text(PREVIEW)).toContain("Staged.");
  expect(await site.text(route)).toMatch(/--brand:#123456.*<a href="\/post" aria-current="page">Post<.*Second\./s);
});

test("the trash and a snapshot of format 1 can be put back", async () => {
  const { site, api } = await open();
  const [{ id }] = (await api.trash.list()).items;
  await api.trash.restore({ id });
  expect((await api.pages.read({ route: "/old" })).body).toBe("Deleted.");
  expect((await api.revisions.list({ route: "/old" })).items).toHaveLength(1);

  expect(await site.status("/blog/imported")).toBe(200);
  await api.deploy.rollback();
  expect(await site.status("/blog/imported")).toBe(404);
});

test("a backup of format 1 is restored", async () => {
  const root = folder();
  await dune(root, "restore", path.join(import.meta.dirname, "format-1.zip"));
  const backedUp = Object.entries(FILES).filter(([name]) => !/^\.dune\/admin\/(audit|snapshots|tokens)/.test(name));
  expect(filesIn(root)).toMatchObject(Object.fromEntries(backedUp));
});
