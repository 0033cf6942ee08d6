import { expect, test } from "vitest";
import * as helpers from "../../src/themes/theme-helpers.ts";

const pageWith = (frontmatter) => ({ frontmatter });

test("formatDate shows the day that was written, wherever the server is", () => {
  expect(helpers.formatDate("2020-02-19")).toBe("Feb 19, 2020");
  expect(helpers.formatDate("2020-02-19", "de", { month: "long", day: "numeric", timeZone: "America/Lima" })).toBe(
    "19. Februar",
  );
  expect(helpers.formatDate("2020-02-19T00:30:00+09:00")).toBe("Feb 19, 2020");
  expect(helpers.formatDate("2020-02-19T00:30:00+09:00", "en", { timeZone: "UTC" })).toBe("Feb 18, 2020");
  expect(helpers.formatDate(new Date("2020-02-19").getTime())).toBe("Feb 19, 2020");
  expect([helpers.formatDate(undefined), helpers.formatDate("soon")]).toEqual(["", "soon"]);
});

test("truncate cuts at a word and counts the suffix", () => {
  expect([
    helpers.truncate("one two three", 13),
    helpers.truncate("one two three", 8),
    helpers.truncate("one two three", 9, "..."),
    helpers.truncate("😀😀😀", 4),
  ]).toEqual(["one two three", "one two…", "one...", "😀…"]);
});

test("URLs and titles", () => {
  expect(helpers.getSearchUrl("a&b", "/de/search")).toBe("/de/search?q=a%26b");
  expect(helpers.getCanonicalUrl("https://a.example/base/", "/büro")).toBe("https://a.example/base/b%C3%BCro");
  expect([
    helpers.buildPageTitle(pageWith({ title: "A", descriptor: "B" }), "Site"),
    helpers.buildPageTitle(null, "Site"),
  ]).toEqual(["A - B | Site", "Site"]);
});

test("paginate, sortPages and groupByYear", () => {
  expect(helpers.paginate([1, 2, 3], 9, 2)).toEqual({
    items: [3],
    page: 2,
    perPage: 2,
    total: 3,
    totalPages: 2,
    hasNext: false,
    hasPrev: true,
  });
  const [undated, old, recent] = [
    pageWith({}),
    pageWith({ date: "2020-01-01" }),
    { date: "2021-12-31T23:00:00-08:00" },
  ];
  expect(helpers.sortPages([undated, old, recent], "date", "desc")).toEqual([recent, old, undated]);
  expect(helpers.groupByYear([undated, old, recent])).toEqual({ 0: [undated], 2020: [old], 2021: [recent] });
});
