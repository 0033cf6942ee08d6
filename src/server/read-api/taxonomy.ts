import { z } from "zod";
import type { PublicView } from "../../content/public-view.ts";
import { segmentsOf } from "../../content/routes.ts";
import { type Answer, jsonAnswer } from "../../site/answer.ts";
import type { Site } from "../../site/site.ts";
import { notFound } from "../../storage/refusal.ts";
import type { Asked } from "../responder.ts";
import { countedList } from "./page-shapes.ts";
import { common, optionalPaging, readParameters, viewFor } from "./parameters.ts";

const taxonomyParameters = z.object({ ...common, ...optionalPaging });

/** All taxonomies, one of them, or the pages of one term. */
export function readTaxonomy(site: Site, { path, search }: Asked): Answer {
  const parameters = readParameters(taxonomyParameters, search);
  const view = viewFor(site, parameters);
  const { vocabulary } = site;
  const [name, ...rest] = segmentsOf(path).slice(2);
  if (name === undefined)
    return jsonAnswer(Object.fromEntries(vocabulary.names.map((each) => [each, countsOf(site, view, each)])));
  if (!vocabulary.names.includes(name)) throw notFound();
  if (rest.length === 0)
    return jsonAnswer({
      name,
      ...vocabulary.describe(name),
      values: countsOf(site, view, name),
      terms: vocabulary.terms(view, name),
    });

  const value = rest.join("/");
  return jsonAnswer({ taxonomy: name, value, ...countedList(vocabulary.pagesOf(view, name, value), parameters) });
}

function countsOf({ vocabulary }: Site, view: PublicView, taxonomy: string): Record<string, number> {
  return Object.fromEntries(vocabulary.terms(view, taxonomy).map(({ name, count }) => [name, count]));
}
