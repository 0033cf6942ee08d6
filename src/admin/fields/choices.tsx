import type { JSX } from "preact";
import type { Fields } from "../../client/index.ts";
import { dune, type Values } from "../core/api.ts";
import { can, site } from "../core/session.ts";
import { textOf, textsOf, usualValue } from "../core/values.ts";
import type { InputProps } from "./input.ts";
import { Chips, type Suggest, SuggestInput, suggestPages } from "./suggest.tsx";

/** A value that is no option is offered too, so that opening a form changes nothing. */
function optionsWith(options: Record<string, string> = {}, chosen: string[]): Array<[string, string]> {
  const strays = chosen.filter((each) => each !== "" && !Object.hasOwn(options, each));
  return [...Object.entries(options), ...strays.map((each): [string, string] => [each, each])];
}

export function SelectInput(props: InputProps): JSX.Element {
  const { field, value, onChange, control } = props;
  if (field.multiple) return <ListInput {...props} />;
  const chosen = textOf(value ?? field.default);
  return (
    <select {...control} value={chosen} onChange={(event) => onChange(event.currentTarget.value)}>
      {(chosen === "" || (!field.required && field.default === undefined)) && <option value="">—</option>}
      {optionsWith(field.options, [chosen]).map(([each, label]) => (
        <option key={each} value={each}>
          {label}
        </option>
      ))}
    </select>
  );
}

export function ListInput({
  field,
  value,
  onChange,
  control,
  suggest,
}: InputProps & { suggest?: Suggest }): JSX.Element {
  const items = textsOf(value ?? field.default);
  // A list of numbers stays one.
  const isNumeric = [value ?? field.default].flat().every((each) => typeof each === "number") && items.length > 0;
  const change = (next: string[]): void =>
    onChange(next.map((each) => (isNumeric && String(Number(each)) === each ? Number(each) : each)));
  if (!field.options) return <Chips {...{ control, items, suggest }} onChange={change} />;
  return (
    <div class="choices">
      {optionsWith(field.options, items).map(([each, label]) => (
        <label key={each} class="row">
          <input
            type="checkbox"
            checked={items.includes(each)}
            onChange={(event) =>
              change(event.currentTarget.checked ? [...items, each] : items.filter((other) => other !== each))
            }
          />
          {label}
        </label>
      ))}
    </div>
  );
}

export function TermsInput(props: InputProps): JSX.Element {
  const { name: taxonomy } =
    site().taxonomies.find(({ name }) => [name, `${name}s`, name.replace(/y$/, "ies")].includes(props.name)) ?? {};
  const suggest: Suggest = async () =>
    taxonomy && can("taxonomy:read")
      ? (await dune.terms.list({ taxonomy, limit: 500 })).items.map(({ name, label }) => [name, label])
      : [];
  return <ListInput {...props} suggest={suggest} />;
}

/** What people would call a record: its first text. */
export function titleOfRecord(fields: Fields, { id, values }: { id: string; values: Values }): string {
  const [name = ""] = Object.entries(fields).find(([, { type }]) => type === "text") ?? [];
  return textOf(usualValue(values[name])) || id;
}

/** Suggests the records of some types, each as `referenceOf` names it. */
export function suggestRecords(
  isWanted: (type: string) => boolean,
  referenceOf: (type: string, id: string) => string,
): Suggest {
  return async (text) => {
    const lists = site()
      .flexTypes.filter(({ name }) => isWanted(name))
      .map(async ({ name, fields }) => {
        const { items } = await dune.flex.list({ type: name, q: text.replace(/.*\//, ""), limit: 20 });
        return items.map((record): [string, string] => [referenceOf(name, record.id), titleOfRecord(fields, record)]);
      });
    return (await Promise.all(lists)).flat();
  };
}

export function RelationInput(props: InputProps): JSX.Element {
  const { field, value, onChange, control } = props;
  const { to = "pages" } = field;
  const suggest =
    to === "pages"
      ? suggestPages
      : suggestRecords(
          (type) => type === to,
          (_type, id) => id,
        );
  if (field.multiple) return <ListInput {...props} suggest={suggest} />;
  return (
    <SuggestInput
      attributes={{ ...control, placeholder: "Type to search" }}
      value={textOf(value)}
      suggest={suggest}
      onChange={(text) => onChange(text)}
    />
  );
}
