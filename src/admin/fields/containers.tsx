import { ArrowDown, ArrowUp, Link, Plus, Trash2 } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Fields } from "../../client/index.ts";
import type { Values } from "../core/api.ts";
import { site } from "../core/session.ts";
import { isValues, shifted, textOf } from "../core/values.ts";
import { labelOf } from "../core/words.ts";
import { Button, IconButton } from "../ui/buttons.tsx";
import { suggestRecords } from "./choices.tsx";
import type { InputProps } from "./input.ts";
import { SuggestInput } from "./suggest.tsx";

export function GroupInput({ field, value, onChange, nested }: InputProps): JSX.Element {
  return <div class="stack inner">{nested(field.fields ?? {}, value, onChange)}</div>;
}

interface ItemsProps {
  value: unknown;
  onChange(items: Values[]): void;
  /** The label of each button that adds an item, and that item. */
  additions: Array<[label: string, item: Values]>;
  titleOf(item: Values, at: number): string;
  children(item: Values, change: (item: Values) => void, at: number): ComponentChildren;
}

/** A list of maps that can be added to, reordered and thinned. */
function Items({ value, onChange, additions, titleOf, children }: ItemsProps): JSX.Element {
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

export function RepeaterInput({ label, field, value, onChange, nested }: InputProps): JSX.Element {
  return (
    <Items {...{ value, onChange }} additions={[[`Add to ${label}`, {}]]} titleOf={(_item, at) => `${label} ${at + 1}`}>
      {(item, change, at) => nested(field.fields ?? {}, item, change, String(at))}
    </Items>
  );
}

const suggestBlocks = suggestRecords(
  () => true,
  (type, id) => `${type}/${id}`,
);

export function BlocksInput({ field: { blocks = {} }, value, onChange, nested }: InputProps): JSX.Element {
  const nameOf = (type: string): string => blocks[type]?.label ?? labelOf(type);
  const additions = Object.keys(blocks).map((type): [string, Values] => [nameOf(type), { type }]);
  if (site().flexTypes.length > 0) additions.push(["Shared block", { ref: "" }]);
  return (
    <Items
      {...{ value, onChange, additions }}
      titleOf={(item) => ("ref" in item ? "Shared block" : nameOf(textOf(item.type)))}
    >
      {(item, change, at) =>
        "ref" in item ? (
          <SuggestInput
            attributes={{ "aria-label": "Record", placeholder: "Type to search the records" }}
            value={textOf(item.ref)}
            suggest={suggestBlocks}
            onChange={(ref) => change({ ...item, ref })}
          />
        ) : (
          nested(blocks[textOf(item.type)]?.fields ?? {}, item, change, String(at))
        )
      }
    </Items>
  );
}

const VARIANTS = "personi:variants";

export function VariantsInput({ field, value, onChange, nested }: InputProps): JSX.Element {
  const whole = isValues(value) ? value : {};
  const fields: Fields = {
    label: { type: "text", label: "Name" },
    audience: { type: "list", label: "Audience", help: "Without one, it is for everyone." },
    active: { type: "toggle", label: "Active", default: true },
    data: { type: "group", label: "Content", fields: field.fields },
  };
  return (
    <Items
      value={whole[VARIANTS]}
      onChange={(items) => onChange({ ...whole, [VARIANTS]: items })}
      additions={[["Add a variant", { data: {} }]]}
      titleOf={(item, at) => textOf(item.label) || `Variant ${at + 1}`}
    >
      {(item, change, at) => nested(fields, item, change, `${VARIANTS}.${at}`)}
    </Items>
  );
}
