import type { TemplateProps } from "dune/types";
import { Article } from "../components/article.tsx";
import { MAX_INLINE_LINKS } from "../components/layout.tsx";
import { branchOf, trailOf } from "../components/page-tree.tsx";
import { WithSidebar } from "../components/sidebar.tsx";

export default async function DefaultTemplate(props: TemplateProps) {
  const { Layout, page, collection, themeConfig } = props;
  const trail = await trailOf(page);
  const article = <Article trail={trail} props={props} />;
  if ((await page.modules()).length > 0)
    return (
      <Layout {...props}>
        <div class="wide">{article}</div>
      </Layout>
    );

  // Where the top-level pages do not fit into the header, the sidebar has them all.
  const top = await branchOf(undefined, props);
  const isLarge = top.length > MAX_INLINE_LINKS;
  const isInSection = trail.length > 1 || (!collection && (await branchOf(page, props)).some(({ depth }) => depth > 0));
  const hasSidebar = themeConfig.sidebar !== false && (isLarge || isInSection);
  return (
    <Layout {...props}>
      {hasSidebar ? (
        <WithSidebar roots={isLarge ? top : trail.slice(0, 1)} trail={trail} props={props}>
          {article}
        </WithSidebar>
      ) : (
        <div class="narrow">{article}</div>
      )}
    </Layout>
  );
}
