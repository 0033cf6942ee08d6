import path from "node:path";
import type { MenuEntry } from "../../config/menus.ts";
import { parseName, titleOfName } from "../../content/file-names.ts";
import type { PageParts } from "../../editing/page-text.ts";
import { joinPath, splitPath } from "../../storage/paths.ts";
import { asBoolean, asList, asNumber, asText, asTexts, type Data, isData } from "../../storage/values.ts";
import { htmlToMarkdown } from "./html-to-markdown.ts";
import { hugoBody } from "./hugo-body.ts";
import { cascadedDrafts, ignoredFiles } from "./hugo-withheld.ts";
import { type ImportedSite, LISTING, routeOf } from "./imported-site.ts";
import { dateOf, dateTokens, fillPattern } from "./old-address.ts";
import { badSource, mapAt, type SourceFolder, valueAt } from "./source-folder.ts";

interface HugoPage extends PageParts {
  file: string;
  dir: string;
  /** Undefined for the default language. */
  language: string | undefined;
  isSection: boolean;
  /** Inside a leaf bundle, where it is no page. */
  isResource: boolean;
}

const spellings = (name: string): string[] => ["toml", "yaml", "yml", "json"].map((type) => `${name}.${type}`);
const DATE_TOKENS = { year: "yyyy", month: "MM", monthname: "LLLL", day: "dd", weekdayname: "cccc", yearday: "o" };

export function fromHugo(source: SourceFolder, site: ImportedSite): void {
  const main = source.settings(
    ...["hugo", "config", "config/_default/hugo", "config/_default/config"].flatMap(spellings),
  );
  if (!main) throw badSource("is no Hugo site: it has no hugo.toml or config.toml");
  const parts = ["menus", "menu", "params", "languages", "permalinks", "taxonomies", "cascade"].flatMap((name) => {
    const values = source.settings(...spellings(`config/_default/${name}`));
    return values ? [[name, values]] : [];
  });
  new HugoImport(source, { ...main, ...Object.fromEntries(parts) }, site).run();
}

class HugoImport {
  readonly #source: SourceFolder;
  readonly #config: Data;
  readonly #site: ImportedSite;
  readonly #main: string;
  readonly #languages: string[];
  /** The plural by the singular. */
  readonly #taxonomies: Array<[string, string]>;
  readonly #isCascadedDraft: (path: string) => boolean;
  readonly #menu: Array<MenuEntry & { weight: number }> = [];

  constructor(source: SourceFolder, config: Data, site: ImportedSite) {
    this.#source = source;
    this.#config = config;
    this.#site = site;
    this.#isCascadedDraft = cascadedDrafts(config);
    this.#main = this.#text("defaultContentLanguage") ?? "en";
    this.#languages = [...new Set([this.#main, ...Object.keys(mapAt(config, "languages"))])];
    const taxonomies = valueAt(config, "taxonomies") ?? { category: "categories", tag: "tags" };
    this.#taxonomies = Object.entries(taxonomies).map(([name, plural]) => [name.toLowerCase(), String(plural)]);
  }

  run(): void {
    const site = this.#site;
    const pages = this.#readContent();
    const routes = new Map<string, string>();
    for (const { file, dir, frontmatter, language } of pages.filter((page) => page.language === undefined))
      for (const key of [file, dir, path.basename(dir)].map(referenceKey))
        routes.set(key, routes.get(key) ?? (routeOf(dir, asText(frontmatter.slug), language) || "/"));
    const hasPosts = new Set(
      pages.filter((page) => !page.isSection && page.frontmatter.date).map(({ dir }) => splitPath(dir)[0]),
    );
    for (const page of pages) this.#addPage(page, hasPosts, routes);
    // Hugo gives each folder at the top a list, with or without a file for it.
    for (const dir of new Set(pages.flatMap((page) => /^([^/]+)\//.exec(page.dir)?.[1] ?? [])))
      if (!site.hasPage(withoutModules(dir)))
        site.addPage({
          from: dir,
          dir: withoutModules(dir),
          frontmatter: { title: titleOfName(parseName(dir)), ...LISTING },
          body: "",
        });
    for (const dir of hasPosts)
      if (site.hasPage(dir)) site.redirects[`/${dir}/index.xml`.replace("//", "/")] = `${routeOf(dir)}/feed.xml`;

    const statics = this.#source.below("static");
    for (const file of statics.files) site.addStatic(`static/${file}`, file, statics.pathOf(file));
    for (const folder of ["layouts", "themes", "assets", "data", "i18n"])
      if (this.#source.below(folder).files.length > 0)
        site.note(`${folder}/`, "It is left out: a Dune theme takes its place.");
    this.#addConfig();
  }

  #text(keys: string): string | undefined {
    return asText(valueAt(this.#config, keys));
  }

  #readContent(): HugoPage[] {
    const folders = new Map([[this.#text("contentDir") ?? "content", this.#main]]);
    const own = this.#languages.flatMap((language): Array<[string, string]> => {
      const folder = this.#text(`languages.${language}.contentDir`);
      return folder ? [[folder, language]] : [];
    });
    const isIgnored = ignoredFiles(this.#config);
    return [...(own.length > 0 ? own : folders)].flatMap(([folder, standard]) => {
      const content = this.#source.below(folder);
      const bundles = new Set(
        content.files.flatMap((file) => /^(.+)\/index(?:\.[\w-]+)?\.(?:md|markdown|html)$/.exec(file)?.[1] ?? []),
      );
      return content.files.flatMap((file): HugoPage[] => {
        if (isIgnored(`${folder}/${file}`)) {
          this.#site.note(file, "It is left out, since ignoreFiles names it.");
          return [];
        }
        const [, above = "", name, type] =
          /^(?:(.*)\/)?([^/]+)\.(md|markdown|html|adoc|org|rst|pandoc)$/i.exec(file) ?? [];
        if (name === undefined) this.#site.addMedia(`${folder}/${file}`, withoutModules(file), content.pathOf(file));
        if (name === undefined) return [];
        const note = (message: string): void => this.#site.note(file, message);
        const suffix = this.#languages.find((language) => name.endsWith(`.${language}`));
        const [stem, language] = [suffix ? name.slice(0, -suffix.length - 1) : name, suffix ?? standard];
        const { frontmatter, body } = content.page(file, note);
        if (!/^(md|markdown|html)$/i.test(type ?? "")) note(`Its text is ${type}, which is kept as it is.`);
        const isOwn = stem === "index" || stem === "_index";
        const isResource =
          !isOwn && above.split("/").some((_, at, names) => bundles.has(names.slice(0, at + 1).join("/")));
        const place = {
          file,
          dir: isOwn ? above : joinPath(above, stem),
          language: language === this.#main ? undefined : language,
        };
        return [
          {
            ...place,
            frontmatter,
            body: type === "html" ? htmlToMarkdown(body, note) : body,
            isSection: stem === "_index",
            isResource,
          },
        ];
      });
    });
  }

  #addPage(page: HugoPage, hasPosts: Set<string>, routes: Map<string, string>): void {
    const { file, dir, language, frontmatter: written } = page;
    const note = (message: string): void => this.#site.note(file, message);
    const at = (keys: string): unknown => valueAt(written, keys) ?? valueAt(written, `params.${keys}`);
    const isOn = (keys: string): boolean => asBoolean(at(keys)) === true;
    const build = (key: string): string => String(at(`build.${key}`) ?? at(`_build.${key}`));
    const isNoPage = page.isResource || isOn("headless") || /^(never|link|false)$/.test(build("render"));
    if (isNoPage) note("Hugo made no page of it, so it is a draft.");
    if (at("cascade")) note("Of its cascade, only draft is followed.");
    const isCascaded = asBoolean(at("draft")) !== false && [dir, file].some(this.#isCascadedDraft);
    if (isCascaded) note("The config's cascade hides it, so it is a draft.");
    const isDraft =
      isNoPage ||
      isCascaded ||
      isOn("draft") ||
      written.published === false ||
      asList(at("cascade")).some((each) => asBoolean(valueAt(each, "draft")));
    if (isDraft && page.isSection) note("As a draft, it hides the pages below it too.");

    const launch =
      at("publishDate") ??
      at("publish_date") ??
      at("pubdate") ??
      (typeof written.published === "string" ? written.published : undefined);
    const date = at("date") ?? launch ?? /(?:^|\/)(\d{4}-\d\d-\d\d)[^/]*$/.exec(dir)?.[1];
    const used = [
      "url",
      "draft",
      "published",
      "pubdate",
      "publish_date",
      "headless",
      "cascade",
      "build",
      "_build",
      "menu",
      "menus",
      "linktitle",
      "unpublishdate",
      "aliases",
    ];
    const isLeft = (key: string): boolean =>
      ![...used, ...this.#taxonomies.map(([, plural]) => plural)].includes(key.toLowerCase());
    const frontmatter: Data = {
      ...this.#site.withoutFalseFriends(
        file,
        Object.fromEntries(Object.entries(written).filter(([key]) => isLeft(key))),
      ),
      ...(page.isSection
        ? hasPosts.has(dir) && dir !== "" && LISTING
        : date !== undefined && dir.includes("/") && { template: "post" }),
      date,
      nav_title: at("linkTitle"),
      image: [at("image"), at("featured_image"), at("cover.image"), asList(at("images"))[0]].find(
        (each) => typeof each === "string",
      ),
      taxonomy: Object.fromEntries(this.#taxonomies.map(([name, plural]) => [name, asList(at(plural)).map(String)])),
      published: isDraft ? false : null,
      // Hugo holds back a page whose date is still to come.
      publish_date: launch ?? ((dateOf(date)?.toMillis() ?? 0) > Date.now() ? date : null),
      unpublish_date: written.unpublish_date ?? at("unpublishdate"),
      unlisted: /^(never|local|false)$/.test(build("list")) || null,
    };
    const old = this.#oldUrl(page, date);
    if (old === undefined) note("Its old address cannot be worked out, so there is no redirect from it.");
    const aliases = asTexts(at("aliases")).map((alias) => path.posix.resolve("/", old ?? dir, "..", alias));
    const find = (reference: string): string | undefined =>
      [path.posix.join(splitPath(file)[0], reference), reference]
        .map((each) => routes.get(referenceKey(each)))
        .find(Boolean);
    const body = hugoBody(page.body, { routeOf: find, note });
    // Only newer versions of Hugo keep a plus.
    const oldUrls = [old ?? "", old?.replaceAll("+", "") ?? "", ...aliases];
    this.#site.addPage({ from: file, dir: withoutModules(dir), language, frontmatter, body, oldUrls });

    const menus = at("menus") ?? at("menu");
    if (!language && (asTexts(menus).includes("main") || (isData(menus) && "main" in menus)))
      this.#menu.push({
        url: routeOf(dir, asText(written.slug)) || "/",
        weight: asNumber(valueAt(menus, "main.weight") ?? at("weight")) ?? Infinity,
      });
  }

  #oldUrl({ dir, language, frontmatter, isSection }: HugoPage, date: unknown): string | undefined {
    const [stated, slug, title = ""] = ["url", "slug", "title"].map((key) => asText(valueAt(frontmatter, key)));
    if (stated) return stated;
    const [[above, name], section = ""] = [splitPath(dir), dir.split("/")[0]];
    const pattern =
      isSection || above === ""
        ? undefined
        : (this.#text(`permalinks.page.${section}`) ?? this.#text(`permalinks.${section}`));
    const fromTitle = title
      .replace(/[^\p{L}\p{N}\p{M}\s._~+#@/-]/gu, "")
      .trim()
      .replace(/[\s-]+/g, "-");
    const names = {
      section,
      sections: above,
      title: fromTitle,
      slug: slug ?? fromTitle,
      filename: name,
      contentbasename: name,
    };
    const tokens = {
      ...dateTokens(dateOf(date), DATE_TOKENS),
      ...names,
      slugorfilename: slug ?? name,
      slugorcontentbasename: slug ?? name,
    };
    const own = pattern ? fillPattern(pattern, tokens) : `/${isSection ? dir : joinPath(above, slug ?? name)}`;
    const isPrefixed = language !== undefined || this.#text("defaultContentLanguageInSubdir") === "true";
    const ending = this.#text("uglyURLs") === "true" && !isSection ? ".html" : "";
    return own && `${isPrefixed ? `/${language ?? this.#main}` : ""}/${own.replace(/\/$/, "")}${ending}`;
  }

  #addConfig(): void {
    const site = this.#site;
    const url = this.#text("baseURL");
    Object.assign(site.site, {
      title: this.#text("title") ?? this.#text(`languages.${this.#main}.title`),
      description: this.#text("params.description"),
      url: url && /^https?:\/\/./.test(url) ? url.replace(/\/$/, "") : undefined,
      taxonomies: this.#taxonomies.map(([name]) => name),
    });
    const isMultilingual = this.#languages.length > 1 || this.#main !== "en";
    Object.assign(site.system, {
      timezone: this.#text("timeZone"),
      languages: isMultilingual ? { supported: this.#languages, default: this.#main } : null,
    });
    for (const [name, plural] of this.#taxonomies)
      if (!/^(tags|categories)$/.test(plural) && plural !== name) site.redirects[`/${plural}/*`] = `/${name}/*`;
    site.redirects["/index.xml"] = "/feed.xml";

    for (const entry of asList(valueAt(this.#config, "menus.main") ?? valueAt(this.#config, "menu.main"))) {
      const [title, url, weight] = [
        valueAt(entry, "name"),
        valueAt(entry, "url") ?? valueAt(entry, "pageRef"),
        valueAt(entry, "weight"),
      ];
      if (title || url)
        this.#menu.push({ title: asText(title), url: asText(url), weight: asNumber(weight) ?? Infinity });
    }
    const entries = this.#menu
      .sort((a, b) => a.weight - b.weight || 0)
      .map(({ title, url }) => ({ ...(title && { title }), ...(url && { url }) }));
    if (entries.length > 0) site.menus.main = entries;
  }
}

/** In Dune a leading underscore makes a module, which has no address. */
const withoutModules = (file: string): string => file.replace(/(^|\/)_+(?=[^/])/g, "$1");

const referenceKey = (reference: string): string =>
  reference
    .toLowerCase()
    .replace(/\.(md|markdown|html)$/, "")
    .replace(/(^|\/)_?index$/, "")
    .replace(/^\/|\/$/g, "");
