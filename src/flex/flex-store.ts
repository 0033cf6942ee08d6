import path from "node:path";
import type { Fields, ReadContext } from "../blueprints/field.ts";
import { keyIn, readFieldDefinitions, wholeOf } from "../blueprints/read-fields.ts";
import { readValues, violationsOf } from "../blueprints/read-values.ts";
import { compareText } from "../content/page-order.ts";
import { schedulesOf } from "../content/page-variants.ts";
import type { DataDocument } from "../storage/data-document.ts";
import { type DateOptions, type DoubtfulDate, parseDate } from "../storage/dates.ts";
import type { FileChanges } from "../storage/folder-scanner.ts";
import { leadsInto } from "../storage/paths.ts";
import { type Fault, fault, type Problem, warning } from "../storage/problem.ts";
import { asBoolean, asNumber, asText, type Data, quote } from "../storage/values.ts";
import { readYaml } from "../storage/yaml-document.ts";
import type { Schedule } from "../variants/schedule.ts";
import { holdsVariants, keysThatVary, resolveVariants } from "../variants/variants.ts";
import { anyoneAt, type Visitor } from "../variants/visitor.ts";

export const FLEX_DIR = "flex-objects";

export interface FlexSchema {
  title: string;
  icon?: string;
  description?: string;
  fields: Fields;
}

export interface FlexRecord extends Data {
  _id: string;
  _type: string;
  /** Milliseconds since 1970, or 0 if the file does not say. */
  _createdAt: number;
  _updatedAt: number;
}

/** A public type with its public records, newest first. */
export interface FlexType {
  name: string;
  schema: FlexSchema;
  records: FlexRecord[];
  byId: Map<string, FlexRecord>;
}

interface FlexFile {
  file: string;
  /** Undefined if it cannot be read. */
  document: DataDocument | undefined;
  /** Those of its variants; undefined if it has none. */
  schedules: Schedule[] | undefined;
  problems: Problem[];
}

const FILE = new RegExp(`^${FLEX_DIR}/([^/]+?)(?:/([^/]+))?\\.ya?ml$`, "i");
/** The key of a type's own file among those of its records. */
const SCHEMA = "";

/** The types and records under `flex-objects/`. Only what is public comes out of `types` and `type`. */
export class FlexStore {
  readonly #root: string;
  /** By type, then by id. */
  readonly #files = new Map<string, Map<string, FlexFile>>();
  readonly #built = new Map<string, { type: FlexType; isVaried: boolean } | undefined>();
  readonly #observers = new Set<(reference: string) => void>();
  #dates: DateOptions = { timezone: "UTC" };

  constructor(root: string) {
    this.#root = root;
  }

  set dates(options: DateOptions) {
    this.#dates = options;
    this.#built.clear();
  }

  /** Takes paths relative to the site folder, and passes over those that are not its own. */
  update(changes: FileChanges): void {
    for (const [file, exists] of changes) {
      const [, type, id = SCHEMA] = FILE.exec(file.normalize("NFC")) ?? [];
      if (type === undefined) continue;
      const files = this.#files.get(type) ?? new Map<string, FlexFile>();
      if (exists && leadsInto(path.join(this.#root, file), [this.#root]))
        files.set(id, this.#read(file, id === SCHEMA));
      else if (files.get(id)?.file === file) files.delete(id);
      this.#files.set(type, files);
      this.#built.delete(type);
      if (id !== SCHEMA) for (const observer of this.#observers) observer(`${type}/${id}`);
    }
  }

  get types(): FlexType[] {
    return [...this.#files.keys()].sort().flatMap((name) => this.type(name) ?? []);
  }

  /** With the variants that the visitor gets. */
  type(name: string, visitor?: Visitor): FlexType | undefined {
    if (this.#files.has(name) && !this.#built.has(name)) this.#built.set(name, this.#build(name));
    const built = this.#built.get(name);
    if (!built?.isVaried) return built?.type;
    const [files, asking] = [this.#files.get(name), visitor ?? anyoneAt(Date.now())];
    const chosen = (record: FlexRecord): FlexRecord => ({
      ...(resolveVariants(record, asking, this.#dates.timezone) as FlexRecord),
      _id: record._id,
      _type: name,
    });
    return withRecords(
      built.type,
      built.type.records.map((record) => (files?.get(record._id)?.schedules ? chosen(record) : record)),
    );
  }

  get schedules(): Schedule[] {
    return [...this.#files.values()].flatMap((files) => [...files.values()].flatMap(({ schedules = [] }) => schedules));
  }

  /** Hears the `type/id` of each record that may have changed. Gives the function that ends it. */
  observe(observer: (reference: string) => void): () => void {
    this.#observers.add(observer);
    return () => this.#observers.delete(observer);
  }

  /** The fields of every type, private ones too. */
  get definitions(): Map<string, Fields> {
    const schemas = [...this.#files].flatMap(([name, files]) => {
      const document = files.get(SCHEMA)?.document;
      return document ? [[name, readFieldDefinitions(document, "fields", [])] as const] : [];
    });
    return new Map(schemas.sort(([a], [b]) => compareText(a, b)));
  }

  titleOf(type: string): string {
    const document = this.#files.get(type)?.get(SCHEMA)?.document;
    return (document && asText(keyIn(wholeOf(document), "title").typed)) ?? type;
  }

  /** Every record of a type as it is written, private ones too. Not for answers to visitors. */
  valuesOf(type: string): Array<[id: string, values: Data]> {
    const records = [...(this.#files.get(type) ?? [])].filter(([id]) => id !== SCHEMA);
    return records.map(([id, { document }]) => [id, document?.data ?? {}]);
  }

  /** Whether `type/id` exists, public or not. */
  has(reference: string): boolean {
    return this.writtenValuesOf(reference) !== undefined;
  }

  /** Not for answers to visitors. */
  writtenValuesOf(reference: string): Data | undefined {
    const [type = "", id] = reference.split("/");
    const file = id ? this.#files.get(type)?.get(id) : undefined;
    return file && (file.document?.data ?? {});
  }

  get problems(): Problem[] {
    return [...this.#files.values()].flatMap((files) => [...files.values()].flatMap(({ problems }) => problems));
  }

  /** The records that break their type's rules. They are still served. */
  violations(exists: ReadContext["exists"]): Problem[] {
    return [...this.definitions].flatMap(([name, fields]) =>
      [...(this.#files.get(name) ?? [])].flatMap(([id, { file, document }]) =>
        id === SCHEMA || !document
          ? []
          : violationsOf(fields, document, `${FLEX_DIR}/${name}.yaml`, { dates: this.#dates, exists }).map((found) => ({
              ...found,
              file,
            })),
      ),
    );
  }

  #read(file: string, isSchema: boolean): FlexFile {
    const problems: Problem[] = [];
    const document = readYaml(path.join(this.#root, file), file, problems);
    const faults: Fault[] = [];
    if (document && isSchema) readFieldDefinitions(document, "fields", faults);
    if (document) isPublic(document, isSchema, faults);
    for (const key of ["_createdAt", "_updatedAt"]) {
      const time = timeOf(document?.data[key], this.#dates);
      if (document && typeof time === "object")
        faults.push(warning("doubtful-date", document.lineOf([key]), `"${key}" ${time.reason}.`, time.fix));
    }
    const schedules = document && holdsVariants(document.data) ? schedulesOf(document, faults) : undefined;
    return { file, document, schedules, problems: [...problems, ...faults.map((found) => ({ ...found, file }))] };
  }

  #build(name: string): { type: FlexType; isVaried: boolean } | undefined {
    const files = this.#files.get(name);
    const definition = files?.get(SCHEMA)?.document;
    if (!files || !definition || !isPublic(definition, true, [])) return undefined;

    const [title = name, icon, description] = ["title", "icon", "description"].map((key) =>
      asText(keyIn(wholeOf(definition), key).typed),
    );
    const fields = readFieldDefinitions(definition, "fields", []);
    const records = [...files].flatMap(([id, { document }]) =>
      id !== SCHEMA && document && isPublic(document, false, [], fields)
        ? [this.#recordOf(name, id, document, fields)]
        : [],
    );
    records.sort((a, b) => b._createdAt - a._createdAt || compareText(a._id, b._id));
    const type = withRecords({ name, schema: { title, icon, description, fields } }, records);
    return { type, isVaried: [...files.values()].some(({ schedules }) => schedules) };
  }

  #recordOf(_type: string, _id: string, document: DataDocument, fields: Fields): FlexRecord {
    const [created, updated] = ["_createdAt", "_updatedAt"].map((key) =>
      asNumber(timeOf(document.data[key], this.#dates)),
    );
    const system = { _id, _type, _createdAt: created ?? 0, _updatedAt: updated ?? created ?? 0 };
    const values = readValues({ published: { type: "toggle" }, ...fields }, document, {
      dates: this.#dates,
      report: () => {},
    });
    return Object.assign({ ...system }, values, system);
  }
}

function withRecords({ name, schema }: Pick<FlexType, "name" | "schema">, records: FlexRecord[]): FlexType {
  return { name, schema, records, byId: new Map(records.map((record) => [record._id, record])) };
}

/** Milliseconds, or a date as people write it. */
function timeOf(value: unknown, options: DateOptions): number | DoubtfulDate | undefined {
  if (value === undefined || value === null) return undefined;
  const time = asNumber(value) ?? parseDate(String(value), options);
  return typeof time === "object" && "time" in time ? time.time : time;
}

/** In doubt a type or record is private: one that is empty may be in the middle of being saved. */
function isPublic(document: DataDocument, isSchema: boolean, faults: Fault[], fields: Fields = {}): boolean {
  const switches: Array<[key: string, publicWhen: boolean]> = isSchema
    ? [["public", true]]
    : [
        ["published", true],
        ["draft", false],
      ];
  const verdicts = switches.map(([key, publicWhen]) => {
    const { value, path: at } = keyIn(wholeOf(document), key);
    if (value === undefined) return (asBoolean(fields[key]?.default) ?? publicWhen) === publicWhen;
    if (asBoolean(value) === undefined) {
      faults.push(
        fault(
          "wrong-value",
          document.lineOf(at),
          `"${key}" is ${quote(value)}, so this is withheld.`,
          "Make it true or false.",
        ),
      );
    }
    return asBoolean(value) === publicWhen;
  });
  const varied = keysThatVary(document.data).find((key) => /^(published|draft|status)$/i.test(key));
  if (varied) {
    faults.push(
      fault(
        "wrong-value",
        document.lineOf([varied]),
        `"${varied}" cannot have variants, so this is withheld.`,
        "Give it one value.",
      ),
    );
    return false;
  }
  const status =
    isSchema || "published" in document.data ? undefined : asText(keyIn(wholeOf(document), "status").value);
  if (/^(draft|in_review)$/i.test(status ?? "")) return false;
  return Object.keys(document.data).length > 0 && !verdicts.includes(false);
}
