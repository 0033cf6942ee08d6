import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { segmentsOf } from "../../content/routes.ts";
import { type Answer, jsonAnswer } from "../../site/answer.ts";
import type { Site } from "../../site/site.ts";
import { notFound } from "../../storage/refusal.ts";
import { own } from "../../storage/values.ts";
import type { Answerer, Asked, Responder } from "../responder.ts";
import { readFlex } from "./flex.ts";
import { listPages, queryCollection, readNav, readPage } from "./pages.ts";
import { common, readParameters, viewFor } from "./parameters.ts";
import { searchPages, suggestWords } from "./search.ts";
import { readTaxonomy } from "./taxonomy.ts";

const ROUTES: Record<string, Answerer> = {
  "/api/pages": listPages,
  "/api/pages/*": readPage,
  "/api/collections": queryCollection,
  "/api/taxonomy": readTaxonomy,
  "/api/taxonomy/*": readTaxonomy,
  "/api/search": searchPages,
  "/api/search/suggest": suggestWords,
  "/api/config/site": readSiteConfig,
  "/api/nav": readNav,
  "/api/menus": readMenus,
  "/api/menus/:name": readMenus,
  "/api/flex/:type": readFlex,
  "/api/flex/:type/:id": readFlex,
};
const menuParameters = z.object(common);

/** The public API. Any other path below /api is left to the site's pages. */
export function readApi(app: FastifyInstance, responder: Responder): void {
  for (const [url, answerer] of Object.entries(ROUTES)) app.get(url, responder.handler(answerer));
}

function readSiteConfig({ siteProps }: Site): Answer {
  const { title, description, url, author, metadata, taxonomies, basePath } = siteProps.site;
  const { supported, default: main } = siteProps.config.system.languages;
  return jsonAnswer({
    title,
    description,
    url,
    author,
    metadata,
    taxonomies,
    basePath,
    languages: { supported, default: main },
  });
}

function readMenus(site: Site, { path, search }: Asked): Answer {
  const menus = site.menusIn(viewFor(site, readParameters(menuParameters, search)));
  const name = segmentsOf(path)[2];
  if (name === undefined) return jsonAnswer(menus);
  const items = own(menus, name);
  if (!items) throw notFound();
  return jsonAnswer({ name, items });
}
