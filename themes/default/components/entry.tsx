import { Image } from "dune/theme-helpers";
import type { Page, TemplateProps } from "dune/types";
import { Byline } from "./byline.tsx";
import { Html } from "./html.tsx";
import { languageOf, linkOf, textOf } from "./text.ts";

interface EntryProps {
  page: Page;
  t: TemplateProps["t"];
}

const SHORT_FORMS = ["note", "link", "quote"];

/** A page in a list: a note, link or quote in full, and anything else as a teaser. */
export function Entry({ page, t }: EntryProps) {
  if (SHORT_FORMS.includes(page.template)) return <FullEntry page={page} t={t} />;
  return (
    <article class="entry" {...languageOf(page)}>
      <div>
        <Byline page={page} t={t} />
        <h2>
          <a href={page.route}>{page.title}</a>
        </h2>
        <p>{page.excerpt}</p>
      </div>
      {page.coverImage && <Image src={page.coverImage} alt="" sizes="(min-width: 40rem) 12rem, 100vw" />}
    </article>
  );
}

export async function FullEntry({ page, t }: EntryProps) {
  // A page that fails is reported at its own address, and must not cost the list.
  const html = await page.html().catch(() => "");
  const link = linkOf(page.frontmatter.link);
  const hasTitle = page.template !== "note" && page.template !== "quote";
  return (
    <article class="entry" {...languageOf(page)}>
      <div>
        <Byline page={page} t={t} isLinked />
        {hasTitle && (
          <h2>
            <a href={link ?? page.route}>
              {page.title}
              {link && <Outward />}
            </a>
          </h2>
        )}
        <Quotation page={page} />
        <Html class="prose" html={html} />
      </div>
    </article>
  );
}

export function Outward() {
  return <span aria-hidden="true"> ↗</span>;
}

export function Quotation({ page }: { page: Page }) {
  const [quote, source] = [page.frontmatter.quote, page.frontmatter.source].map(textOf);
  const url = linkOf(page.frontmatter.source_url);
  if (!quote) return null;
  return (
    <figure class="quotation">
      <blockquote>{quote}</blockquote>
      {(source || url) && <figcaption>— {url ? <a href={url}>{source ?? url}</a> : source}</figcaption>}
    </figure>
  );
}
