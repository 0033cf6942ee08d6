/** Shows HTML that Dune has rendered, and so already sanitised or escaped. */
export function Html({ html, class: name }: { html: string; class?: string }) {
  // biome-ignore lint/security/noDangerouslySetInnerHtml: this is the one place where the theme takes rendered HTML
  return <div class={name} dangerouslySetInnerHTML={{ __html: html }} />;
}
