// `@dune/core`, the name under which themes for the Deno edition import both.
export * from "./theme-helpers.ts";
export type * from "./types.ts";
