import { type ComponentChildren, createContext, type JSX } from "preact";
import type { Field, Fields } from "../../client/index.ts";
import type { Page, Values } from "../core/api.ts";

export interface InputProps {
  name: string;
  label: string;
  field: Field;
  value: unknown;
  onChange(value: unknown): void;
  /** For the element that takes the focus. */
  control: { id: string; "aria-invalid": boolean; "aria-describedby": string | undefined; "aria-required"?: boolean };
  /** Shows inner fields. `at` is their place within this value, such as `0`. */
  nested(fields: Fields, values: unknown, onChange: (values: Values) => void, at?: string): ComponentChildren;
}

export type Input = (props: InputProps) => JSX.Element;

/** The page that the fields belong to, whose files they can name without a path. */
export const PageOfFields = createContext<Page | undefined>(undefined);
