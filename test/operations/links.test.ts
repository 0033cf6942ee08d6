import { expect, test } from "vitest";
import { editable } from "../support/editing.ts";
import { inContent, page, picture } from "../support/files.ts";

const png = await picture(4, 4).png().toBuffer();
const GERMAN = { "config/system.yaml": "languages: {supported: [en, de]}" };

test("Markdown in fields, variants and records follows a move and a rename", async () => {
  const fields = (route, name) =>
    [
      `intro: "![x](${name}) and [a](${route}) at example.com" # kept`,
      `long: |\n  One [a](${route}#top).\n\n  \`[code](/a)\``,
      `banner:\n  personi:variants:\n    - audience: [m]\n      data: {text: "See [a](${route})"}`,
    ].join("\n");
  const record = (route, name) => `text: "[a](${route}) [de](/de${route}) [no](/ab) ![](/content-media/p/${name})"\n`;
  const site = await editable({
    ...GERMAN,
    "flex-objects/notes.yaml": "title: Notes\nfields:\n  text: {type: markdown}\n",
    "flex-objects/notes/one.yaml": record("/a", "x.png"),
    ...inContent({ "a.md": "", "p/default.md": page(fields("/a", "x.png")), "p/x.png": png }),
  });
  await site.editor.pages.move({ route: "/a", slug: "b" });
  const { path, version } = await site.editor.media.read({ path: "p/x.png" });
  await site.editor.media.update({ path, version, name: "y.png" });
  expect(site.read("content/p/default.md")).toBe(page(fields("/b", "y.png")));
  expect(site.read("flex-objects/notes/one.yaml")).toBe(record("/b", "y.png"));
});
