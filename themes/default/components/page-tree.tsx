import type { Page, TemplateProps } from "dune/types";

/** A longer list of siblings belongs in a paginated collection. */
export const MAX_BRANCH = 60;

/** From the top-level page down to this one. */
export async function trailOf(page: Page): Promise<Page[]> {
  const parent = await page.parent();
  return parent ? [...(await trailOf(parent)), page] : [page];
}

/** The visible children of a page, or without one the top-level pages. */
export async function branchOf(page: Page | undefined, { content, homeRoute }: TemplateProps): Promise<Page[]> {
  // As a source, the home page's route means the top of the site.
  if (page?.route === homeRoute)
    return (await page.children()).filter(({ frontmatter }) => frontmatter.visible !== false).slice(0, MAX_BRANCH);
  return content.pages({
    items: { "@page.children": page?.route ?? "/" },
    filter: { visible: true },
    limit: MAX_BRANCH,
  });
}

interface TreeProps {
  pages: Page[];
  trail: Page[];
  props: TemplateProps;
}

/** Pages as nested lists that are open along the trail. */
export async function PageTree({ pages, trail, props }: TreeProps) {
  const [next, ...rest] = trail;
  const below = next ? await branchOf(next, props) : [];
  const isListed = pages.some(({ route }) => route === next?.route);
  return (
    <ul>
      {[...pages, ...(next && !isListed ? [next] : [])].map(({ route, navTitle }) => (
        <li>
          <a href={route} aria-current={route === props.page.route ? "page" : undefined}>
            {navTitle}
          </a>
          {route === next?.route &&
            (below.length > 0 || rest.length > 0) &&
            !below.some((page) => page.depth === 0) && <PageTree pages={below} trail={rest} props={props} />}
        </li>
      ))}
    </ul>
  );
}

export function Breadcrumbs({ trail, label }: { trail: Page[]; label: string }) {
  if (trail.length < 2) return null;
  return (
    <nav class="breadcrumbs" aria-label={label}>
      <ol>
        {trail.slice(0, -1).map(({ route, navTitle }) => (
          <li>
            <a href={route}>{navTitle}</a>
          </li>
        ))}
      </ol>
    </nav>
  );
}
