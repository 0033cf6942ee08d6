import { Image } from "dune/theme-helpers";
import type { TemplateProps } from "dune/types";
import { Listing } from "../components/listing.tsx";
import { Terms } from "../components/terms.tsx";
import { routeBelow } from "../components/text.ts";

export default function TermTemplate(props: TemplateProps) {
  const { Layout, page, children, collection, term, terms, homeRoute, t } = props;
  return (
    <Layout {...props}>
      <div class="narrow">
        <div class="prose">
          {term && (
            <p class="byline">
              <a href={routeBelow(homeRoute, term.taxonomy)}>{term.taxonomyLabel}</a>
            </p>
          )}
          <h1>{page.title}</h1>
          {term?.description && <p class="lead">{term.description}</p>}
          {page.coverImage && <Image class="cover" src={page.coverImage} sizes="(min-width: 46rem) 42rem, 100vw" />}
          {children}
        </div>
        <Terms terms={terms} withCounts />
        {collection && <Listing collection={collection} t={t} />}
      </div>
    </Layout>
  );
}
