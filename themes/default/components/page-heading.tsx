import type { Page } from "dune/types";

/** The page's `<h1>`, unless its text opens with one. */
export async function PageHeading({ page }: { page: Page }) {
  const { heading, descriptor } = page.frontmatter;
  if (/<h1[ >]/.test((await page.html()).slice(0, 300))) return null;
  return (
    <>
      <h1>{heading ?? page.title}</h1>
      {descriptor && <p class="lead">{descriptor}</p>}
    </>
  );
}
