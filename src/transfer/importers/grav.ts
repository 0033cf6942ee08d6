import { parseName } from "../../content/file-names.ts";
import { patched, withParts } from "../../editing/page-text.ts";
import { parseDate } from "../../storage/dates.ts";
import { splitPath } from "../../storage/paths.ts";
import { Refusal } from "../../storage/refusal.ts";
import { asBoolean, asText, asTexts, type Data, isData } from "../../storage/values.ts";
import { type Presets, withDuneImages, withoutGravSyntax } from "./grav-body.ts";
import { type ImportedSite, inProse, routeOf } from "./imported-site.ts";
import { badSource, mapAt, type SourceFolder, valueAt } from "./source-folder.ts";

/** Dune reads Grav's folders and frontmatter, so each page keeps its path and as much of its text as it can. */
export function fromGrav(whole: SourceFolder, site: ImportedSite): void {
  const user = [whole.below("user"), whole].find((folder) => folder.below("pages").files.length > 0) ?? whole;
  const pages = [user.below("pages"), whole.below("content"), whole].find(({ files }, at) =>
    files.some((file) => at === 0 || /^\d+\.[^/]+\/[^/]+\.md$/.test(file)),
  );
  if (!pages) throw badSource("is no Grav site: it has neither user/pages nor numbered folders of pages");
  const [config = {}, system = {}] = ["site", "system"].map((name) => user.settings(`config/${name}.yaml`));
  const presets: Presets = {};
  for (const file of pages.files) {
    if (file.endsWith(".md"))
      site.addText(
        file,
        file,
        convertPage(pages, file, asText(valueAt(system, "pages.dateformat.default")), presets, site),
        routeOf(splitPath(file)[0], undefined, /\.([a-z]{2}(?:-\w+)?)\.md$/.exec(file)?.[1]),
      );
    else site.addMedia(file, file, pages.pathOf(file));
  }
  const images = user.below("images");
  for (const file of images.files) site.addStatic(`images/${file}`, `user/images/${file}`, images.pathOf(file));
  for (const folder of ["themes", "plugins", "accounts", "data"])
    if (user.below(folder).files.length > 0) site.note(`user/${folder}/`, "It is left out.");

  const { description, generator: _generator, ...metadata } = mapAt(config, "metadata");
  const taxonomies = asTexts(config.taxonomies).map((name) => name.toLowerCase());
  Object.assign(site.site, {
    title: asText(config.title),
    description: asText(description),
    author: config.author,
    metadata,
    taxonomies,
    home: asText(valueAt(system, "home.alias")),
  });
  const supported = asTexts(valueAt(system, "languages.supported"));
  const languages = {
    supported,
    default: asText(valueAt(system, "languages.default_lang")),
    include_default_in_url: asBoolean(valueAt(system, "languages.include_default_lang")) ?? true,
  };
  Object.assign(site.system, {
    timezone: asText(system.timezone),
    languages: supported.length > 0 ? languages : null,
    images: { presets },
  });
  for (const [from, to] of Object.entries({ ...mapAt(config, "routes"), ...mapAt(config, "redirects") })) {
    const [pattern, target] = [
      from.replace(/^\^|\$$/g, "").replace(/\/?\(\.[*+]\)$/, "/*"),
      String(to)
        .replace(/\[30\d\]$/, "")
        .replace(/\/?\$1$/, "/*"),
    ];
    if (/^\/[^()[\]|\\?#+*]*(\/\*)?$/.test(pattern) && !target.includes("$")) site.redirects[pattern] = target;
    else site.note("config/site.yaml", `The redirect from ${from} is a pattern that Dune has no words for.`);
  }
}

function convertPage(
  pages: SourceFolder,
  file: string,
  dateformat: string | undefined,
  presets: Presets,
  site: ImportedSite,
): string {
  const note = (message: string): void => site.note(file, message);
  const { frontmatter, body, isReadable } = pages.page(file, note);
  const fresh = (values: Data, text: string): string =>
    withParts(withParts("", "md", { body: text }), "md", { frontmatter: values });
  if (!isReadable) return fresh(frontmatter, body);

  const converted = withoutGravSyntax(
    body.replace(/(?<=\]\()image:\/\//g, "/user/images/").replace(/(?<=\]\()page:\/\//g, "/"),
  );
  if (
    asBoolean(valueAt(frontmatter, "process.twig")) &&
    inProse(converted, (text) => (/\{[{%]/.test(text) ? "\0" : "")).includes("\0")
  )
    note("Its Twig stays as text.");
  if (frontmatter.form || frontmatter.forms) note("Its form is not converted. Dune has forms in forms/.");
  if (needsLogin(frontmatter.access)) note("It needed a login, and is a draft now.");
  const values = patched(frontmatter, changesFor(file, frontmatter, dateformat));
  let text: string;
  try {
    text = withParts(pages.text(file), "md", { frontmatter: values, body: converted });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    text = fresh(values, converted);
  }
  return withDuneImages(text, presets, note);
}

/** `site.login: false` asks for a visitor who has not signed in. */
function needsLogin(access: unknown): boolean {
  return isData(access) ? Object.values(access).some(needsLogin) : asBoolean(access ?? false) !== false;
}

function changesFor(file: string, frontmatter: Data, siteFormat: string | undefined): Data {
  // Without a format, Grav reads a date as PHP does: with slashes month first, and else day first.
  const dates = ["date", "publish_date", "unpublish_date"].flatMap((key) => {
    const written = (asText(frontmatter[key]) ?? "").replace(/^(\d\d?:\d\d) +(.+)/, "$2 $1");
    const dateformat = asText(frontmatter.dateformat) ?? siteFormat ?? (written.includes("/") ? "m/d/Y" : "d-m-Y");
    const moment = /^\d{4}-/.test(written) ? undefined : parseDate(written, { timezone: "UTC", dateformat });
    return moment && "text" in moment
      ? [[key, /[+-]\d{4}$|[+-]\d\d:\d\d$/.test(written.slice(11)) ? moment.text : moment.text.replace(/Z$/, "")]]
      : [];
  });
  const [top = "", ...below] = file.split("/");
  const isOutOfMenu = below.length === 1 && parseName(top).order === undefined && frontmatter.visible === undefined;
  const routes = isData(frontmatter.routes) ? frontmatter.routes : {};
  return {
    ...Object.fromEntries(dates),
    ...(isOutOfMenu && { visible: false }),
    ...(needsLogin(frontmatter.access) && { published: false }),
    ...(frontmatter.trusted_html !== undefined && { trusted_html: null }),
    ...(frontmatter.external_url !== undefined && { redirect: frontmatter.external_url }),
    ...(routes.default !== undefined && {
      routes: { default: null, aliases: [...asTexts(routes.aliases), String(routes.default)] },
    }),
  };
}
