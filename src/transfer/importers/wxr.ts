import fs from "node:fs";
import { Parser } from "htmlparser2";

/** An element's children that hold text, by name. */
export type Texts = Record<string, string | undefined>;

export interface Item {
  texts: Texts;
  meta: Map<string, string>;
  terms: Array<{ taxonomy: string; name: string }>;
  comments: number;
}

export interface Wxr {
  channel: Texts;
  items: Item[];
  /** `wp:author`, `wp:category` and `wp:tag`, each with its name under `""`. */
  others: Texts[];
}

/** Reads a WordPress export as a stream. Exports are often not well-formed, which this parser forgives. It expands no entities but XML's own. */
export async function readWxr(file: string): Promise<Wxr> {
  const wxr: Wxr = { channel: {}, items: [], others: [] };
  const open: Array<{ name: string; attributes: Texts; text: string; children: Texts }> = [];
  const newItem = (): Item => ({ texts: {}, meta: new Map(), terms: [], comments: 0 });
  let item = newItem();
  const onclosetag = (): void => {
    const [closed, parent] = [open.pop(), open.at(-1)];
    if (!closed || !parent) return;
    const { name, attributes, text, children } = closed;
    parent.children[name] ??= text.trim();
    if (name === "channel") wxr.channel = children;
    else if (name === "wp:postmeta") item.meta.set(children["wp:meta_key"] ?? "", children["wp:meta_value"] ?? "");
    else if (name === "wp:comment") item.comments++;
    else if (name === "category" && attributes.domain)
      item.terms.push({ taxonomy: attributes.domain, name: text.trim() });
    else if (/^wp:(author|category|tag)$/.test(name)) wxr.others.push({ ...children, "": name });
    else if (name === "item") {
      wxr.items.push({ ...item, texts: children });
      item = newItem();
    }
  };
  const parser = new Parser(
    {
      onopentag: (name, attributes) => void open.push({ name, attributes, text: "", children: Object.create(null) }),
      ontext(text) {
        const element = open.at(-1);
        if (element) element.text += text;
      },
      onclosetag,
    },
    { xmlMode: true },
  );
  for await (const chunk of fs.createReadStream(file, "utf8")) parser.write(chunk);
  parser.end();
  return wxr;
}
