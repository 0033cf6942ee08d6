import { fenced, inProse } from "./imported-site.ts";

export interface JekyllContext {
  /** The route or address of a post's name or a file's path. */
  routeOf(reference: string): string | undefined;
  note(message: string): void;
}

const RAW = /\{%-?\s*raw\s*-?%\}\n?([\s\S]*?)\{%-?\s*endraw\s*-?%\}/g;

/** The Liquid that has a meaning without the theme, as Markdown. Jekyll runs it inside code too, but not inside `raw`. */
export function jekyllBody(body: string, { routeOf, note }: JekyllContext): string {
  const shielded: string[] = [];
  const converted = body
    .replace(RAW, (_, text: string) => `\ue000${shielded.push(text) - 1}\ue000`)
    .replace(/\{%-?\s*comment\s*-?%\}[\s\S]*?\{%-?\s*endcomment\s*-?%\}/g, "")
    .replace(/\{%-?\s*highlight\s+([\w+#-]+)[^%]*%\}([\s\S]*?)\{%-?\s*endhighlight\s*-?%\}/g, (_, language, code) =>
      fenced(code, language),
    )
    .replace(/\{\{\s*site\.(?:base)?url\s*\}\}/g, "")
    .replace(
      /\{\{\s*(["'])(.*?)\1\s*\|\s*(?:relative_url|absolute_url|prepend:\s*site\.baseurl)\s*\}\}/g,
      (_, _quote, url: string) => url.replace(/^\/?/, "/"),
    )
    .replace(/\{%-?\s*(?:post_url|link)\s+(.+?)\s*-?%\}/g, (whole, reference) => routeOf(reference) ?? whole);
  for (const [tag] of converted.matchAll(/\{%-?\s*(?!end)\w+|\{\{\s*[\w.]+/g))
    note(`The Liquid "${tag}" stays as text.`);
  const withoutAttributes = inProse(converted, (text) =>
    text.replace(/^(?:[*-] .*\n)?\{:toc\}\n?|^\{:[^}\n]*\}\n|\{:[^}\n]*\}/gm, () => {
      note("Its kramdown attributes, such as {: .class}, are left out.");
      return "";
    }),
  );
  return withoutAttributes.replace(/\ue000(\d+)\ue000/g, (_, at) => shielded[at] ?? "");
}
