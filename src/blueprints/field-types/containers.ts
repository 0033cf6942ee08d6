import { asText, asTexts, isData, own } from "../../storage/values.ts";
import { checkBounds, type Field, type FieldType, type Input, inside, invalid, type ReadContext } from "../field.ts";

function listType(item: FieldType): FieldType {
  return {
    read(input, field, context) {
      if (!Array.isArray(input.value)) return invalid(input, "a list", context);
      checkBounds(input.value.length, " items long", input, field, context);
      return input.value.map((_value, index) => item.read(inside(input, index), field, context));
    },
    typescript: (field, typeOfFields) => `Array<${item.typescript(field, typeOfFields)}>`,
  };
}

function readGroup(input: Input, { fields = {} }: Pick<Field, "fields">, context: ReadContext): unknown {
  return isData(input.value) ? context.readFields(fields, input) : invalid(input, "a map of keys and values", context);
}

export const group: FieldType = {
  read: readGroup,
  typescript: ({ fields = {} }, typeOfFields) => typeOfFields(fields),
};

export const repeater = listType(group);

/** Each item is `{type, …its fields}`, or `{ref: "type/id"}` for a block that a flex record holds. */
export const blocks = listType({
  read(input, field, context) {
    const reference = asText(inside(input, "ref").typed);
    if (reference !== undefined) {
      return context.exists?.("record", reference) === false
        ? invalid(input, "a reference to a record that exists", context)
        : input.value;
    }
    const block = own(field.blocks, asText(inside(input, "type").typed) ?? "");
    return block
      ? readGroup(input, block, context)
      : invalid(input, `a block of type ${Object.keys(field.blocks ?? {}).join(", ")}`, context);
  },
  typescript(field, typeOfFields) {
    const kinds = Object.entries(field.blocks ?? {}).map(
      ([name, { fields }]) => `({ type: ${JSON.stringify(name)} } & ${typeOfFields(fields)})`,
    );
    return [...kinds, "{ ref: string }"].join(" | ");
  },
});

const VARIANTS_KEY = "personi:variants";

const variantList = listType({
  read(input, field, context) {
    if (!isData(input.value)) return invalid(input, "a variant with data and an audience", context);
    return {
      ...input.value,
      audience: asTexts(inside(input, "audience").typed),
      data: readGroup(inside(input, "data"), field, context),
    };
  },
  typescript: (field, typeOfFields) =>
    `{ label?: string; active?: boolean; audience: string[]; data: ${typeOfFields(field.fields ?? {})} }`,
});

export const variants: FieldType = {
  read(input, field, context) {
    if (!isData(input.value)) return invalid(input, `a map with a "${VARIANTS_KEY}" list`, context);
    return { [VARIANTS_KEY]: variantList.read(inside(input, VARIANTS_KEY), field, context) };
  },
  typescript: (field, typeOfFields) => `{ "${VARIANTS_KEY}": ${variantList.typescript(field, typeOfFields)} }`,
};
