import { X } from "lucide-preact";
import type { JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { dune } from "../core/api.ts";
import { useLoad, useSettled } from "../core/load.ts";
import { can } from "../core/session.ts";
import { IconButton } from "../ui/buttons.tsx";

export type Suggest = (text: string) => Promise<Array<[value: string, label: string]>>;

export const suggestPages: Suggest = async (q) =>
  can("pages:read") ? (await dune.pages.list({ q, limit: 20 })).items.map(({ route, title }) => [route, title]) : [];

interface SuggestInputProps {
  attributes: object;
  value: string;
  suggest?: Suggest | undefined;
  /** `isPicked` is true for a value from the list. */
  onChange(text: string, isPicked: boolean): void;
}

/** A text input with the browser's own list of suggestions, which is loaded once the input is used. */
export function SuggestInput({ attributes, value, suggest, onChange }: SuggestInputProps): JSX.Element {
  const id = useId();
  const [isUsed, setUsed] = useState(false);
  const text = useSettled(value);
  const { data = [] } = useLoad(async () => (isUsed && suggest ? suggest(text) : []), [text, isUsed]);
  return (
    <>
      <input
        {...attributes}
        type="text"
        list={id}
        autocomplete="off"
        value={value}
        onFocus={() => setUsed(true)}
        onInput={(event) =>
          onChange(event.currentTarget.value, (event.inputType ?? "insertReplacementText") === "insertReplacementText")
        }
      />
      <datalist id={id}>
        {data.map(([each, label]) => (
          <option key={each} value={each}>
            {label}
          </option>
        ))}
      </datalist>
    </>
  );
}

interface ChipsProps {
  control: object;
  items: string[];
  suggest?: Suggest;
  onChange(items: string[]): void;
}

/** A list of short texts. Enter, a comma or leaving the input adds what is typed. */
export function Chips({ control, items, suggest, onChange }: ChipsProps): JSX.Element {
  const [text, setText] = useState("");
  const add = (typed: string): void => {
    const added = typed
      .split(",")
      .map((each) => each.trim())
      .filter(Boolean);
    if (added.length > 0) onChange([...new Set([...items, ...added])]);
    setText("");
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" || event.isComposing || text === "") return;
    event.preventDefault();
    add(text);
  };
  return (
    <div class="chips">
      {items.map((item, at) => (
        <span class="chip" key={item}>
          {item}
          <IconButton icon={X} label={`Remove ${item}`} onClick={() => onChange(items.toSpliced(at, 1))} />
        </span>
      ))}
      <SuggestInput
        attributes={{ ...control, placeholder: "Add…", onKeyDown, onBlur: () => add(text) }}
        value={text}
        suggest={suggest}
        onChange={(typed, isPicked) => (isPicked || typed.includes(",") ? add(typed) : setText(typed))}
      />
    </div>
  );
}
