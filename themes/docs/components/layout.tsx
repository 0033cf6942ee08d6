import type { LayoutProps } from "dune/types";
import DefaultLayout from "../../default/components/layout.tsx";

export default function Layout(props: LayoutProps) {
  return <DefaultLayout {...props} head={<link rel="stylesheet" href="/theme/docs.css" />} />;
}
