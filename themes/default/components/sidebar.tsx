import type { Page, TemplateProps } from "dune/types";
import type { ComponentChildren } from "preact";
import { PageTree } from "./page-tree.tsx";

interface SidebarProps {
  /** The pages at the top of the tree. */
  roots: Page[];
  trail: Page[];
  props: TemplateProps;
  children: ComponentChildren;
}

/** The tree stands beside the text, or on a phone after it, with a link that leads there. */
export function WithSidebar({ roots, trail, props, children }: SidebarProps) {
  return (
    <div class="with-sidebar">
      <a class="to-sidebar" href="#dune-sidebar">
        {props.t("page.browse")}
      </a>
      {children}
      <nav class="sidebar" id="dune-sidebar" aria-label={props.t("page.section")}>
        <PageTree pages={roots} trail={trail} props={props} />
      </nav>
    </div>
  );
}
