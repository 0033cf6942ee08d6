import type { PageParts } from "../../editing/page-text.ts";
import { joinPath, splitPath } from "../../storage/paths.ts";
import { asBoolean, asList, asText, asTexts, type Data, own } from "../../storage/values.ts";
import { htmlToMarkdown } from "./html-to-markdown.ts";
import { type ImportedSite, LISTING, routeOf } from "./imported-site.ts";
import { jekyllBody } from "./jekyll-body.ts";
import { dateOf, dateTokens, fillPattern } from "./old-address.ts";
import { badSource, mapAt, type SourceFolder, valueAt } from "./source-folder.ts";

interface JekyllPage extends PageParts {
  file: string;
  /** `posts`, `drafts`, `pages` or a collection's name. */
  type: string;
  dir: string;
  /** Without date and extension. */
  name: string;
  dateInName: string | undefined;
}

const STYLES: Record<string, string> = {
  date: "/:categories/:year/:month/:day/:title:output_ext",
  pretty: "/:categories/:year/:month/:day/:title/",
  ordinal: "/:categories/:year/:y_day/:title:output_ext",
  none: "/:categories/:title:output_ext",
};
const DATE_TOKENS = {
  year: "yyyy",
  short_year: "yy",
  month: "MM",
  i_month: "M",
  day: "dd",
  i_day: "d",
  y_day: "ooo",
  short_month: "LLL",
  long_month: "LLLL",
  hour: "HH",
  minute: "mm",
  second: "ss",
};
const PAGE = /\.(md|markdown|html)$/i;
const NEVER_SERVED = /(^|\/)[_.#]|^(Gemfile(\.lock)?|vendor\/.*|CNAME)$|\.gemspec$/;

const words = (value: unknown): string[] =>
  (Array.isArray(value) ? value.map(String) : (asText(value) ?? "").split(/\s+/)).filter(Boolean);

export function fromJekyll(whole: SourceFolder, site: ImportedSite): void {
  const config = whole.settings("_config.yml", "_config.yaml", "_config.toml");
  if (!config) throw badSource("is no Jekyll site: it has no _config.yml");
  const source = whole.below(asText(config.source) ?? "");
  const excluded = asTexts(config.exclude).map(
    (each) =>
      new RegExp(
        `^${each
          .replace(/\/$/, "")
          .replace(/[^\w*/-]/g, "\\$&")
          .replaceAll("*", ".*")}(/|$)`,
      ),
  );
  const pages = withOwnFolders(
    source.files
      .filter((file) => !excluded.some((pattern) => pattern.test(file)))
      .flatMap((file) => readFile(source, file, config, site)),
  );
  const routes = new Map(
    pages.flatMap(({ file, dir }) =>
      [file, file.replace(/.*_posts\/|\.\w+$/g, "")].map((key) => [key, routeOf(dir) || "/"]),
    ),
  );
  const find = (reference: string): string | undefined =>
    routes.get(reference.replace(/^\//, "")) ??
    (source.has(reference.replace(/^\//, "")) ? reference.replace(/^\/?/, "/") : undefined);
  const hasPosts = pages.some(({ dir }) => dir.startsWith("blog/"));
  for (const page of pages) addPage(page, config, site, find, hasPosts);
  if (hasPosts && !site.hasPage("blog"))
    site.addPage({ from: "_posts", dir: "blog", frontmatter: { title: "Blog", ...LISTING }, body: "" });

  for (const folder of ["_layouts", "_includes", "_sass", "_data", "_plugins"])
    if (source.below(folder).files.length > 0) site.note(`${folder}/`, "It is left out: a Dune theme takes its place.");
  const url = /^https?:\/\/./.test(asText(config.url) ?? "")
    ? `${config.url}${asText(config.baseurl) ?? ""}`.replace(/\/$/, "")
    : undefined;
  Object.assign(site.site, { title: asText(config.title), description: asText(config.description)?.trim(), url });
  site.system.timezone = asText(config.timezone);
}

/** Posts of different days can have one name. What is public gets the first choice. */
function withOwnFolders(pages: JekyllPage[]): JekyllPage[] {
  const isDraft = ({ type, frontmatter }: JekyllPage): boolean =>
    type === "drafts" || asBoolean(frontmatter.published) === false;
  const taken = new Set<string>();
  return pages
    .toSorted((a, b) => Number(isDraft(a)) - Number(isDraft(b)))
    .map((page) => {
      let { dir } = page;
      for (let count = 2; taken.has(routeOf(dir)); count++) dir = `${page.dir || "home"}-${count}`;
      taken.add(routeOf(dir));
      return { ...page, dir };
    });
}

function isUnbuiltCollection(type: string, config: Data): boolean {
  return !/^(posts|drafts|pages)$/.test(type) && asBoolean(valueAt(config, `collections.${type}.output`)) !== true;
}

/** A file with frontmatter is a page, and one without is served as it is. */
function readFile(source: SourceFolder, file: string, config: Data, site: ImportedSite): JekyllPage[] {
  const [, folder, below = file] = /(?:^|\/)_(\w+)\/(.+)$/.exec(file) ?? [];
  const isPost = folder === "posts" || folder === "drafts";
  const collections = Array.isArray(config.collections)
    ? asTexts(config.collections)
    : Object.keys(mapAt(config, "collections"));
  const type = folder && (isPost || collections.includes(folder)) ? folder : "pages";
  const isIncluded = folder !== undefined && asTexts(config.include).includes(`_${folder}`);
  if (NEVER_SERVED.test(type !== "pages" || isIncluded ? below : file)) return [];

  const note = (message: string): void => site.note(file, message);
  const hasFrontmatter =
    /\.(md|markdown|html|xml|s?css|sass|js|json|txt)$/i.test(file) && source.text(file).startsWith("---");
  if (!PAGE.test(file) || !(hasFrontmatter || isPost)) {
    if (hasFrontmatter) note("It is a template, and is left out.");
    else if (isUnbuiltCollection(type, config)) note("Jekyll did not publish it, so it is left out.");
    else if (!isPost) site.addStatic(file, file.replace(/^_/, ""), source.pathOf(file));
    return [];
  }
  const [, dateInName, name = ""] =
    (isPost ? /(?:^|\/)(?:(\d{4}-\d\d?-\d\d?)-)?([^/]+)\.\w+$/ : /()([^/]+)\.\w+$/).exec(file) ?? [];
  const above = type === "pages" ? splitPath(below)[0] : joinPath(type, splitPath(below)[0]).replace(/\/$/, "");
  const { frontmatter, body } = source.page(file, note);
  const dir = isPost ? `blog/${asText(frontmatter.slug) ?? name}` : name === "index" ? above : joinPath(above, name);
  const defaults = asList(config.defaults).filter((each) => {
    const [path = "", scoped] = ["scope.path", "scope.type"].map((key) => asText(valueAt(each, key)));
    return file.startsWith(path) && (scoped ?? type) === type;
  });
  const values = Object.assign({}, ...defaults.map((each) => mapAt(each, "values")), frontmatter);
  return file === "404.html"
    ? []
    : [{ file, type, dir, name, dateInName: dateInName || undefined, frontmatter: values, body }];
}

function addPage(
  page: JekyllPage,
  config: Data,
  site: ImportedSite,
  find: (reference: string) => string | undefined,
  hasPosts: boolean,
): void {
  const { file, type, dir, frontmatter: written } = page;
  const note = (message: string): void => site.note(file, message);
  const {
    permalink: _permalink,
    redirect_from,
    redirect_to,
    category,
    categories,
    tag,
    tags,
    excerpt,
    excerpt_separator,
    slug: _slug,
    ...rest
  } = written;
  const isPost = type === "posts" || type === "drafts";
  const inFolders = isPost
    ? file
        .replace(/(^|\/)_(posts|drafts)\/.*/, "")
        .split("/")
        .filter(Boolean)
    : [];
  const allCategories = [...new Set([...inFolders, ...asList(category).map(String), ...words(categories)])];
  const date = written.date ?? page.dateInName;
  const isUnbuilt = type === "posts" ? !page.dateInName : isUnbuiltCollection(type, config);
  if (isUnbuilt) note("Jekyll made no page of it, so it is a draft.");
  const isEarly = isPost && asBoolean(config.future) !== true && (dateOf(date)?.toMillis() ?? 0) > Date.now();
  const frontmatter: Data = {
    ...site.withoutFalseFriends(file, rest),
    ...(isPost && { template: "post" }),
    ...(hasPosts && dir === "blog" && LISTING),
    date,
    summary: asText(excerpt),
    image: asText(written.image) ?? asText(valueAt(written, "image.path")),
    taxonomy: { category: allCategories, tag: [...asList(tag).map(String), ...words(tags)] },
    published: type === "drafts" || isUnbuilt || asBoolean(written.published) === false ? false : null,
    publish_date: isEarly ? date : null,
    redirect: asTexts(redirect_to)[0],
  };
  const old = type === "drafts" ? "" : oldUrl(page, config, allCategories, date);
  if (old === undefined) note("Its old address cannot be worked out, so there is no redirect from it.");
  const separator = asText(excerpt_separator ?? config.excerpt_separator)?.trim();
  const body = jekyllBody(separator ? page.body.replace(separator, "<!--more-->") : page.body, { routeOf: find, note });
  const oldUrls = [old ?? "", ...asList(redirect_from).map(String)];
  site.addPage({
    from: file,
    dir,
    frontmatter,
    body: file.endsWith(".html") ? htmlToMarkdown(body, note) : body,
    oldUrls,
  });
}

function oldUrl(
  { file, type, name, frontmatter }: JekyllPage,
  config: Data,
  categories: string[],
  date: unknown,
): string | undefined {
  const style = asText(config.permalink) ?? "date";
  const ofPosts = own(STYLES, style) ?? style;
  const ending = ofPosts.endsWith(":output_ext") ? ":output_ext" : "";
  const standard = { posts: ofPosts, pages: `/:path${ending}` }[type] ?? `/:collection/:path${ending}`;
  const pattern = asText(frontmatter.permalink ?? valueAt(config, `collections.${type}.permalink`)) ?? standard;
  const title = asText(frontmatter.slug) ?? name;
  // Jekyll shows a time on the site's clock, whatever its offset.
  const zone = asText(config.timezone) ?? "UTC";
  return fillPattern(pattern, {
    ...dateTokens(dateOf(date, zone)?.setZone(zone), DATE_TOKENS),
    title,
    name,
    slug: title.replace(/[^\p{L}\p{N}]+/gu, "-"),
    categories: categories.join("/"),
    collection: type,
    path: (type === "pages" ? file : file.replace(/^.*?_\w+\//, "")).replace(/\.\w+$/, ""),
    output_ext: ".html",
  });
}
