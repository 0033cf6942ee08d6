import { z } from "zod";
import type { Sliceable } from "../../content/collection-query.ts";
import { excerptOf, type Page } from "../../content/page.ts";
import type { PublicView } from "../../content/public-view.ts";
import { encodeUrl } from "../../content/routes.ts";
import { recordRoute, recordTitle } from "../../flex/flex-query.ts";
import { listMeta } from "../../operations/operation.ts";
import { type Answer, jsonAnswer } from "../../site/answer.ts";
import { htmlWithBasePath } from "../../site/rewrite-urls.ts";
import type { Site } from "../../site/site.ts";
import { asTexts, type Data, isData, own } from "../../storage/values.ts";
import { openScope } from "../../themes/render-page.ts";
import type { RenderScope } from "../../themes/render-scope.ts";
import { bodyOf, frontmatterOf } from "../../themes/theme-page.ts";
import { visitorIn } from "../../variants/visitor.ts";
import { type Entry, FORMATS, IS_ENTRY } from "./formats.ts";
import { pageSummary, wholePage } from "./page-shapes.ts";
import { readParameters } from "./parameters.ts";
import { type Related, relatedTo } from "./relations.ts";

const NAMES = ["raw", ...Object.keys(FORMATS)] as ["raw", ...Array<keyof typeof FORMATS>];
/** Each page of such a list is rendered. */
const MAX_RENDERED = 100;

export const names = z
  .string()
  .transform(asTexts)
  .refine((list) => list.length <= 50, "50 names at most")
  .optional();
const shapeParameters = z.object({
  format: z.enum(NAMES, `one of ${NAMES.join(", ")}`).default("raw"),
  fields: names,
  include: names,
});

/** Only the values at some dotted paths, which go through every item of a list. */
export function pick(values: Data, paths: string[] | undefined): Data {
  if (!paths) return values;
  const keys = [...new Set(paths.map((path) => path.replace(/\..*/s, "")))].filter(
    (key) => own(values, key) !== undefined,
  );
  const narrowed = (key: string, value: unknown): unknown => {
    const inner = paths.flatMap((path) => (path.startsWith(`${key}.`) ? path.slice(key.length + 1) : []));
    if (paths.includes(key)) return value;
    return Array.isArray(value) ? value.map((item) => narrowed(key, item)) : isData(value) ? pick(value, inner) : value;
  };
  return Object.fromEntries(keys.map((key) => [key, narrowed(key, values[key])]));
}

/** Gives pages the shape that a query asks for with `format`, `fields` and `include`, and the visitor's variants. */
export class Delivery {
  readonly #site: Site;
  readonly #scope: RenderScope;
  readonly #wanted: z.output<typeof shapeParameters>;

  constructor(site: Site, view: PublicView, search: string, pathname = "") {
    this.#site = site;
    this.#wanted = readParameters(shapeParameters, search);
    this.#scope = openScope(site, view, pathname, "", { visitor: visitorIn(search) });
  }

  async one(page: Page): Promise<Answer> {
    const { format } = this.#wanted;
    const data =
      format === "raw"
        ? await this.#raw(page, true)
        : FORMATS[format].one(await this.#entry(page), this.#site.config.system.timezone);
    return this.#answer(data);
  }

  async many(pages: Sliceable<Page>, { limit: asked, offset }: { limit: number; offset: number }): Promise<Answer> {
    const { format, fields = [] } = this.#wanted;
    const isWhole =
      format !== "raw" || fields.some((field) => /^(html|toc|media|modules|rawContent|translations)\b/.test(field));
    const limit = isWhole ? Math.min(asked, MAX_RENDERED) : asked;
    const [shown, total] = [pages.slice(offset, offset + limit), pages.length];
    const headers = { "x-total-count": String(total) };
    if (format === "raw") {
      const items = await Promise.all(shown.map((page) => this.#raw(page, isWhole)));
      return this.#answer({ items, meta: listMeta(total, limit, offset) });
    }
    const entries = await Promise.all(shown.map((page) => this.#entry(page)));
    const list: ReturnType<typeof FORMATS.wordpress.many> | { data: unknown } = FORMATS[format].many(
      entries,
      { total, limit, offset },
      this.#site.config.system.timezone,
    );
    return { ...this.#answer(list.data), headers: { ...headers, ...("headers" in list && list.headers) } };
  }

  #answer(data: unknown): Answer {
    return { ...jsonAnswer(data), isVolatile: this.#scope.request.isVolatile };
  }

  #seen(page: Page): Page {
    return this.#site.content.index.pageFor(page, this.#scope.request.visitor);
  }

  #included<T>(
    page: Page,
    shape: (related: Related, written: unknown) => T,
    otherwise: (written: unknown) => unknown,
  ): Data {
    const entries = (this.#wanted.include ?? []).map((key) => {
      const [found, written] = [
        relatedTo(this.#site, page, key, this.#scope.request.visitor),
        own(page.source.frontmatter, key),
      ];
      const shaped = (each: Related | null, value: unknown): unknown => (each ? shape(each, value) : otherwise(value));
      return [
        key,
        Array.isArray(found)
          ? found.map((each, at) => shaped(each, (written as unknown[])[at]))
          : shaped(found, written),
      ];
    });
    return Object.fromEntries(entries);
  }

  async #raw(given: Page, isWhole: boolean): Promise<Data> {
    const { fields, include } = this.#wanted;
    const page = this.#seen(given);
    const withValues = (each: Page): Data => ({ ...pageSummary(each), frontmatter: frontmatterOf(each) });
    const data = isWhole
      ? await wholePage(this.#site, page, this.#scope)
      : fields
        ? withValues(page)
        : pageSummary(page);
    const included =
      include &&
      this.#included(
        page,
        ({ page: other, record }) => record ?? withValues(other),
        () => null,
      );
    return { ...pick(data, fields), ...(included && { included }) };
  }

  async #entry(given: Page): Promise<Entry> {
    const page = this.#seen(given);
    const { fields } = this.#wanted;
    // A page that fails is reported where it is served, and costs only its own content here.
    const withContent = async (each: Page): Promise<Entry> => {
      const entry = this.#entryOf({ page: each });
      const body = await bodyOf(each, this.#scope).catch(() => undefined);
      return { ...entry, fields: { ...entry.fields, content: body ? htmlWithBasePath(body.html, this.#site) : null } };
    };
    const entry = !fields || fields.includes("content") ? await withContent(page) : this.#entryOf({ page });
    const modules =
      !fields || fields.includes("modules")
        ? this.#scope.view.modules(page).map((each) => withContent(this.#seen(each)))
        : [];
    // A block that is no reference stays among those that are.
    const included = this.#included(
      page,
      (related) => this.#entryOf(related),
      (written) => (isData(written) && !written.ref ? written : null),
    );
    return { ...entry, fields: { ...pick(entry.fields, fields), ...included }, modules: await Promise.all(modules) };
  }

  #entryOf({ page, record }: Related): Entry {
    const { url, content } = this.#site;
    const { view } = this.#scope;
    const route = page ? page.route || page.path : view.routeOf(recordRoute(record));
    const common = {
      [IS_ENTRY]: true,
      route,
      url: url + encodeUrl(route),
      language: view.language,
      modules: [] as Entry[],
    } as const;
    if (record) {
      const { _id, _type: type, _createdAt: createdAt, _updatedAt: updatedAt, ...values } = record;
      return { ...common, type, createdAt, updatedAt, excerpt: "", fields: { title: recordTitle(record), ...values } };
    }
    const updatedAt = Math.floor(content.modifiedAt(page.source.file));
    return {
      ...common,
      type: page.template,
      createdAt: page.source.time ?? updatedAt,
      updatedAt,
      excerpt: excerptOf(page),
      fields: frontmatterOf(page),
    };
  }
}
