import type { TocEntry } from "dune/types";

export function Contents({ toc, label }: { toc: TocEntry[]; label: string }) {
  const entries = toc.filter(({ level }) => level <= 3);
  if (entries.length < 2) return null;
  return (
    <nav class="contents" aria-label={label}>
      <p>{label}</p>
      <ol>
        {entries.map(({ id, text, level }) => (
          <li class={`level-${level}`}>
            <a href={`#${id}`}>{text}</a>
          </li>
        ))}
      </ol>
    </nav>
  );
}
