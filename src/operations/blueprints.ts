import { z } from "zod";
import { readBlueprints } from "../blueprints/blueprints.ts";
import { patched } from "../editing/page-text.ts";
import { editValuesFile, readValuesFile, syncOrRefuse, yamlFile } from "../editing/settings-files.ts";
import { moveToTrash } from "../editing/trash.ts";
import type { Workspace } from "../editing/workspace.ts";
import { FLEX_DIR } from "../flex/flex-store.ts";
import { listFiles, statOf } from "../storage/paths.ts";
import type { Problem } from "../storage/problem.ts";
import { notFound, Refusal } from "../storage/refusal.ts";
import { safeName } from "./flex.ts";
import { fields, listed, listOf, nothing, operation, paging, values, version } from "./operation.ts";
import { orConflict } from "./page-shapes.ts";

const DIRS = { page: "blueprints", flex: FLEX_DIR };
const kind = z.enum(["page", "flex"]).default("page").describe("A template's blueprint, or a flex type");
const at = { name: safeName, kind };
const blueprint = z.object({
  name: z.string(),
  version: z.string(),
  values: values.describe("As its file has them"),
  fields: fields.describe("As they are read, with those that it inherits"),
});

type Place = z.output<z.ZodObject<typeof at>>;

const fileOf = (space: Workspace, { name, kind: which }: Place): string => yamlFile(space, `${DIRS[which]}/${name}`);

async function read(space: Workspace, place: Place): Promise<z.output<typeof blueprint>> {
  if (!statOf(fileOf(space, place))) throw notFound();
  const { flex, setup } = space.site;
  const own =
    place.kind === "flex" ? flex.definitions.get(place.name) : readBlueprints(setup.root, []).get(place.name)?.fields;
  return { name: place.name, ...(await readValuesFile(space, fileOf(space, place))), fields: own ?? {} };
}

export const blueprintOperations = [
  operation({
    name: "blueprints.list",
    route: "GET /blueprints",
    summary: "List the blueprints, or the flex types",
    permission: "blueprints:read",
    input: z.strictObject({ kind, ...paging }),
    output: listOf(blueprint),
    async run({ space }, input) {
      const names = listFiles(space.inSite(DIRS[input.kind]), 1).flatMap(
        (file) => /^(.+)\.ya?ml$/.exec(file)?.[1] ?? [],
      );
      const { items, meta } = listed(names, input, (name) =>
        read(space, { ...input, name }).catch(() => ({ name, version: "", values: {}, fields: {} })),
      );
      return { items: await Promise.all(items), meta };
    },
  }),
  operation({
    name: "blueprints.read",
    route: "GET /blueprints/{name}",
    summary: "Read a blueprint or a flex type",
    permission: "blueprints:read",
    command: { argument: "name" },
    input: z.strictObject(at),
    output: blueprint,
    run: ({ space }, input) => read(space, input),
  }),
  operation({
    name: "blueprints.save",
    route: "PATCH /blueprints/{name}",
    summary: "Change a blueprint or a flex type; without a version, create it",
    permission: "blueprints:write",
    command: { argument: "name" },
    input: z.strictObject({ ...at, version: version.optional(), values: values.describe("A JSON merge patch") }),
    output: blueprint,
    async run({ space }, input) {
      const file = fileOf(space, input);
      if (input.version === undefined && statOf(file))
        throw new Refusal(409, "It exists. Send its version to change it", { code: "DUPLICATE" });
      await orConflict(
        editValuesFile(space, file, input.version, (old) => patched(old, input.values)),
        () => read(space, input),
      );
      await syncOrRefuse(space, file, async () => {
        const problems: Problem[] = [];
        readBlueprints(space.site.setup.root, problems);
        await space.sync();
        return [...problems, ...space.site.flex.problems];
      });
      return read(space, input);
    },
  }),
  operation({
    name: "blueprints.delete",
    route: "DELETE /blueprints/{name}",
    summary: "Move a blueprint that no other extends, or a flex type without records, to the trash",
    permission: "blueprints:write",
    command: { argument: "name" },
    input: z.strictObject(at),
    output: nothing,
    async run({ space }, input) {
      if (!statOf(fileOf(space, input))) throw notFound();
      const heirs = [...readBlueprints(space.site.setup.root, [])]
        .filter(([, { parent }]) => parent === input.name)
        .map(([, { file }]) => file);
      const usedBy = input.kind === "flex" ? listFiles(space.inSite(`${FLEX_DIR}/${input.name}`)).slice(0, 20) : heirs;
      if (usedBy.length > 0) throw new Refusal(409, "It is in use", { code: "IN_USE", details: { usedBy } });
      await moveToTrash(space, { kind: "definition", title: input.name, path: null, owner: null }, [
        fileOf(space, input),
      ]);
    },
  }),
] as const;
