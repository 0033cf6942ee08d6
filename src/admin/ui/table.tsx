import { ArrowDown, ArrowUp, ChevronLeft, ChevronRight } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { place, setQuery } from "../core/router.ts";
import { IconButton } from "./buttons.tsx";

export interface Column<Row> {
  title: string;
  /** What the server orders by, if a click on the title does that. */
  order?: string;
  /** `minor` is left out on a phone; `actions` has no visible title. */
  kind?: "minor" | "actions";
  cell(row: Row): ComponentChildren;
}

interface TableProps<Row> {
  label: string;
  columns: Array<Column<Row>>;
  rows: Row[];
  empty: JSX.Element;
}

export function Table<Row>({ label, columns, rows, empty }: TableProps<Row>): JSX.Element {
  if (rows.length === 0) return <div class="card">{empty}</div>;
  return (
    <div class="card">
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map((column) => (
              <Heading key={column.title} {...column} />
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, at) => (
            <tr key={at}>
              {columns.map(({ title, kind, cell }) => (
                <td key={title} class={kind && `is-${kind}`}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Heading({ title, order, kind }: Omit<Column<never>, "cell">): JSX.Element {
  const [key, direction] = place.value.query.order?.split(":") ?? [];
  const sorted = order && key === order ? (direction === "desc" ? "descending" : "ascending") : undefined;
  return (
    <th scope="col" class={kind && `is-${kind}`} aria-sort={sorted}>
      {order ? (
        <button type="button" onClick={() => setQuery({ order: sorted === "ascending" ? `${order}:desc` : order })}>
          {title}
          {sorted && (sorted === "ascending" ? <ArrowUp /> : <ArrowDown />)}
        </button>
      ) : (
        <span class={kind === "actions" ? "unseen" : undefined}>{title}</span>
      )}
    </th>
  );
}

/** The part of a list that the URL asks for. */
export function rangeInUrl(limit = 50): { limit: number; offset: number } {
  return { limit, offset: Math.max(Math.floor(Number(place.value.query.offset)) || 0, 0) };
}

export function Pager({ total, limit, page }: { total: number; limit: number; page: number }): JSX.Element | null {
  if (total <= limit && page === 1) return null;
  const offset = (page - 1) * limit;
  const [from, to, all] = [Math.min(offset + 1, total), Math.min(offset + limit, total), total].map((count) =>
    count.toLocaleString("en"),
  );
  return (
    <div class="pager">
      <span>
        {from}–{to} of {all}
      </span>
      <IconButton
        icon={ChevronLeft}
        label="Previous"
        disabled={page === 1}
        onClick={() => setQuery({ offset: String(offset - limit) })}
      />
      <IconButton
        icon={ChevronRight}
        label="Next"
        disabled={offset + limit >= total}
        onClick={() => setQuery({ offset: String(offset + limit) })}
      />
    </div>
  );
}

/** A short text keeps its line, so that long ones give way. */
export function CellText({ text }: { text: string }): JSX.Element {
  return <span class={text.length > 26 ? "clamp" : "nowrap-if-wide"}>{text}</span>;
}
