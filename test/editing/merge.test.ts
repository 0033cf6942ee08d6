import { expect, test } from "vitest";
import { mergePage } from "../../src/editing/merge.ts";
import { page } from "../support/files.ts";

const BASE = page("a: 1\nb: 2", "Text");
const merged = (ours, theirs, choices) => mergePage(BASE, page(ours, "Text"), page(theirs, "Text"), "md", choices);

test.each([
  ["a: 1 # note\nb: 2", "a: 1\nb: 3", "a: 1 # note\nb: 3"],
  ["a: 1 # note\nb: 2", "a: 5\nb: 2", "a: 5 # note\nb: 2"],
  ["a: 1\n# note\nb: 2", "a: 5\nb: 3", "a: 5\n# note\nb: 3"],
  ["a: 4 # note\nb: 2", "a: 1\nb: 3 # other", "a: 4 # note\nb: 3 # other"],
  ["a: 1 # note\nb: 2", "a: 1", "a: 1 # note"],
  ["a: 1\nb: 2 # note", "a: 1\nb: 2\nc: 3", "a: 1\nb: 2 # note\nc: 3"],
  ["a: 1\nb: 2 # note", "a: 1\nb: 2\nc: 3 # other", "a: 1\nb: 2 # note\nc: 3 # other"],
  ["a: 1\nb: 2\n# note", "a: 1\nb: 2\n# note\nc: 3", "a: 1\nb: 2\n# note\nc: 3"],
])("%j and %j keep their comments, whichever came first", (one, other, both) => {
  expect([merged(one, other), merged(other, one)]).toEqual([page(both, "Text"), page(both, "Text")]);
});

test("keys that both edits add keep their comments", () => {
  expect(merged("a: 1\nb: 2\nx: 1 # mine", "a: 1\nb: 2\ny: 1 # theirs")).toBe(
    page("a: 1\nb: 2\ny: 1 # theirs\nx: 1 # mine", "Text"),
  );
});

test("two comments on one line are an overlap, and either can be chosen", () => {
  const [ours, theirs] = ["a: 1 # mine\nb: 2", "a: 1 # theirs\nb: 3"];
  expect(() => merged(ours, theirs)).toThrow(/: comments$/);
  expect([merged(ours, theirs, ["mine"]), merged(ours, theirs, ["theirs"])]).toEqual([
    page("a: 1 # mine\nb: 3", "Text"),
    page(theirs, "Text"),
  ]);
});

test("the value that is chosen stays, wherever the comment came from", () => {
  expect(merged("a: 4 # note\nb: 2", "a: 5\nb: 2", ["theirs"])).toBe(page("a: 5 # note\nb: 2", "Text"));
});
