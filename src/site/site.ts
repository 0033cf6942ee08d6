import path from "node:path";
import { basePathOf, type Config } from "../config/schema.ts";
import type { ContentReader } from "../content/content.ts";
import type { MediaEntry } from "../content/folder.ts";
import { Links, MEDIA_PREFIX } from "../content/links.ts";
import type { Page } from "../content/page.ts";
import { PublicMedia } from "../content/public-media.ts";
import type { PublicView } from "../content/public-view.ts";
import { decodeSegment, segmentsOf } from "../content/routes.ts";
import type { Vocabulary } from "../content/vocabulary.ts";
import type { FlexStore } from "../flex/flex-store.ts";
import { MediaLibrary } from "../media/media-library.ts";
import { Bodies } from "../render/bodies.ts";
import type { Search } from "../search/search.ts";
import type { Problem } from "../storage/problem.ts";
import type { ThemeServices } from "../themes/render-scope.ts";
import type { Theme } from "../themes/theme.ts";
import type { FeedLink, TemplateProps } from "../themes/types.ts";
import { feedLinks } from "./feed-routes.ts";
import { resolveMenus } from "./menus.ts";
import { Router } from "./router.ts";
import type { Setup } from "./setup.ts";

export interface SiteParts {
  setup: Setup;
  content: ContentReader;
  search: Search;
  flex: FlexStore;
  /** Stands in for `site.url` where that is not set. */
  origin: string;
}

/** One setup wired to the site's pages and records. A request works with one of these from start to end. */
export class Site implements ThemeServices {
  readonly setup: Setup;
  readonly config: Config;
  /** With the base path, and without a trailing slash. */
  readonly url: string;
  readonly basePath: string;
  readonly siteProps: ThemeServices["siteProps"];
  readonly content: ContentReader;
  readonly search: Search;
  readonly flex: FlexStore;
  readonly theme: Theme;
  readonly vocabulary: Vocabulary;
  readonly media: MediaLibrary;
  readonly bodies: Bodies;
  readonly router: Router;
  /** Files on disk by route. */
  readonly staticFiles: ReadonlyMap<string, string>;

  readonly #parts: SiteParts;

  constructor(parts: SiteParts) {
    const { setup, content, search, flex, origin } = parts;
    this.#parts = parts;
    const { config, shown, theme, bundler } = setup;
    this.setup = setup;
    this.config = config;
    this.url = (config.site.url ?? origin).replace(/\/+$/, "");
    this.basePath = basePathOf(config);
    this.siteProps = { config: shown, site: { ...shown.site, url: this.url, basePath: this.basePath } };
    this.content = content;
    this.search = search;
    this.flex = flex;
    this.theme = theme;
    this.vocabulary = setup.vocabulary;
    this.media = new MediaLibrary(content, config.system.images, this.basePath);
    this.bodies = new Bodies({
      content,
      media: this.media,
      generatedIn: (language, path) => this.generatedIn(language, path),
      bundler,
      components: theme.mdxComponents,
      markdown: setup.extensions.markdown,
      trustsHtml: config.site.trusted_html,
    });
    this.staticFiles = theme.staticFiles();
    const searchTitle = ({ language }: PublicView): string =>
      theme.language(language).strings.get("search.title") ?? "Search";
    this.router = new Router({ config, content, flex, vocabulary: this.vocabulary, searchTitle });
  }

  /** The same site with some private files in sight, for a preview. */
  showing(isShown: (entry: MediaEntry) => boolean): Site {
    const { index } = this.content;
    const media = new PublicMedia(index, isShown);
    return new Site({
      ...this.#parts,
      content: {
        index,
        media,
        links: new Links(index, media),
        backlinksTo: (page) => this.content.backlinksTo(page),
        modifiedAt: (file) => this.content.modifiedAt(file),
        mediaBytes: () => this.content.mediaBytes(),
      },
    });
  }

  /** The same pages under another setup, for a preview. */
  withSetup(setup: Setup): Site {
    return new Site({ ...this.#parts, setup });
  }

  get forms(): Setup["forms"] {
    return this.setup.forms;
  }

  get imageCacheDir(): string {
    return path.resolve(this.setup.root, this.config.system.images.cache_dir);
  }

  /** The faults that are known without rendering anything. */
  get problems(): Problem[] {
    return [...this.setup.problems, ...this.content.index.problems, ...this.flex.problems];
  }

  /** Whether anything is served at a path of this site. */
  serves(url: string): boolean {
    const route = url.replace(/[?#].*/s, "");
    return (
      route.startsWith("/api/") ||
      this.staticFiles.has(decodeSegment(route)) ||
      this.router.resolve(route) !== undefined
    );
  }

  generatedIn(language: string, path: string): string | undefined {
    const prefix = this.content.index.viewOf(language)?.prefix;
    if (!prefix || !/^\/[^/\\]/.test(path)) return undefined;
    const isThere = this.router.resolve(prefix + path) && this.router.redirects.targetOf(prefix + path) === undefined;
    return isThere ? prefix + path : undefined;
  }

  menusIn(view: PublicView): TemplateProps["menus"] {
    return resolveMenus(this.setup.menus, view, (url) => this.serves(url) || this.mediaAt(url) !== undefined);
  }

  feedsOf(view: PublicView, page: Page): FeedLink[] {
    return this.config.site.feed.enabled ? feedLinks(view, page, this.config.site.title) : [];
  }

  /** The public file that a `/content-media/` path names. */
  mediaAt(url: string): MediaEntry | undefined {
    const [first, ...segments] = segmentsOf(url.replace(/[?#].*/s, ""));
    return `/${first}` === MEDIA_PREFIX ? this.content.media.find(segments) : undefined;
  }
}
