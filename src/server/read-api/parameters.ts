import { z } from "zod";
import { type TermFilter, termKey } from "../../content/page-filter.ts";
import type { PublicView } from "../../content/public-view.ts";
import type { Site } from "../../site/site.ts";
import { badParameter, Refusal } from "../../storage/refusal.ts";

// Each schema's error is what the parameter must be.

function wholeNumber(min: number): z.ZodType<number, string> {
  const error = `a whole number from ${min}`;
  return z
    .string()
    .regex(/^\d{1,15}$/, error)
    .transform(Number)
    .refine((number) => number >= min, error);
}

/** A larger limit is cut down, not refused. */
export function limitUpTo(max: number): z.ZodType<number, string> {
  return wholeNumber(1).transform((limit) => Math.min(limit, max));
}

export const flag = z.enum(["true", "false"], "true or false").transform((text) => text === "true");
export const day = z.iso.date("a date as YYYY-MM-DD");
export const paging = { limit: limitUpTo(500).default(20), offset: wholeNumber(0).default(0) };
export const optionalPaging = { ...paging, limit: limitUpTo(500).optional() };
/** What every endpoint for pages takes. */
export const common = { lang: z.string().optional(), published: flag.optional() };

/** Throws a Refusal that names the parameter. An empty parameter counts as absent, as an empty form field should. */
export function readParameters<Schema extends z.ZodObject>(schema: Schema, search: string): z.output<Schema> {
  const parameters = new URLSearchParams(search);
  const given = Object.keys(schema.shape).flatMap((name) => {
    const values = parameters.getAll(name);
    if (values.length > 1) throw badParameter(name, "given once");
    return values[0] ? [[name, values[0]]] : [];
  });
  const result = schema.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw badParameter(String(issue?.path[0]), issue?.message ?? "valid");
}

/** The public view in the language that is asked for. There is no other view to be had without a credential. */
export function viewFor(
  site: Site,
  { lang, published }: { lang?: string | undefined; published?: boolean | undefined },
): PublicView {
  if (published === false) throw new Refusal(401, 'The parameter "published=false" needs a credential');
  const { index } = site.content;
  const view = lang === undefined ? index.view : index.viewOf(lang);
  if (!view) throw badParameter("lang", `one of ${index.options.languages.supported.join(", ")}`);
  return view;
}

/** Reads `taxonomy.tag=a` and `taxonomy[tag][]=a`, both repeatable. */
export function readTerms(search: string): Record<string, string[]> {
  const terms = new Map<string, string[]>();
  for (const [name, value] of new URLSearchParams(search)) {
    if (!/^taxonomy\b/.test(name) || value === "") continue;
    const [, dotted, bracketed] = /^taxonomy(?:\.(.+)|\[([^\]]+)\](?:\[\d*\])?)$/.exec(name) ?? [];
    const taxonomy = (dotted ?? bracketed)?.toLowerCase();
    if (!taxonomy) throw badParameter(name, "written as taxonomy.NAME or taxonomy[NAME][]");
    terms.set(taxonomy, [...(terms.get(taxonomy) ?? []), value]);
  }
  return Object.fromEntries(terms);
}

export function termFilterOf(terms: Record<string, string[]>): TermFilter {
  return Object.entries(terms).map(([taxonomy, names]) => ({ taxonomy, keys: names.map(termKey) }));
}
