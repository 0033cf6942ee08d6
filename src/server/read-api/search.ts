import { z } from "zod";
import { type Answer, jsonAnswer } from "../../site/answer.ts";
import type { Site } from "../../site/site.ts";
import { notFound } from "../../storage/refusal.ts";
import type { Asked } from "../responder.ts";
import { pageHead } from "./page-shapes.ts";
import { common, day, limitUpTo, paging, readParameters, readTerms, termFilterOf, viewFor } from "./parameters.ts";

const suggestParameters = z.object({ ...common, q: z.string().default("") });
const searchParameters = suggestParameters.extend({
  template: z.string().optional(),
  from: day.optional(),
  to: day.optional(),
  limit: limitUpTo(100).default(20),
  offset: paging.offset,
});

export async function searchPages(site: Site, { search }: Asked): Promise<Answer> {
  if (!site.config.system.search.enabled) throw notFound();
  const { q, lang, published, limit, offset, ...conditions } = readParameters(searchParameters, search);
  const taxonomy = readTerms(search);
  const options = { ...conditions, terms: termFilterOf(taxonomy), limit, offset };
  const { total, items } = await site.search.find(viewFor(site, { lang, published }), q, options);
  return jsonAnswer({
    query: q,
    total,
    items: items.map(({ page, ...found }) => ({ ...pageHead(page), ...found })),
    filters: { ...conditions, lang, published, taxonomy },
  });
}

export async function suggestWords(site: Site, { search }: Asked): Promise<Answer> {
  if (!site.config.system.search.enabled) throw notFound();
  const parameters = readParameters(suggestParameters, search);
  return jsonAnswer({ suggestions: await site.search.suggest(viewFor(site, parameters), parameters.q) });
}
