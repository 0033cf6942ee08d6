import { decodeHTML } from "entities/decode";
import { plainText } from "../../content/plain-text.ts";
import { decodeSegment, pathOf, segmentsOf } from "../../content/routes.ts";
import { isSlug, slugOfTitle } from "../../editing/page-names.ts";
import { mediaRoute } from "../../media/media-library.ts";
import type { Data } from "../../storage/values.ts";
import { type ImportedSite, LISTING } from "./imported-site.ts";
import { badSource, type SourceFolder } from "./source-folder.ts";
import { wordpressBody } from "./wordpress-body.ts";
import { type Item, readWxr, type Wxr } from "./wxr.ts";

const TAXONOMIES: Record<string, string> = { category: "category", post_tag: "tag" };

const wp = ({ texts }: Item, name: string): string => texts[`wp:${name}`] ?? "";
const titleOf = (item: Item): string => decodeHTML(item.texts.title ?? "") || "Untitled";

export async function fromWordpress(source: SourceFolder, site: ImportedSite): Promise<void> {
  const file = source.files.find((name) => /^[^/]+\.(xml|wxr)$/i.test(name));
  const wxr = file === undefined ? undefined : await readWxr(source.pathOf(file));
  if (!wxr?.channel["wp:wxr_version"]) throw badSource("is no WordPress export (WXR)");
  new WordpressImport(wxr, source.below("uploads"), site).run();
}

class WordpressImport {
  readonly #wxr: Wxr;
  readonly #uploads: SourceFolder;
  readonly #site: ImportedSite;
  readonly #home: URL | null;
  readonly #byId: Map<string, Item>;
  readonly #dirs = new Map<Item, string>();
  readonly #linked = new Set<string>();
  readonly #taken = new Set<string>();

  constructor(wxr: Wxr, uploads: SourceFolder, site: ImportedSite) {
    this.#wxr = wxr;
    this.#uploads = uploads;
    this.#site = site;
    this.#home = URL.parse(wxr.channel.link ?? "");
    this.#byId = new Map(wxr.items.map((item) => [wp(item, "post_id"), item]));
  }

  run(): void {
    const [site, { channel, items }] = [this.#site, this.#wxr];
    Object.assign(site.site, {
      title: decodeHTML(channel.title ?? ""),
      description: decodeHTML(channel.description ?? ""),
    });
    const entries = items.filter(
      (item) => /^(post|page)$/.test(wp(item, "post_type")) && !/^(trash|auto-draft)$/.test(wp(item, "status")),
    );
    // What is public gets the first choice of names.
    entries.sort((a, b) => Number(wp(b, "status") === "publish") - Number(wp(a, "status") === "publish"));
    for (const item of entries) this.#dirOf(item);
    for (const item of entries) this.#addEntry(item);
    if (entries.some((item) => wp(item, "post_type") === "post") && !site.hasPage("blog"))
      site.addPage({ from: "blog", dir: "blog", frontmatter: { title: "Blog", ...LISTING }, body: "" });
    if (site.hasPage("blog")) site.spareHome = "/blog";
    this.#addTerms();
    site.redirects["/feed"] = "/feed.xml";

    const others = items.map((item) => wp(item, "post_type")).filter((type) => !/^(post|page|attachment)$/.test(type));
    for (const type of new Set(others))
      site.note(type, `${others.filter((each) => each === type).length} entries of this type are left out.`);
    const unused = items.filter(
      (item) =>
        wp(item, "post_type") === "attachment" &&
        !this.#linked.has(wp(item, "attachment_url").replace(/.*\/wp-content\/uploads\//, "")),
    );
    if (unused.length > 0) site.note("attachments", `${unused.length} to which no post links are left out.`);
    const comments = entries.reduce((sum, item) => sum + item.comments, 0);
    if (comments > 0) site.note("comments", `${comments} are left out.`);
  }

  #dirOf(item: Item, depth = 0): string {
    const known = this.#dirs.get(item);
    if (known) return known;
    const parent = depth < 30 ? this.#byId.get(wp(item, "post_parent")) : undefined;
    const above =
      wp(item, "post_type") === "post"
        ? "blog/"
        : parent && wp(parent, "status") === "publish"
          ? `${this.#dirOf(parent, depth + 1)}/`
          : "";
    const name = decodeSegment(wp(item, "post_name"));
    const wanted = above + (isSlug(name) ? name : slugOfTitle(name || titleOf(item)));
    let dir = wanted;
    // A draft called Blog would hide every post, and one called Uploads every file.
    for (
      let count = 2;
      this.#taken.has(dir) ||
      (/^(blog|uploads)$/.test(dir) && (wp(item, "status") !== "publish" || wp(item, "post_password")));
      count++
    )
      dir = `${wanted}-${count}`;
    this.#taken.add(dir);
    this.#dirs.set(item, dir);
    return dir;
  }

  #addEntry(item: Item): void {
    const dir = this.#dirOf(item);
    const note = (message: string): void => this.#site.note(dir, message);
    const localise = (url: string): string => this.#localise(url, note);
    const [status, isPost, isLocked] = [
      wp(item, "status"),
      wp(item, "post_type") === "post",
      wp(item, "post_password") !== "",
    ];
    if (isLocked || status === "private") note("It was private or had a password, and is a draft now.");
    const link = URL.parse(item.texts.link ?? "");
    if (status === "publish" && link?.search)
      this.#site.note("permalinks", "Addresses such as ?p=1 cannot be redirected.");

    if (status === "publish" && !isLocked && link && !link.search && this.#pathIn(link) === "/")
      this.#site.site.home = `/${dir}`;

    const cover = this.#byId.get(item.meta.get("_thumbnail_id") ?? "");
    const author = this.#wxr.others.find((each) => each["wp:author_login"] === item.texts["dc:creator"]);
    const frontmatter: Data = {
      title: titleOf(item),
      ...(isPost ? { template: "post", date: timeOf(item) } : { order: Number(wp(item, "menu_order")) || null }),
      ...(dir === "blog" && LISTING),
      ...(status === "future" && { publish_date: timeOf(item) }),
      published: /^(publish|future)$/.test(status) && !isLocked ? null : false,
      status: status === "pending" ? "in_review" : null,
      pinned: wp(item, "is_sticky") === "1" || null,
      author: author?.["wp:author_display_name"],
      summary: plainText(item.texts["excerpt:encoded"] ?? "", "md"),
      image: cover && localise(wp(cover, "attachment_url")),
      taxonomy: this.#termsOf(item, note),
    };
    const fields = [...item.meta.keys()].filter((key) => !key.startsWith("_"));
    // WordPress shows them only if the theme does, and Dune's API would publish them.
    if (fields.length > 0) note(`These custom fields are left out: ${fields.join(", ")}.`);
    const attached = (each: Item): boolean =>
      wp(each, "post_type") === "attachment" && wp(each, "post_parent") === wp(item, "post_id");
    const galleryOf = (ids: string[] | undefined): string[] =>
      (ids?.flatMap((id) => this.#byId.get(id) ?? []) ?? this.#wxr.items.filter(attached)).map((each) =>
        wp(each, "attachment_url"),
      );
    const body = wordpressBody(item.texts["content:encoded"] ?? "", { galleryOf, localise, note });
    this.#site.addPage({
      from: dir,
      dir,
      frontmatter,
      body,
      oldUrls: link && !link.search ? [this.#pathIn(link) ?? ""] : [],
    });
  }

  #termsOf({ terms }: Item, note: (message: string) => void): Record<string, string[]> {
    const found: Record<string, string[]> = {};
    for (const { taxonomy, name } of terms) {
      const ours = Object.hasOwn(TAXONOMIES, taxonomy) && TAXONOMIES[taxonomy];
      if (ours) found[ours] = [...(found[ours] ?? []), decodeHTML(name)];
      else note(`Its terms of "${taxonomy}" are left out.`);
    }
    return found;
  }

  #addTerms(): void {
    const all = this.#wxr.others.map((term) =>
      term[""] === "wp:tag"
        ? {
            taxonomy: "tag",
            slug: term["wp:tag_slug"],
            name: term["wp:tag_name"],
            description: term["wp:tag_description"],
          }
        : {
            taxonomy: "category",
            slug: term["wp:category_nicename"],
            name: term["wp:cat_name"],
            description: term["wp:category_description"],
            parent: term["wp:category_parent"],
          },
    );
    const parents = new Map(
      all.flatMap(({ taxonomy, slug, parent }) => (taxonomy === "category" ? [[slug, parent]] : [])),
    );
    const slugsAbove = (parent: string | undefined, depth = 0): string[] =>
      parent && depth < 30 ? [...slugsAbove(parents.get(parent), depth + 1), parent] : [];
    for (const { taxonomy, slug = "", name, description, parent: parentSlug } of all) {
      if (!name) continue;
      const above = parentSlug ? all.find((each) => each.taxonomy === taxonomy && each.slug === parentSlug) : undefined;
      const details = { ...(description && { description }), ...(above?.name && { parent: decodeHTML(above.name) }) };
      this.#site.terms[taxonomy] ??= { terms: {} };
      if (Object.keys(details).length > 0)
        Object.assign(this.#site.terms[taxonomy].terms, { [decodeHTML(name)]: details });
      const [old, now] = [
        [taxonomy, ...slugsAbove(parentSlug), slug].join("/"),
        `/${taxonomy}/${encodeURIComponent(decodeHTML(name).toLowerCase())}`,
      ];
      if (pathOf(segmentsOf(old)) !== pathOf(segmentsOf(now))) this.#site.redirects[pathOf(segmentsOf(old))] = now;
    }
  }

  /** The path of a URL below the old site's address, by any scheme, with or without `www`. */
  #pathIn(url: URL): string | undefined {
    const [host, ours] = [url, this.#home].map((each) => each?.host.replace(/^www\./, ""));
    const base = this.#home?.pathname.replace(/\/$/, "") ?? "";
    return host === ours && `${url.pathname}/`.startsWith(`${base}/`)
      ? url.pathname.slice(base.length) || "/"
      : undefined;
  }

  /** An upload is copied when the first link to it is met. Links to pages reach them through their aliases. */
  #localise(written: string, note: (message: string) => void): string {
    const url = written.startsWith("#") ? null : URL.parse(written, this.#home?.href);
    const path = url && this.#pathIn(url);
    if (!url || !path) return written;
    const linked = this.#byId.get(url.searchParams.get("p") ?? url.searchParams.get("page_id") ?? "");
    if (linked && this.#dirs.has(linked)) return `/${this.#dirs.get(linked)}${url.hash}`;
    const upload = /\/wp-content\/uploads\/(.+)/.exec(path)?.[1];
    if (upload === undefined) return path + url.search + url.hash;
    // Dune makes the sizes itself, from the original.
    const names = [upload.replace(/-\d+x\d+(?=\.\w+$)/, ""), upload].map(decodeSegment);
    for (const each of names) this.#linked.add(each);
    const name = names.find((each) => this.#uploads.has(each));
    if (!name) note(`${upload} is not among the uploads, so its link leads to the old site.`);
    if (!name || !this.#site.addMedia(name, `uploads/${name}`, this.#uploads.pathOf(name))) return url.href;
    this.#site.redirects["/wp-content/uploads/*"] = "/content-media/uploads/*";
    const route = mediaRoute({ file: `uploads/${name}` });
    if (name !== names[1]) this.#site.redirects[pathOf(segmentsOf(path))] = route;
    return route;
  }
}

/** An export has each time twice, from which its offset follows. A draft has only the local one. */
function timeOf(item: Item): string | undefined {
  const [local = "", universal = ""] = ["post_date", "post_date_gmt"].map((name) => wp(item, name).replace(" ", "T"));
  const minutes = (Date.parse(`${local}Z`) - Date.parse(`${universal}Z`)) / 60_000;
  if (!/^[12]/.test(local)) return undefined;
  if (!(Math.abs(minutes) <= 14 * 60)) return local;
  return `${local}${minutes < 0 ? "-" : "+"}${new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16)}`;
}
