import v8 from "node:v8";

/** For a process that is Dune's own, and renders many pages. */
export function tuneHeap(): void {
  // V8 guesses which objects will live long. After reading a site it guesses wrong, and keeps each page's garbage.
  v8.setFlagsFromString("--no-allocation-site-pretenuring");
}
