import { ArrowDown, ArrowUp, Link, Plus, Trash2 } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Values } from "../core/api.ts";
import { shifted } from "../core/values.ts";
import { Button, IconButton } from "../ui/buttons.tsx";

interface ItemsProps {
  value: unknown;
  onChange(items: Values[]): void;
  /** The label of each button that adds an item, and that item. */
  additions: Array<[label: string, item: Values]>;
  titleOf(item: Values, at: number): string;
  children(item: Values, change: (item: Values) => void, at: number): ComponentChildren;
}

/** A list of maps that can be added to, reordered and thinned. */
export function Items({ value, onChange, additions, titleOf, children }: ItemsProps): JSX.Element {
  const items: Values[] = Array.isArray(value) ? value : [];
  // An item's inputs, with their focus and their undo history, follow it when it moves.
  const keys = useRef<number[]>([]);
  while (keys.current.length < items.length) keys.current.push(Math.max(-1, ...keys.current) + 1);
  const arrange = (change: <T>(list: T[]) => T[]): void => {
    keys.current = change(keys.current);
    onChange(change(items));
  };
  return (
    <div class="items">
      {items.map((item, at) => {
        const title = titleOf(item, at);
        return (
          <div class="item" key={keys.current[at]}>
            <div class="item-head">
              <span class="grow">{title}</span>
              <IconButton
                icon={ArrowUp}
                label={`Move up: ${title}`}
                disabled={at === 0}
                onClick={() => arrange((list) => shifted(list, at, -1))}
              />
              <IconButton
                icon={ArrowDown}
                label={`Move down: ${title}`}
                disabled={at === items.length - 1}
                onClick={() => arrange((list) => shifted(list, at, 1))}
              />
              <IconButton
                icon={Trash2}
                label={`Remove: ${title}`}
                onClick={() => arrange((list) => list.toSpliced(at, 1))}
              />
            </div>
            <div class="stack">{children(item, (next) => onChange(items.with(at, withoutBlanks(next))), at)}</div>
          </div>
        );
      })}
      <div class="row wrap">
        {additions.map(([label, item]) => (
          <Button key={label} icon={"ref" in item ? Link : Plus} onClick={() => onChange([...items, item])}>
            {label}
          </Button>
        ))}
      </div>
    </div>
  );
}

/** A list is saved whole, so nothing else would take an emptied field out of an item. */
function withoutBlanks(item: Values): Values {
  return Object.fromEntries(
    Object.entries(item).filter(([key, value]) => key === "ref" || (value !== "" && value !== undefined)),
  );
}
