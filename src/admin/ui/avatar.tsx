import type { JSX } from "preact";

/** It stands beside the name, so screen readers skip it. */
export function Avatar({ name }: { name: string }): JSX.Element {
  const hue = [...name].reduce((sum, char) => (sum * 31 + char.charCodeAt(0)) % 360, 7);
  return (
    <span class="avatar" aria-hidden="true" style={{ "--hue": String(hue) }}>
      {/[\p{L}\p{N}]/u.exec(name)?.[0]}
    </span>
  );
}
