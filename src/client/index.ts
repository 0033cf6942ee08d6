// `dune-cms/client`, for browsers and Node.
import type { z } from "zod";
import { type AnyEndpoint, ROUTES } from "./routes.ts";
import { transmit } from "./transport.ts";

export type { Field, Fields } from "../blueprints/field.ts";
export type { FieldTypeName } from "../blueprints/field-types.ts";

type Name = AnyEndpoint["name"];
type Named<Which extends Name> = Extract<AnyEndpoint, { name: Which }>;
type Group<Which = Name> = Which extends `${infer First}.${string}` ? First : never;

export type Input<Which extends Name> = Which extends "media.upload"
  ? z.input<Named<Which>["input"]> & {
      file: BodyInit /** From 0 to 1; only in browsers. */;
      onProgress?(share: number): void;
    }
  : z.input<Named<Which>["input"]>;
export type Output<Which extends Name> = z.output<Named<Which>["output"]>;

/** The input may be left out if nothing in it is required. */
type Arguments<Which extends Name> =
  Record<never, never> extends Input<Which> ? [input?: Input<Which>] : [input: Input<Which>];
type Listing = { [Which in Name]: "offset" extends keyof Input<Which> ? Which : never }[Name];
type ItemOf<Which extends Name> = Output<Which> extends { items: Array<infer Item> } ? Item : never;

/** Every operation as `client.pages.create(…)`, and the public API as `client.site.…`. */
export type Client = {
  [Each in Group]: {
    [Which in Name as Which extends `${Each}.${infer Verb}` ? Verb : never]: (
      ...input: Arguments<Which>
    ) => Promise<Output<Which>>;
  };
} & {
  /** Walks through a whole list, asking for one page of it at a time. */
  each<Which extends Listing>(name: Which, ...input: Arguments<Which>): AsyncGenerator<ItemOf<Which>>;
};

export interface ClientOptions {
  /** The site's address, with its base path. */
  url: string;
  /** An API token or a JWT. Without one, a browser on the same site sends its session cookie. */
  token?: string | undefined;
}

/** An answer that is not a success. */
export class DuneError extends Error {
  override readonly name = "DuneError";
  readonly status: number;
  /** Such as `CONFLICT`, `DUPLICATE` or `INVALID`. The public API has none. */
  readonly code: string | undefined;
  readonly details: {
    /** 422: what is wrong, by field. */
    fields?: Record<string, string>;
    /** `CONFLICT`: the keys that both edits changed, or `body`; both sides of each; and what is there now. */
    overlaps?: string[];
    conflict?: NonNullable<Output<"drafts.read">["conflict"]>;
    current?: { version?: string } & Record<string, unknown>;
    /** `DUPLICATE` */
    existing?: { route: string; title?: string };
    /** 404 of `drafts.attend`: where the page is now. */
    movedTo?: string;
    /** `IN_USE` */
    usedBy?: string[];
    /** `HAS_DESCENDANTS` */
    count?: number;
    /** 429: seconds. */
    retryAfter?: number;
    /** In a batch, which step was refused, from 0. */
    step?: number;
  };

  constructor(status: number, body: { error?: string; code?: string; details?: DuneError["details"] }) {
    super(body.error ?? `The server answered ${status}`);
    this.status = status;
    this.code = body.code;
    this.details = body.details ?? {};
  }
}

type Values = Record<string, unknown>;

/**
 * @example
 * const dune = createClient({ url: "https://example.com", token });
 * const page = await dune.pages.read({ route: "/about" });
 * await dune.pages.update({ route: page.route, version: page.version, frontmatter: { title: "Team" } });
 */
export function createClient(options: ClientOptions): Client {
  const groups: Record<string, Record<string, unknown>> = {};
  for (const name of Object.keys(ROUTES) as Name[]) {
    const [group = "", verb = ""] = name.split(".");
    groups[group] = { ...groups[group], [verb]: (input: Values = {}) => call(options, name, input) };
  }
  async function* each(name: Name, input: Values = {}): AsyncGenerator<unknown> {
    for (let offset = Number(input.offset ?? 0), total = Infinity; offset < total; ) {
      const answer = (await call(options, name, { limit: 100, ...input, offset })) as {
        items: unknown[];
        total: number;
        meta?: { total: number };
      };
      yield* answer.items;
      offset += answer.items.length;
      total = answer.items.length === 0 ? 0 : (answer.meta ?? answer).total;
    }
  }
  return { ...groups, each } as unknown as Client;
}

async function call(
  { url, token }: ClientOptions,
  name: Name,
  { file, onProgress, ...input }: Values,
): Promise<unknown> {
  const [method = "", template = ""] = ROUTES[name].split(" ");
  const path = template.replace(/\{(\w+)\}/g, (_, key: string) => inPath(key, String(input[key])));
  const rest = Object.entries(input).filter(([key, value]) => value !== undefined && !template.includes(`{${key}}`));
  const isInQuery = method === "GET" || method === "DELETE" || file !== undefined;
  const query = isInQuery && rest.length > 0 ? `?${new URLSearchParams(rest.flatMap(inQuery))}` : "";

  const type = isInQuery ? file !== undefined && "application/octet-stream" : "application/json";
  const headers = { ...(token && { authorization: `Bearer ${token}` }), ...(type && { "content-type": type }) };
  const body = isInQuery ? (file as BodyInit | undefined) : JSON.stringify(Object.fromEntries(rest));
  const response = await transmit(
    `${url.replace(/\/+$/, "")}${name.startsWith("site.") ? "/api" : "/api/v1"}${path.replace("//", "/")}${query}`,
    { method, headers, body },
    onProgress as Input<"media.upload">["onProgress"],
  );
  if (!response.ok) throw new DuneError(response.status, await response.json().catch(() => ({})));
  return response.status === 204 ? undefined : response.json();
}

/** A route is escaped already. A `..` would make the request one for another operation. */
function inPath(key: string, value: string): string {
  const segments = key === "route" || key === "path" ? value.replace(/^\/+/, "").split("/") : [value];
  if (segments.some((segment) => /^(\.|%2e){1,2}$/i.test(segment)))
    throw new DuneError(400, { error: `"${key}" cannot have "." or ".."`, code: "MALFORMED" });
  return segments
    .map((segment) => (key === "route" ? segment.replace(/[?#\\]/g, encodeURIComponent) : encodeURIComponent(segment)))
    .join("/");
}

/** A map of lists becomes `taxonomy[tag][]=sand`. */
function inQuery([key, value]: [string, unknown]): string[][] {
  if (typeof value !== "object" || value === null) return [[key, String(value)]];
  return Object.entries(value).flatMap(([inner, items]) =>
    [items].flat().map((item) => [`${key}[${inner}][]`, String(item)]),
  );
}
