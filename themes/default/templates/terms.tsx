import type { TemplateProps } from "dune/types";
import { Terms } from "../components/terms.tsx";

export default function TermsTemplate(props: TemplateProps) {
  const { Layout, page, terms } = props;
  return (
    <Layout {...props}>
      <div class="narrow">
        <h1>{page.title}</h1>
        {page.frontmatter.description && <p class="lead">{page.frontmatter.description}</p>}
        <Terms terms={terms} withCounts />
      </div>
    </Layout>
  );
}
