import { splitLink } from "../../content/links.ts";
import { mapLinks } from "../../editing/map-links.ts";
import { isProcessable } from "../../media/image-options.ts";
import { expandShortcodes, NOTICE_KINDS } from "../../render/grav-syntax.ts";
import { LIMITS } from "../../storage/limits.ts";
import { inProse } from "./imported-site.ts";

export type Presets = Record<string, { width?: number; height?: number }>;

/** Grav's ways to scale, as Dune's `fit`. */
const FITS: Record<string, string> = { resize: "inside", cropresize: "inside", cropzoom: "cover", forceresize: "fill" };
const NOTICE_COLOURS: Record<string, string> = { note: "NOTE", tip: "TIP", warning: "WARNING", info: "IMPORTANT" };

const alert = (kind: string, text: string): string =>
  `> [!${kind.toUpperCase()}]\n${text.trim().replace(/^/gm, "> ").replace(/ $/gm, "")}\n`;

/** Grav's notices and shortcodes as the Markdown that GitHub and other systems show. */
export function withoutGravSyntax(body: string): string {
  return inProse(expandShortcodes(body), (text) =>
    text
      .replace(
        /^(!{1,4}) +\S.*(?:\n\1(?: .*)?$)*\n?/gm,
        (block, marks: string) => `${alert(NOTICE_KINDS[marks.length - 1] ?? "", block.replace(/^!+ ?/gm, ""))}\n`,
      )
      .replace(/^\[notice(?:=["']?(\w+)["']?)?\]([\s\S]*?)\[\/notice\]$/gm, (_, kind = "info", inner) =>
        alert(NOTICE_COLOURS[kind] ?? "NOTE", inner),
      ),
  );
}

/** Turns the actions in a page's image links into Dune's query. Each size that is asked for becomes a preset. */
export function withDuneImages(text: string, presets: Presets, note: (message: string) => void): string {
  return mapLinks(text, "md", (href) => {
    const { path, query, fragment } = splitLink(href);
    if (query === "" || !isProcessable(path) || /^(https?:)?\/\//.test(path)) return href;
    const parts = [...new URLSearchParams(query.replaceAll("&amp;", "&"))].flatMap(([action, value]) => {
      const [width, height] = value
        .split(",")
        .map((side) => (Number(side) >= 1 && Number(side) <= LIMITS.imageSide ? Math.round(Number(side)) : undefined));
      const fit =
        action === "width" ? "inside" : Object.hasOwn(FITS, action.toLowerCase()) && FITS[action.toLowerCase()];
      if (fit && (width || height)) {
        const name = `${width ?? ""}x${height ?? ""}`;
        presets[name] = { ...(width && { width }), ...(height && { height }) };
        return [`preset=${name}`, ...(width && height && fit !== "cover" ? [`fit=${fit}`] : [])];
      }
      if (action === "quality" || (action === "format" && /^(jpe?g|png|webp|avif)$/.test(value)))
        return [`${action}=${value}`];
      note(`The image action "${action}" is left out.`);
      return [];
    });
    return path + (parts.length > 0 ? `?${parts.join("&")}` : "") + fragment;
  });
}
