/** Shows HTML that Dune has rendered, and so already sanitised or escaped. */
export function Html({ html, class: name }: { html: string; class?: string }) {
  return <div class={name} dangerouslySetInnerHTML={{ __html: html }} />;
}
