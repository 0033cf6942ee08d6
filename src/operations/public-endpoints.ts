// The public API, described for its OpenAPI document and the client. A test holds the server's answers to this.
import { z } from "zod";
import { type Endpoint, fields, listOf, values } from "./operation.ts";

function endpoint<
  const Name extends string,
  const Route extends string,
  Shape extends z.ZodRawShape,
  Output extends z.ZodType,
>(
  name: Name,
  route: Route,
  summary: string,
  input: Shape,
  output: Output,
): Endpoint<Name, Route, z.ZodObject<Shape>, Output> {
  return { name, route, summary, input: z.object(input), output };
}

const text = z.string().optional();
const flag = z.boolean().optional();
const lang = { lang: text };
const paging = { ...lang, limit: z.int().min(1).optional(), offset: z.int().min(0).optional() };
const termLists = z.record(z.string(), z.array(z.string()));
const filters = { ...paging, template: text, taxonomy: termLists.optional().describe("As taxonomy[tag][]=sand") };
const names = z.array(z.string()).optional().describe("With commas between them");
const visitor = {
  personi: names.describe("The visitor's audiences, with commas"),
  tz_offset: z.int().optional().describe("Minutes east of UTC"),
};
const plain = z.union([z.string(), z.number(), z.boolean()]);
const filter = z
  .record(
    z.string(),
    z.union([
      plain,
      z.partialRecord(z.enum(["eq", "ne", "in", "contains", "exists", "gt", "gte", "lt", "lte"]), plain),
    ]),
  )
  .optional()
  .describe("As filter[price][gte]=10");
const shape = {
  ...visitor,
  fields: names,
  include: names,
  format: z
    .enum(["raw", "clean", "contentful", "sanity", "strapi", "wordpress"])
    .optional()
    .describe("The answer that is described here is raw"),
};
const listing = { ...filters, ...shape, filter, featured: flag, pinned: flag, order: text };
const at = { route: z.string(), ...lang };

const head = z.object({
  route: z.string(),
  title: z.string(),
  date: z.string().nullable(),
  template: z.string(),
  format: z.enum(["md", "mdx", "tsx"]),
  published: z.boolean(),
  taxonomy: termLists,
  order: z.number(),
  language: z.string(),
});
const summary = head.extend({ excerpt: z.string() });
const file = z.object({ name: z.string(), url: z.string(), type: z.string(), size: z.int(), meta: values });
const content = {
  html: z.string(),
  toc: z.array(z.object({ id: z.string(), text: z.string(), level: z.int() })),
  frontmatter: values,
  media: z.array(file),
};
const page = summary.extend({
  ...content,
  rawContent: z.string().nullable(),
  modules: z.array(z.object({ title: z.string(), template: z.string(), ...content })),
  translations: z.array(z.object({ lang: z.string(), route: z.string(), url: z.string() })),
});
const included = { included: values.optional().describe("What include names") };
const counts = z.record(z.string(), z.int());
const term = z.object({
  taxonomy: z.string(),
  taxonomyLabel: z.string(),
  name: z.string(),
  label: z.string(),
  route: z.string(),
  count: z.int(),
  description: text,
  image: text,
  parent: text,
});
const record = z.looseObject({ _id: z.string(), _type: z.string(), _createdAt: z.number(), _updatedAt: z.number() });
const menuItem = z.object({
  title: z.string(),
  url: text,
  get children() {
    return z.array(menuItem);
  },
});
const counted = <Item extends z.ZodType>(item: Item): z.ZodObject<{ items: z.ZodArray<Item>; total: z.ZodInt }> =>
  z.object({ items: z.array(item), total: z.int() });

export const PUBLIC_ENDPOINTS = [
  endpoint("site.pages", "GET /pages", "List public pages", listing, listOf(summary.extend(included))),
  endpoint("site.page", "GET /pages/{route}", "Read a public page", { ...at, ...shape }, page.extend(included)),
  endpoint(
    "site.children",
    "GET /pages/{route}/children",
    "List a page's children",
    { ...at, ...paging, ...visitor },
    counted(head),
  ),
  endpoint("site.media", "GET /pages/{route}/media", "List a page's media", at, counted(file)),
  endpoint(
    "site.collection",
    "GET /collections",
    "Query a collection",
    { ...listing, source: text, page: text, dir: z.enum(["asc", "desc"]).optional() },
    listOf(summary),
  ),
  endpoint("site.taxonomies", "GET /taxonomy", "Count the terms of every taxonomy", lang, z.record(z.string(), counts)),
  endpoint(
    "site.taxonomy",
    "GET /taxonomy/{name}",
    "List a taxonomy's terms",
    { name: z.string(), ...lang },
    z.object({ name: z.string(), label: z.string(), description: text, values: counts, terms: z.array(term) }),
  ),
  endpoint(
    "site.term",
    "GET /taxonomy/{name}/{value}",
    "List a term's pages",
    { name: z.string(), value: z.string(), ...paging },
    counted(head).extend({ taxonomy: z.string(), value: z.string() }),
  ),
  endpoint(
    "site.search",
    "GET /search",
    "Search",
    { q: z.string(), from: text, to: text, ...filters },
    counted(summary.extend({ highlight: z.string(), score: z.number() })).extend({
      query: z.string(),
      filters: values,
    }),
  ),
  endpoint(
    "site.suggest",
    "GET /search/suggest",
    "Complete a search",
    { q: z.string(), ...lang },
    z.object({ suggestions: z.array(z.string()) }),
  ),
  endpoint(
    "site.nav",
    "GET /nav",
    "List the visible pages in tree order",
    lang,
    z.object({
      items: z.array(
        z.object({
          route: z.string(),
          title: z.string(),
          navTitle: z.string(),
          order: z.number(),
          depth: z.int(),
          template: z.string(),
        }),
      ),
    }),
  ),
  endpoint("site.menus", "GET /menus", "Read all menus", lang, z.record(z.string(), z.array(menuItem))),
  endpoint(
    "site.menu",
    "GET /menus/{name}",
    "Read a menu",
    { name: z.string(), ...lang },
    z.object({ name: z.string(), items: z.array(menuItem) }),
  ),
  endpoint(
    "site.records",
    "GET /flex/{type}",
    "List a type's public records",
    { type: z.string(), ...visitor, fields: names, filter, order: text, limit: paging.limit, offset: paging.offset },
    z.array(record),
  ),
  endpoint(
    "site.record",
    "GET /flex/{type}/{id}",
    "Read a public record",
    { type: z.string(), id: z.string(), ...visitor, fields: names },
    record,
  ),
  endpoint(
    "site.form",
    "GET /forms/{name}",
    "Read a form's fields; a POST here of JSON, URL-encoded or multipart values answers 303, 422 or 429",
    { name: z.string() },
    z.object({ name: z.string(), title: z.string(), fields, honeypot: z.string() }),
  ),
  endpoint(
    "site.config",
    "GET /config/site",
    "Read the site's public settings",
    {},
    z.object({
      title: z.string(),
      description: z.string(),
      url: z.string(),
      author: values,
      metadata: values,
      taxonomies: z.array(z.string()),
      basePath: z.string(),
      languages: z.object({ supported: z.array(z.string()), default: z.string() }),
    }),
  ),
] as const;

export type AnyPublicEndpoint = (typeof PUBLIC_ENDPOINTS)[number];
