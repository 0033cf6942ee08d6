import { escapeHtml } from "../../render/html-text.ts";
import { fenced, image } from "./imported-site.ts";

export interface HugoContext {
  /** The route of the page that a `ref` names. */
  routeOf(reference: string): string | undefined;
  note(message: string): void;
}

const SHORTCODE = /\{\{[<%]\s*(\/?[\w./-]+)((?:"[^"]*"|`[^`]*`|[^"`}])*?)\/?[>%]\}\}/g;
const ARGUMENT = /(?:([\w-]+)=)?(?:"([^"]*)"|`([^`]*)`|(\S+))/g;

const player = (url: string): string =>
  `<iframe src="${escapeHtml(url)}" title="Video" width="640" height="360" allowfullscreen></iframe>`;

/** Hugo's own shortcodes as Markdown or HTML. Hugo runs them inside code too, unless they are written as comments. */
export function hugoBody(body: string, { routeOf, note }: HugoContext): string {
  const expand = (whole: string, name: string, written: string): string => {
    const given = new Map(
      [...written.matchAll(ARGUMENT)].map((match, at) => [
        match[1] ?? String(at),
        match.slice(2).find((each) => each !== undefined) ?? "",
      ]),
    );
    const first = (key: string): string => given.get(key) ?? given.get("0") ?? "";
    if (name === "figure") return image(first("src"), given.get("alt"), given.get("caption") ?? given.get("title"));
    if (name === "youtube") return player(`https://www.youtube-nocookie.com/embed/${first("id")}`);
    if (name === "vimeo") return player(`https://player.vimeo.com/video/${first("id")}`);
    if (name === "gist") return `<https://gist.github.com/${given.get("0")}/${given.get("1")}>`;
    if (name === "ref" || name === "relref") {
      const [, reference = "", fragment = ""] = /^([^#]*)(#.*)?$/.exec(first("path")) ?? [];
      const route = reference === "" ? "" : routeOf(reference);
      if (route === undefined) note(`There is no page for the reference "${reference}".`);
      return (route ?? reference) + fragment;
    }
    note(`The shortcode "${name.replace(/^\//, "")}" stays as text.`);
    return whole;
  };
  return body
    .replace(
      /\{\{[<%]\s*highlight\s+"?([\w+#-]*)[^}]*\}\}([\s\S]*?)\{\{[<%]\s*\/\s*highlight\s*[>%]\}\}/g,
      (_, language, code) => fenced(code, language),
    )
    .replace(SHORTCODE, expand)
    .replace(/\{\{([<%])\/\*([\s\S]*?)\*\/([>%])\}\}/g, "{{$1$2$3}}");
}
