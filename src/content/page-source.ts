import path from "node:path";
import { type DataDocument, searchableDocument } from "../storage/data-document.ts";
import { LIMITS } from "../storage/limits.ts";
import { leadsInto } from "../storage/paths.ts";
import { type Fault, FaultError, fault, faultOf, lineAt, type Problem } from "../storage/problem.ts";
import { readStart, readText, tooLarge } from "../storage/text-file.ts";
import { isData } from "../storage/values.ts";
import { parseYaml } from "../storage/yaml-document.ts";
import { holdsVariants } from "../variants/variants.ts";
import { anyoneAt, type Visitor } from "../variants/visitor.ts";
import { type CollectionDefinition, DefinitionError, parseCollection } from "./collection-definition.ts";
import type { ContentOptions } from "./content-options.ts";
import { frontmatterSidecars, type PageFileName, RESERVED_STEMS } from "./file-names.ts";
import type { Frontmatter } from "./frontmatter.ts";
import { readFrontmatterBlock } from "./frontmatter-block.ts";
import { chooseVariants, type Variation } from "./page-variants.ts";
import { firstHeading } from "./plain-text.ts";
import { knownKey, type Publication, readFrontmatter } from "./read-frontmatter.ts";
import { salvage } from "./salvage.ts";
import { readTsxFrontmatter } from "./tsx-frontmatter.ts";

/** One page file, as it was read. It knows nothing of the files around it, and is never changed. */
export interface PageSource extends PageFileName {
  /** Relative to the content folder, spelled as on disk. */
  file: string;
  text: string;
  bodyStart: number;
  frontmatter: Frontmatter;
  /** From the frontmatter, else the first heading. */
  title: string | undefined;
  time: number | undefined;
  publication: Publication;
  /** By name; the page's main `collection` is under `""`. */
  collections: ReadonlyMap<string, CollectionDefinition>;
  /** Set if the frontmatter has variants. */
  variation?: Variation | undefined;
  isUnreadable: boolean;
  problems: readonly Problem[];
}

const NO_COLLECTIONS = new Map<string, CollectionDefinition>();

export function bodyOf(source: PageSource): string {
  return source.text.slice(source.bodyStart);
}

/** The line of the file on which the body starts. */
export function bodyLineOf(source: PageSource): number {
  return lineAt(source.text, source.bodyStart);
}

/** Parses the frontmatter again, for its line numbers. The index does not keep them. */
export function documentOf({ format, text }: PageSource): DataDocument {
  return (
    (format === "tsx" ? readTsxFrontmatter(text) : readFrontmatterBlock(text).document) ?? searchableDocument({}, "", 1)
  );
}

/** Reads the file, or the text that is `given` for it. Never throws: a file that cannot be read gives a source that says so. A TSX file that is no page gives undefined. */
export function readPageSource(
  file: string,
  fileName: PageFileName,
  options: ContentOptions,
  given?: string,
  visitor?: Visitor,
): PageSource | undefined {
  const { name, format, language } = fileName;
  let text = "";
  let settings = { file, text };
  const report = (faults: Fault[]): Problem[] =>
    faults.map((found) => ({ ...found, file: `${options.dirName}/${settings.file}` }));

  try {
    const start =
      given === undefined
        ? readStart(`${options.dir}/${file}`, LIMITS.pageBytes)
        : { text: given, size: Buffer.byteLength(given), faults: [] };
    text = start.size > LIMITS.pageBytes ? start.text.slice(0, LIMITS.dataBytes) : start.text;
    settings = { file, text };
    if (start.size > LIMITS.pageBytes) throw tooLarge("The page", start.size, LIMITS.pageBytes);

    let block: { document: DataDocument | undefined; bodyStart: number };
    if (format === "tsx") {
      block = { document: readTsxFrontmatter(text), bodyStart: 0 };
      const sidecar = sidecarOf(file, options);
      if (sidecar) {
        settings = { file: sidecar, text: readText(path.join(options.dir, sidecar), LIMITS.dataBytes) };
        if (block.document)
          throw new FaultError("syntax", 1, "The page exports frontmatter too.", "Keep only one of the two.");
        block.document = parseYaml(settings.text);
      }
      if (!block.document && !RESERVED_STEMS.includes(name.text.toLowerCase())) return undefined;
    } else {
      block = readFrontmatterBlock(text);
    }

    const { bodyStart, document: written = searchableDocument({}, "", 1) } = block;
    const variantFaults: Fault[] = [];
    const { document, variation } = holdsVariants(written.data)
      ? chooseVariants(written, visitor ?? anyoneAt(Date.now()), options.timezone, variantFaults)
      : { document: written, variation: undefined };
    const { frontmatter, time, publication, faults } = readFrontmatter(document, options);
    const collections = readCollections(document, faults);
    const title = frontmatter.title ?? (format === "tsx" ? undefined : firstHeading(text.slice(bodyStart)));
    const problems = report([...start.faults, ...variantFaults, ...faults]);
    return {
      name,
      format,
      language,
      file,
      text,
      bodyStart,
      frontmatter,
      title,
      time,
      publication,
      collections,
      variation,
      problems,
      isUnreadable: false,
    };
  } catch (error) {
    const { publication, ...frontmatter } = salvage(settings.text, options);
    const unread = { bodyStart: text.length, title: undefined, time: undefined, collections: NO_COLLECTIONS };
    return {
      ...fileName,
      ...unread,
      file,
      text,
      frontmatter,
      publication,
      problems: report([faultOf(error)]),
      isUnreadable: true,
    };
  }
}

/** The same text with the variants that someone else gets. */
export function sourceFor(source: PageSource, options: ContentOptions, visitor: Visitor): PageSource {
  const { file, name, format, language, text } = source;
  return readPageSource(file, { name, format, language }, options, text, visitor) ?? source;
}

export function sidecarOf(file: string, { dir, root }: ContentOptions): string | undefined {
  return frontmatterSidecars(file).find((sidecar) => leadsInto(path.join(dir, sidecar), [root, dir]));
}

function readCollections(document: DataDocument, faults: Fault[]): ReadonlyMap<string, CollectionDefinition> {
  const written: Array<{ name: string; keys: string[]; value: unknown }> = [];
  for (const [key, value] of Object.entries(document.typed)) {
    const known = knownKey(key);
    const isGravCollection = key === "content" && isData(value) && "items" in value;
    if ((known === "collection" && value !== null) || isGravCollection) written.push({ name: "", keys: [key], value });
    if (known === "collections" && isData(value)) {
      written.push(...Object.entries(value).map(([name, item]) => ({ name, keys: [key, name], value: item })));
    }
  }
  if (written.length === 0) return NO_COLLECTIONS;

  const collections = new Map<string, CollectionDefinition>();
  for (const { name, keys, value } of written) {
    try {
      collections.set(name, parseCollection(value));
    } catch (error) {
      if (!(error instanceof DefinitionError)) throw error;
      const line = document.lineOf([...keys, ...error.key.split(".")]);
      faults.push(
        fault("collection", line, `In the collection, ${error.message}.`, "Correct it; until then it lists nothing."),
      );
    }
  }
  return collections;
}
