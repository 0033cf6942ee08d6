import type { TemplateProps } from "dune/types";
import { Article } from "../components/article.tsx";
import { trailOf } from "../components/page-tree.tsx";

export default async function BlogTemplate(props: TemplateProps) {
  const { Layout, page } = props;
  return (
    <Layout {...props}>
      <div class="narrow">
        <Article trail={await trailOf(page)} props={props} />
      </div>
    </Layout>
  );
}
