import { randomBytes } from "node:crypto";
import { z } from "zod";
import { readValues } from "../blueprints/read-values.ts";
import { isSafeName } from "../editing/page-names.ts";
import { patched } from "../editing/page-text.ts";
import { usersOfRecord } from "../editing/record-uses.ts";
import { editValuesFile, readValuesFile, yamlFile } from "../editing/settings-files.ts";
import { moveToTrash } from "../editing/trash.ts";
import type { Workspace } from "../editing/workspace.ts";
import { FLEX_DIR } from "../flex/flex-store.ts";
import { existsIn } from "../site/page-values.ts";
import { LIMITS } from "../storage/limits.ts";
import { listFiles, statOf } from "../storage/paths.ts";
import { invalid, notFound, Refusal } from "../storage/refusal.ts";
import { readText } from "../storage/text-file.ts";
import type { Data } from "../storage/values.ts";
import { parseYaml } from "../storage/yaml-document.ts";
import { listed, listOf, nothing, operation, paging, values, version } from "./operation.ts";
import { orConflict } from "./page-shapes.ts";

export const safeName = z.string().refine(isSafeName, "must be letters, digits and hyphens");
const at = { type: safeName, id: safeName };
const record = z.object({ type: z.string(), id: z.string(), version: z.string(), values });

function fileOf(space: Workspace, { type, id }: { type: string; id: string }): string {
  if (!space.site.flex.definitions.has(type)) throw notFound();
  return yamlFile(space, `${FLEX_DIR}/${type}/${id}`);
}

async function read(space: Workspace, { type, id }: { type: string; id: string }): Promise<z.output<typeof record>> {
  const file = fileOf(space, { type, id });
  if (!statOf(file)) throw notFound();
  return { type, id, ...(await readValuesFile(space, file)) };
}

/** Holds the record as it is on disk to its type's fields. A refusal undoes the write. */
async function checked(space: Workspace, place: { type: string; id: string }): Promise<z.output<typeof record>> {
  const fields: Record<string, string> = {};
  const report = (path: readonly PropertyKey[], message: string): void => {
    fields[path.join(".")] = message;
  };
  const exists = existsIn(space.site, (reference) => space.find(reference) !== undefined);
  const rules = { published: { type: "toggle" }, ...space.site.flex.definitions.get(place.type) };
  readValues(rules, parseYaml(readText(fileOf(space, place), LIMITS.dataBytes)), {
    dates: space.site.config.system,
    exists,
    report,
  });
  if (Object.keys(fields).length > 0) throw invalid(fields);
  return read(space, place);
}

const withoutSystemKeys = (given: Data): Data =>
  Object.fromEntries(Object.entries(given).filter(([key]) => !/^_(id|type|createdAt|updatedAt)$/.test(key)));

export const flexOperations = [
  operation({
    name: "flex.list",
    route: "GET /flex/{type}",
    summary: "List a type's records by id, private ones included",
    permission: "flex:read",
    command: { argument: "type" },
    input: z.strictObject({ type: safeName, ...paging }),
    output: listOf(record),
    async run({ space }, { type, ...range }) {
      fileOf(space, { type, id: "" });
      const ids = listFiles(space.inSite(`${FLEX_DIR}/${type}`), 1).flatMap(
        (name) => /^(.+)\.ya?ml$/.exec(name)?.[1] ?? [],
      );
      // One record that cannot be read must not hide the others.
      const { items, meta } = listed(ids, range, (id) =>
        read(space, { type, id }).catch(() => ({ type, id, version: "", values: {} })),
      );
      return { items: await Promise.all(items), meta };
    },
  }),
  operation({
    name: "flex.read",
    route: "GET /flex/{type}/{id}",
    summary: "Read a record",
    permission: "flex:read",
    input: z.strictObject(at),
    output: record,
    run: ({ space }, input) => read(space, input),
  }),
  operation({
    name: "flex.create",
    route: "POST /flex/{type}",
    summary: "Create a record",
    permission: "flex:write",
    creates: true,
    command: { argument: "type" },
    input: z.strictObject({ type: safeName, id: safeName.optional(), values }),
    output: record,
    async run({ space }, { type, id = randomBytes(6).toString("hex"), values: given }) {
      const file = fileOf(space, { type, id });
      if (statOf(file)) throw new Refusal(409, `There is a record "${id}" already`, { code: "DUPLICATE" });
      await editValuesFile(space, file, undefined, () => patched({ _createdAt: Date.now() }, withoutSystemKeys(given)));
      return checked(space, { type, id });
    },
  }),
  operation({
    name: "flex.update",
    route: "PATCH /flex/{type}/{id}",
    summary: "Change a record, merging with any change since the version",
    permission: "flex:write",
    input: z.strictObject({ ...at, version, values: values.describe("A JSON merge patch") }),
    output: record,
    async run({ space }, input) {
      const [file, before] = [fileOf(space, input), await read(space, input)];
      await orConflict(
        editValuesFile(space, file, input.version, (old) => patched(old, withoutSystemKeys(input.values))),
        async () => before,
      );
      // Apart from the merge, in which two edits would always overlap here.
      if ((await read(space, input)).version !== before.version)
        await editValuesFile(space, file, undefined, (now) => ({ ...now, _updatedAt: Date.now() }));
      return checked(space, input);
    },
  }),
  operation({
    name: "flex.delete",
    route: "DELETE /flex/{type}/{id}",
    summary: "Move a record to the trash, unless a block or a relation refers to it",
    permission: "flex:delete",
    input: z.strictObject(at),
    output: nothing,
    async run({ space }, input) {
      const file = fileOf(space, input);
      if (!statOf(file)) throw notFound();
      const usedBy = usersOfRecord(space, input.type, input.id);
      if (usedBy.length > 0) throw new Refusal(409, "The record is in use", { code: "IN_USE", details: { usedBy } });
      await moveToTrash(space, { kind: "record", title: `${input.type}/${input.id}`, path: null, owner: null }, [file]);
    },
  }),
] as const;
