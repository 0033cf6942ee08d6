import type { ComponentChildren } from "preact";

interface CalloutProps {
  kind?: "note" | "tip" | "important" | "warning" | "caution";
  title?: string;
  children?: ComponentChildren;
}

export function Callout({ kind = "note", title, children }: CalloutProps) {
  return (
    <div class={`alert alert-${kind}`}>
      {title && <p class="alert-title">{title}</p>}
      {children}
    </div>
  );
}
