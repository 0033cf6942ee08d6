import { expect, test } from "vitest";
import { page } from "../support/files.ts";
import { serve } from "../support/server.ts";

const FLEX = {
  "content/home.md": "",
  "flex-objects/mugs.yaml":
    "Title: Mugs\nfields:\n  name: {type: text}\n  code: text\n  price: {type: number}\n  sold: {type: toggle, default: no}\n  made: {type: date}",
  "flex-objects/mugs/a.yaml":
    "_createdAt: 1\nName: Blue\ncode: 007\nprice: '9.5'\nsold: yes\nmade: 5 March 2024\nextra: kept",
  "flex-objects/mugs/b.yaml": "_createdAt: 2\n_id: other\nname: Red <b>\nprice: 20",
  "flex-objects/mugs/draft.yaml": "name: SECRET\npublished: no",
  "flex-objects/mugs/doubt.yaml": "name: SECRET\npublished: later",
  "flex-objects/mugs/broken.yaml": 'name: "SECRET',
  "flex-objects/orders.yaml": "public: false",
  "flex-objects/orders/a.yaml": "name: SECRET",
  "flex-objects/empty.yaml": "title: Empty",
  "flex-objects/untyped/a.yaml": "name: SECRET",
};

test("public records are read by their fields, newest first", async () => {
  const site = await serve(FLEX);
  expect(await site.json("/api/flex/mugs")).toEqual([
    { _id: "b", _type: "mugs", _createdAt: 2, _updatedAt: 2, name: "Red <b>", price: 20, sold: false },
    {
      _id: "a",
      _type: "mugs",
      _createdAt: 1,
      _updatedAt: 1,
      name: "Blue",
      code: "007",
      price: 9.5,
      sold: true,
      made: "2024-03-05",
      extra: "kept",
    },
  ]);
  expect(await site.json("/api/flex/empty")).toEqual([]);
  for (const path of [
    "mugs/draft",
    "mugs/doubt",
    "mugs/broken",
    "orders",
    "orders/a",
    "untyped",
    "untyped/a",
    "constructor",
  ]) {
    expect([await site.status(`/api/flex/${path}`), await site.status(`/flex/${path}`)], path).toEqual([404, 404]);
  }
});

test("records have pages and fill collections, and follow their files", async () => {
  const site = await serve({
    ...FLEX,
    "themes/bare/templates/flex/mugs.tsx":
      "export default ({ record, schema }) => <p>{schema.title}: {record.name}</p>;",
    "content/shop.md": page("collection: {items: {'@flex': mugs}, order: custom.price, pagination: 1}"),
  });
  expect(await site.text("/flex/mugs/a")).toContain("<p>Mugs: Blue</p>");
  expect(await site.text("/flex/mugs")).toMatch(/Red &lt;b.*Blue/s);
  expect([await site.listed("/shop"), await site.listed("/shop/page:2")]).toEqual([["/flex/mugs/a"], ["/flex/mugs/b"]]);
  site.write({ "flex-objects/mugs/c.yaml": "name: Cheap\nprice: 1" });
  await expect.poll(() => site.listed("/shop")).toEqual(["/flex/mugs/c"]);
  site.remove("flex-objects/mugs");
  await expect.poll(() => site.json("/api/flex/mugs")).toEqual([]);
});
