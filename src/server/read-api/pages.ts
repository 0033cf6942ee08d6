import { z } from "zod";
import { DefinitionError, parseSourceText, type Source } from "../../content/collection-definition.ts";
import { queryPages } from "../../content/collection-query.ts";
import { conditionsIn, meets } from "../../content/conditions.ts";
import { navTitleOf, type Page } from "../../content/page.ts";
import type { Filter } from "../../content/page-filter.ts";
import { GROUP } from "../../content/page-groups.ts";
import { type Order, parseOrder, TREE_ORDER } from "../../content/page-order.ts";
import type { PublicView } from "../../content/public-view.ts";
import { pathOf, segmentsOf } from "../../content/routes.ts";
import { type Answer, jsonAnswer } from "../../site/answer.ts";
import type { Site } from "../../site/site.ts";
import { badParameter, notFound } from "../../storage/refusal.ts";
import { visitorIn } from "../../variants/visitor.ts";
import type { Asked } from "../responder.ts";
import { Delivery } from "./delivery.ts";
import { countedList } from "./page-shapes.ts";
import {
  common,
  flag,
  optionalPaging,
  paging,
  readParameters,
  readTerms,
  termFilterOf,
  viewFor,
} from "./parameters.ts";

const FIELDS = "date, title, order, random or custom.FIELD";
const filters = { template: z.string().optional(), featured: flag.optional(), pinned: flag.optional() };
const listParameters = z.object({ ...common, ...paging, ...filters, order: z.string().optional() });
const collectionParameters = listParameters.extend({
  source: z.string().default("@self.children"),
  page: z.string().optional(),
  dir: z.enum(["asc", "desc"], "asc or desc").default("desc"),
});
const pageParameters = z.object({ ...common, ...optionalPaging });

export function listPages(site: Site, { search }: Asked): Promise<Answer> {
  const parameters = readParameters(listParameters, search);
  const order = parameters.order === undefined ? TREE_ORDER : orderOf(parameters.order);
  return listAnswer(site, viewFor(site, parameters), { kind: "all" }, order, parameters, search);
}

export function queryCollection(site: Site, { search }: Asked): Promise<Answer> {
  const parameters = readParameters(collectionParameters, search);
  const view = viewFor(site, parameters);
  const source = sourceOf(parameters.source);
  const self = parameters.page === undefined ? undefined : view.find(parameters.page);
  if (parameters.page !== undefined && !self) throw notFound();
  return listAnswer(site, view, source, orderOf(parameters.order ?? "date", parameters.dir), parameters, search, self);
}

/** A page, or its `/children` or `/media`. A page that has one of these names wins. */
export async function readPage(site: Site, { path, search }: Asked): Promise<Answer> {
  const parameters = readParameters(pageParameters, search);
  const segments = segmentsOf(path).slice(2);
  const asked = viewFor(site, parameters);
  const view = parameters.lang === undefined ? site.router.viewFor(segments) : asked;
  const page = view.find(pathOf(segments));
  if (page) return new Delivery(site, view, search, page.route).one(page);

  const owner = view.find(pathOf(segments.slice(0, -1)));
  if (owner && segments.at(-1) === "children") {
    const visitor = visitorIn(search);
    return jsonAnswer(
      countedList(
        view.children(owner).map((child) => site.content.index.pageFor(child, visitor)),
        parameters,
      ),
    );
  }
  if (!owner || segments.at(-1) !== "media") throw notFound();
  const items = site.media.filesOf(owner);
  return jsonAnswer({ items, total: items.length });
}

export function readNav(site: Site, { search }: Asked): Answer {
  const view = viewFor(site, readParameters(pageParameters, search));
  const items = view.group(GROUP.listed, TREE_ORDER, { visible: true }).map((page) => {
    const { route, title, order = 0, depth, template } = page;
    return { route, title, navTitle: navTitleOf(page), order, depth, template };
  });
  return jsonAnswer({ items });
}

async function listAnswer(
  site: Site,
  view: PublicView,
  source: Source,
  order: Order,
  parameters: z.output<typeof listParameters>,
  search: string,
  self?: Page,
): Promise<Answer> {
  const { template, featured, pinned } = parameters;
  const terms = termFilterOf(readTerms(search));
  const filter: Filter = {
    templates: template === undefined ? undefined : [template],
    terms: terms.length > 0 ? terms : undefined,
    featured,
    pinned,
  };
  const pages = queryPages(view, { sources: [source], filter, order }, self);
  // Anyone can make up conditions, so they go through the sorted list instead of getting one of their own.
  const conditions = conditionsIn(search);
  const isWanted = ({ source: { frontmatter }, title }: Page): boolean =>
    conditions.every((condition) => meets(condition.field === "title" ? { title } : frontmatter, condition));
  const wanted = conditions.length > 0 ? pages.slice(0, pages.length).filter(isWanted) : pages;
  const answer = await new Delivery(site, view, search).many(wanted, parameters);
  return { ...answer, isVolatile: answer.isVolatile || order.by === "random" };
}

function orderOf(text: string, standardDirection?: string): Order {
  const [field = "", direction = standardDirection, extra] = text.split(":");
  const order = extra === undefined ? parseOrder(field, direction) : undefined;
  if (!order) throw badParameter("order", `${FIELDS}, optionally with :asc or :desc`);
  return order;
}

function sourceOf(text: string): Source {
  try {
    const source = parseSourceText(text);
    if (source.kind !== "flex") return source;
  } catch (error) {
    if (!(error instanceof DefinitionError)) throw error;
  }
  throw badParameter(
    "source",
    "a source of pages, such as @self.children, @page.descendants:/blog or @taxonomy.tag:news",
  );
}
