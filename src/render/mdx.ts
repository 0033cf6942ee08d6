import fs from "node:fs/promises";
import type { PartialMessage, Plugin } from "esbuild";
import { readFrontmatterBlock } from "../content/frontmatter-block.ts";
import { fault, lineAt, messageOf, ProblemError } from "../storage/problem.ts";
import { decodeText } from "../storage/text-file.ts";
import { isAllowedAttribute, isAllowedElement } from "./html-policy.ts";

/** The parts of MDX's syntax tree that hold HTML. */
interface MdxNode {
  type: string;
  name?: string | null;
  attributes?: Array<{ name?: string; value?: unknown }>;
  children?: MdxNode[];
}

const DROPPED_WITH_CONTENT = ["script", "style", "iframe", "svg", "math", "template", "textarea"];
const HINTS = 'In MDX, write "\\<" and "\\{" for the characters, and close every tag: <br />';

/** Lets esbuild load MDX. The page's own text comes from the index; files that it imports come from disk. */
export function mdxPlugin(page: { file: string; text: string }, isTrusted: boolean): Plugin {
  return {
    name: "mdx",
    setup(build) {
      build.onLoad({ filter: /\.[mM][dD][xX]$/ }, async ({ path }) => {
        const text = path === page.file ? page.text : withoutFrontmatter(decodeText(await fs.readFile(path)));
        try {
          return { contents: await compileMdx(path, text, isTrusted), loader: "js" };
        } catch (error) {
          return { errors: [messageFor(error, path)] };
        }
      });
    },
  };
}

/** Blank lines take the place of the frontmatter, so that errors name the right line. */
function withoutFrontmatter(text: string): string {
  const { bodyStart } = readFrontmatterBlock(text);
  return "\n".repeat(lineAt(text, bodyStart) - 1) + text.slice(bodyStart);
}

async function compileMdx(path: string, value: string, isTrusted: boolean): Promise<string> {
  const [{ compile }, { default: gfm }, { SourceMapGenerator }] = await Promise.all([
    import("@mdx-js/mdx"),
    import("remark-gfm"),
    import("source-map"),
  ]);
  const options = {
    format: "mdx",
    jsxImportSource: "preact",
    elementAttributeNameCase: "html",
    SourceMapGenerator,
  } as const;
  const compiled = await compile(
    { path, value },
    { ...options, remarkPlugins: isTrusted ? [gfm] : [gfm, () => removeUnsafeHtml] },
  );
  const map = Buffer.from(JSON.stringify(compiled.map)).toString("base64");
  return `${compiled}\n//# sourceMappingURL=data:application/json;base64,${map}\n`;
}

/** Holds the HTML elements that an author wrote to the same rules as in Markdown. Components are the theme's. */
function removeUnsafeHtml(parent: MdxNode): void {
  parent.children &&= parent.children.flatMap((node) => {
    removeUnsafeHtml(node);
    const tag =
      node.type.startsWith("mdxJsx") && /^[a-z][^.]*$/.test(node.name ?? "") ? node.name?.toLowerCase() : undefined;
    if (!tag) return [node];
    const attribute = (name: string): string | undefined =>
      node.attributes?.findLast((each) => each.name?.toLowerCase() === name)?.value?.toString();
    if (!isAllowedElement(tag, attribute)) return DROPPED_WITH_CONTENT.includes(tag) ? [] : (node.children ?? []);
    // A style written as text would escape the list of allowed properties; an object is code, like the rest of MDX.
    node.attributes &&= node.attributes.filter(({ name = "", value }) =>
      name.toLowerCase() === "style"
        ? typeof value !== "string"
        : isAllowedAttribute(tag, name === "className" ? "class" : name),
    );
    return [node];
  });
}

/** MDX throws this from code of its own, which leads back to no line of the page. */
export function missingComponent(error: unknown, { text }: { text: string }, file: string): ProblemError | undefined {
  const name = /^Expected (?:component|object) `(.+?)` to be defined/.exec(messageOf(error))?.[1];
  if (!name) return undefined;
  const fix = "Export it from the theme's mdx-components.ts, or import it in the page.";
  return new ProblemError([
    { ...fault("thrown", lineAt(text, text.indexOf(`<${name}`)), `There is no component <${name}>.`, fix), file },
  ]);
}

function messageFor(error: unknown, file: string): PartialMessage {
  const { line, reason } = error as { line?: number; reason?: string };
  const text = reason ?? messageOf(error);
  // Some messages have their position only in their text, as in "(5:1-5:5)".
  const location = { file, line: line ?? Number(/\((\d+):\d+/.exec(text)?.[1] ?? 1) };
  return { text: `${text.replace(/ \(note: .*\)$/, "")}. ${HINTS}`, location };
}
