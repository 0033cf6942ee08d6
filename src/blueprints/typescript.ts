import type { Field, Fields } from "./field.ts";
import { FIELD_TYPES } from "./field-types.ts";

/** Declarations that give `TemplateProps<"post">` and `FlexDetailProps<"products">` their fields. */
export function declarationsOf(blueprints: Map<string, Fields>, flexTypes: Map<string, Fields>): string {
  const registry = (name: string, types: Map<string, Fields>, fillsDefaults: boolean): string => {
    const members = [...types].map(
      ([key, fields]) => `${JSON.stringify(key)}: ${typeOfFields(fields, fillsDefaults)};`,
    );
    return `interface ${name} ${block(members)}`;
  };
  const registries = [registry("Blueprints", blueprints, false), registry("FlexTypes", flexTypes, true)];
  return `// Written by "dune types" from blueprints/ and flex-objects/. Run it again instead of editing.
import "dune/types";

declare module "dune/types" ${block(registries)}
`;
}

/** A record gets its fields' defaults; a page's frontmatter holds only what its file says. */
function typeOfFields(fields: Fields, fillsDefaults: boolean): string {
  const member = ([name, field]: [string, Field]): string => {
    const hasDefault = field.default !== undefined;
    const isAlwaysThere = !field.when && (hasDefault ? fillsDefaults : field.required);
    const type = FIELD_TYPES[field.type]?.typescript(field, (inner) => typeOfFields(inner, fillsDefaults)) ?? "unknown";
    const note = [field.label, field.help].filter(Boolean).join(": ").replace(/\s+/g, " ").replaceAll("*/", "* /");
    return `${note && `/** ${note} */\n`}${JSON.stringify(name)}${isAlwaysThere ? "" : "?"}: ${type};`;
  };
  return block(Object.entries(fields).map(member));
}

function block(members: string[]): string {
  return members.length === 0 ? "{}" : `{\n${members.join("\n").replace(/^/gm, "  ")}\n}`;
}
