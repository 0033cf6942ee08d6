import { z } from "zod";
import { conditionsIn, meets, valuesAt } from "../../content/conditions.ts";
import { collatorFor, compareValues, type SortValue } from "../../content/page-order.ts";
import { segmentsOf } from "../../content/routes.ts";
import type { FlexRecord } from "../../flex/flex-store.ts";
import { type Answer, jsonAnswer } from "../../site/answer.ts";
import type { Site } from "../../site/site.ts";
import { notFound } from "../../storage/refusal.ts";
import { asText } from "../../storage/values.ts";
import { visitorIn } from "../../variants/visitor.ts";
import type { Asked } from "../responder.ts";
import { names, pick } from "./delivery.ts";
import { optionalPaging, readParameters } from "./parameters.ts";

const parameters = z.object({
  ...optionalPaging,
  order: z
    .string()
    .regex(/^[^:]+(:(asc|desc))?$/, "a field, optionally with :asc or :desc")
    .optional(),
  fields: names,
});

/** A record, or a type's records as an array, however it is filtered or paged. */
export function readFlex(site: Site, { path, search }: Asked): Answer {
  const { limit = Infinity, offset, order, fields } = readParameters(parameters, search);
  const [name = "", id] = segmentsOf(path).slice(2);
  const type = site.flex.type(name, visitorIn(search));
  const record = id === undefined ? undefined : type?.byId.get(id);
  if (record) return jsonAnswer(pick(record, fields));
  if (!type || id !== undefined) throw notFound();

  const conditions = conditionsIn(search);
  const records = type.records.filter((each) => conditions.every((condition) => meets(each, condition)));
  const [field, direction] = order?.split(":") ?? [];
  const sortValue = (each: FlexRecord): SortValue => {
    const [value] = valuesAt(each, field ?? "");
    return typeof value === "number" ? value : asText(value);
  };
  const { compare } = collatorFor(site.content.index.view.language);
  if (field) records.sort((a, b) => compareValues(sortValue(a), sortValue(b), direction === "desc" ? -1 : 1, compare));
  return {
    ...jsonAnswer(records.slice(offset, offset + limit).map((each) => pick(each, fields))),
    headers: { "x-total-count": String(records.length) },
  };
}
