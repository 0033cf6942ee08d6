import { Image } from "dune/theme-helpers";
import type { ContentPageProps } from "dune/types";

export const frontmatter = { title: "Gallery", description: "A page that is a component." };

export default function Gallery({ page, media }: ContentPageProps) {
  return (
    <>
      <h1>{page.title}</h1>
      <p>This page is a component. It shows every picture in its folder, so try adding one.</p>
      {media.list().map((file) => (
        <figure>
          <Image src={file} sizes="(min-width: 46rem) 42rem, 100vw" />
          <figcaption>{file.meta.title ?? file.name}</figcaption>
        </figure>
      ))}
    </>
  );
}
