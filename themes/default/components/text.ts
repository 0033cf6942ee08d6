import type { Page } from "dune/types";

/** Fills the `{name}` gaps of a locale string. */
export function fill(text: string, values: Record<string, string | number>): string {
  return text.replace(/\{(\w+)\}/g, (gap, name) => String(values[name] ?? gap));
}

export function textOf(value: unknown): string | undefined {
  return typeof value === "string" && value !== "" ? value : undefined;
}

/** An address from frontmatter or a record, if it is one that is safe to link. */
export function linkOf(value: unknown): string | undefined {
  return typeof value === "string" && /^(https?:\/\/|mailto:|\/|#)/i.test(value) ? value : undefined;
}

export function routeBelow(route: string, name: string): string {
  return `${route === "/" ? "" : route}/${name}`;
}

/** Marks a text that stands in for a missing translation, so that it is laid out and spoken as what it is. */
export function languageOf({ language, textLanguage }: Page): { lang?: string; dir?: "auto" } {
  return language === textLanguage ? {} : { lang: textLanguage, dir: "auto" };
}
