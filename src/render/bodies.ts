import { hash } from "node:crypto";
import path from "node:path";
import type { Plugin } from "esbuild";
import { LRUCache } from "lru-cache";
import type { MarkedExtension } from "marked";
import { type FunctionComponent, h, type VNode } from "preact";
import { type Bundler, FROM_MEMORY, type Script } from "../bundler/bundler.ts";
import { blame } from "../bundler/stack-map.ts";
import { excerptOf, type Page } from "../content/page.ts";
import { bodyLineOf, bodyOf } from "../content/page-source.ts";
import { splitSummary } from "../content/plain-text.ts";
import { realPath } from "../storage/paths.ts";
import { fault, messageOf, ProblemError } from "../storage/problem.ts";
import { type Body, finishHtml, type LinkContext } from "./finish-html.ts";
import { HtmlEdits } from "./html-edits.ts";
import { escapeHtml } from "./html-text.ts";
import { markdownToHtml } from "./markdown.ts";
import { mdxPlugin, missingComponent } from "./mdx.ts";
import { addHeadingIds, type TocEntry } from "./outline.ts";
import { awaitingResult, renderElement } from "./render-element.ts";

export interface BodyOptions extends LinkContext {
  bundler: Bundler;
  /** The theme's `mdx-components.ts`. */
  components: Script | undefined;
  /** Those of the plugins. */
  markdown: MarkedExtension[];
  trustsHtml: boolean;
}

/** What the code of an MDX or TSX page runs with. */
export interface CodeContext {
  props(): object;
  /** Puts the page's element inside whatever its components need around them. */
  wrap(element: VNode<object>): VNode<object>;
}

const MAX_SCRIPTS = 500;

/** Renders the bodies of pages, on demand. Every method throws a ProblemError that names the file at fault. */
export class Bodies {
  readonly #options: BodyOptions;
  readonly #scripts = new LRUCache<string, Promise<Script[]>>({ max: MAX_SCRIPTS });

  constructor(options: BodyOptions) {
    this.#options = options;
  }

  body(page: Page, code: CodeContext): Promise<Body> {
    return this.#render(page, textOf(page), code);
  }

  /** HTML: the `summary`, else what stands before the marker, else the excerpt. */
  async summary(page: Page, code: CodeContext): Promise<string> {
    const { frontmatter, format } = page.source;
    if (frontmatter.summary) return (await this.#finish(this.#markdown(page, frontmatter.summary), page)).html;
    const parts = format === "tsx" ? undefined : splitSummary(bodyOf(page.source));
    if (!parts) return `<p>${escapeHtml(excerptOf(page))}</p>`;
    // Links by reference are defined at the end of the page.
    // In MDX a line that only looks like one could be an expression, which nobody has vetted.
    const definitions = (format === "md" ? parts[1] : "").match(/^ {0,3}\[[^\]\n]+\]:[ \t].*$/gm) ?? [];
    return (await this.#render(page, [parts[0], ...definitions].join("\n\n"), code)).html;
  }

  /** The table of contents without running any code, so headings that components make are missing. */
  outline(page: Page): TocEntry[] {
    return page.source.format === "tsx" ? [] : addHeadingIds(new HtmlEdits(this.#markdown(page, textOf(page))));
  }

  async #render(page: Page, text: string, code: CodeContext): Promise<Body> {
    return this.#finish(
      page.source.format === "md" ? this.#markdown(page, text) : await this.#run(page, text, code),
      page,
    );
  }

  #finish(html: string, page: Page): Promise<Body> {
    return finishHtml(html, page, this.#options, page.source.format === "tsx" || this.#isTrusted(page));
  }

  #markdown(page: Page, text: string): string {
    try {
      return markdownToHtml(text, this.#isTrusted(page), this.#options.markdown);
    } catch (error) {
      const [reason] = messageOf(error).split("\n");
      const found = fault(
        "render",
        bodyLineOf(page.source),
        `The Markdown cannot be rendered: ${reason}.`,
        "Look for very deep nesting.",
      );
      throw new ProblemError([{ ...found, file: this.#nameOf(page) }]);
    }
  }

  async #run(page: Page, text: string, code: CodeContext): Promise<string> {
    const { components } = this.#options;
    const key = hash("sha1", [page.source.file, bodyLineOf(page.source), this.#isTrusted(page), text].join("\n"));
    const building = this.#scripts.get(key) ?? this.#build(page, text);
    this.#scripts.set(key, building);
    const [script] = await building;
    // A missing import may turn up without the page changing.
    if (script?.problems.length) this.#scripts.delete(key);
    try {
      const component = (await script?.load())?.default;
      if (typeof component !== "function") throw new Error("The page has no component as its default export");
      const extra = page.source.format === "mdx" ? { components: (await components?.load())?.default } : {};
      return await renderElement(
        code.wrap(h(awaitingResult(component as FunctionComponent<object>), { ...code.props(), ...extra })),
      );
    } catch (error) {
      throw (
        missingComponent(error, page.source, this.#nameOf(page)) ??
        blame(error, [script, components], this.#nameOf(page))
      );
    }
  }

  /** The text comes from the index, not the disk, where the page may by now be a draft. */
  #build(page: Page, text: string): Promise<Script[]> {
    const written = path.join(this.#options.content.index.options.dir, page.source.file);
    const file = realPath(written) ?? written;
    const padded = "\n".repeat(bodyLineOf(page.source) - 1) + text;
    const plugins = [
      entryPlugin(file, page.source.format === "tsx" ? text : undefined),
      mdxPlugin({ file, text: padded }, this.#isTrusted(page)),
    ];
    return this.#options.bundler.build([file], plugins);
  }

  #isTrusted(page: Page): boolean {
    return page.source.frontmatter.trusted_html ?? this.#options.trustsHtml;
  }

  #nameOf(page: Page): string {
    return this.#options.content.index.fileOf(page.source);
  }
}

/** The body without its summary marker, on the same lines. */
function textOf({ source }: Page): string {
  const body = bodyOf(source);
  return source.format === "tsx" ? body : (splitSummary(body)?.join("") ?? body);
}

function entryPlugin(file: string, tsx: string | undefined): Plugin {
  return {
    name: "page",
    setup(build) {
      build.onResolve({ filter: /./ }, ({ path: wanted }) =>
        wanted === file ? { path: file, pluginData: FROM_MEMORY } : undefined,
      );
      build.onLoad({ filter: /./ }, ({ path: wanted }) =>
        wanted === file && tsx !== undefined ? { contents: tsx, loader: "tsx" } : undefined,
      );
    },
  };
}
