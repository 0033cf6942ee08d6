import { redirectLoops } from "../config/redirects.ts";
import { type Data, isData } from "../storage/values.ts";
import { afterRenames, type Renames } from "./relink.ts";
import { editValuesFile } from "./settings-files.ts";
import type { Workspace } from "./workspace.ts";

type Rules = Array<[from: string, to: string]>;

/**
 * Adds a redirect for each moved route, and points earlier ones at the new route. `below` is what follows the route
 * in the addresses that have moved with it; `home` is the home page's new path, if that has moved.
 */
export async function leaveRedirects(space: Workspace, routes: Renames, below: string[], home?: string): Promise<void> {
  if (routes.length === 0 && home === undefined) return;
  await editValuesFile(space, space.inSite("config/site.yaml"), undefined, (values): Data => {
    const earlier = Object.entries(isData(values.redirects) ? values.redirects : {});
    const kept = earlier
      .map(([from, to]): Rules[number] => [from, afterRenames(String(to), routes)])
      .filter(([from, to]) => from !== to && !routes.some(([, now]) => from === now));
    const added = routes.flatMap(([from, to]): Rules => {
      // The author's own wildcard goes on catching what was never a page.
      const isTaken = kept.some(([rule]) => rule === `${from}/*`);
      const endings = below.length > 0 && !isTaken ? ["/*"] : ["", ...below];
      return endings.map((ending) => [from + ending, to + ending]);
    });
    const all = [...kept, ...added];
    const isLooping = redirectLoops({ redirects: Object.fromEntries(all), routes: {} }).length > 0;
    const redirects = all.filter(([from]) => !isLooping || !routes.some(([, now]) => from === `${now}/*`));
    return {
      ...values,
      ...(earlier.length + redirects.length > 0 && { redirects: Object.fromEntries(redirects) }),
      ...(home && { home }),
    };
  });
}
