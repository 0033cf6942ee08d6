import fc from "fast-check";
import { expect, test } from "vitest";
import { SearchEngine } from "../../src/search/search-engine.ts";

const text = fc
  .array(fc.constantFrom("sand", "sandy", "wind", "winds", "dune", "crest"), { maxLength: 6 })
  .map((words) => words.join(" "));
const document = fc.record({ title: text, keywords: text, body: text });

test("after any edits and deletions, a search gives what a new index would", () => {
  const edits = fc.array(fc.tuple(fc.nat(15).map(String), fc.option(document)), { maxLength: 60, size: "max" });
  const property = fc.property(edits, fc.constantFrom("sand", "win dune", "crset", "dune nothing"), (steps, query) => {
    const [edited, fresh] = [new SearchEngine(), new SearchEngine()];
    for (const [id, fields] of steps) fields ? edited.set({ id, ...fields }) : edited.delete(id);
    for (const [id, fields] of new Map(steps)) if (fields) fresh.set({ id, ...fields });
    const answerOf = (engine) => {
      const { total, hits } = engine.search(query, 5);
      return [total, hits.map(({ id, score, terms }) => [id, score, terms.toSorted()])];
    };
    expect(answerOf(edited)).toEqual(answerOf(fresh));
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});
