import type { Term } from "dune/types";

export function Terms({ terms = [], withCounts }: { terms?: Term[]; withCounts?: boolean }) {
  if (terms.length === 0) return null;
  return (
    <ul class="terms">
      {terms.map(({ route, label, count }) => (
        <li>
          <a href={route}>
            <bdi>{label}</bdi>
            {withCounts && <span class="count"> {count}</span>}
          </a>
        </li>
      ))}
    </ul>
  );
}
