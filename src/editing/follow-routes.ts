import type { Page } from "../content/page.ts";
import { splitPath } from "../storage/paths.ts";
import { type Data, isData } from "../storage/values.ts";
import { descendantsOf, entriesOf, nameOf } from "./page-names.ts";
import { afterRenames, candidatesFor, prepareRelink, type Renames } from "./relink.ts";
import { relinkSettings } from "./rename.ts";
import { editValuesFile } from "./settings-files.ts";
import type { Workspace } from "./workspace.ts";

/** Notes what leads to a page. The function that it gives is for after the renames, or after a change of slug. */
export function followRoutes(space: Workspace, page: Page, renames: Renames): () => Promise<void> {
  const before = routesOf(space, page.id);
  const names = [
    nameOf(page).label,
    ...before.map(({ path }) => splitPath(path)[1]),
    ...renames.map(([from]) => splitPath(from)[1].replace(/\.[a-z]+$/i, "")),
  ];
  const relink = prepareRelink(
    space,
    candidatesFor(space, [...entriesOf(space, page), ...renames.map(([from]) => from)], names),
  );
  const hasDescendants = descendantsOf(space, page).some(({ isModule }) => !isModule);
  const wasHome = space.views[0]?.home?.id === page.id;

  return async () => {
    const after = routesOf(space, idAfter(page, renames));
    const changed = before.flatMap((old, at) => {
      const now = after[at];
      return now && old.path && now.path !== old.path ? [{ ...old, to: now }] : [];
    });
    const main = changed.find(({ isMain }) => isMain);
    await relink(renames);
    await relinkSettings(space, main ? [[main.path, main.to.path]] : [], renames);
    const routes = changed.flatMap(
      ({ isPublic, route, to }): Renames => (isPublic && !page.isModule ? [[route, to.route]] : []),
    );
    await leaveRedirects(space, routes, hasDescendants, wasHome ? main?.to.path : undefined);
    await space.sync();
  };
}

export function idAfter({ source }: Page, renames: Renames): string {
  const ending = splitPath(source.file)[1].normalize("NFC").slice(source.name.text.length);
  return afterRenames(source.file, renames).normalize("NFC").slice(0, -ending.length);
}

/** A page's place in each language. */
function routesOf(
  space: Workspace,
  id: string,
): Array<{ path: string; route: string; isPublic: boolean; isMain: boolean }> {
  return space.views.map((view) => {
    const { path = "", state } = view.byId(id) ?? {};
    return { path, route: view.routeOf(path), isPublic: state === "public", isMain: view.original === view };
  });
}

/** Earlier redirects to the old route are pointed at the new one, and any from the new one go, so none can loop. */
export async function leaveRedirects(
  space: Workspace,
  routes: Renames,
  hasDescendants: boolean,
  home: string | undefined,
): Promise<void> {
  if (routes.length === 0 && home === undefined) return;
  const suffix = hasDescendants ? "/*" : "";
  await editValuesFile(space, space.inSite("config/site.yaml"), undefined, (values): Data => {
    const earlier = Object.entries(isData(values.redirects) ? values.redirects : {});
    const kept = earlier.filter(([from]) => !routes.some(([, to]) => from === to || from === `${to}/*`));
    const redirects = [
      ...kept.map(([from, to]) => [from, afterRenames(String(to), routes)]),
      ...routes.map(([from, to]) => [from + suffix, to + suffix]),
    ];
    return {
      ...values,
      ...(redirects.length > 0 && { redirects: Object.fromEntries(redirects) }),
      ...(home && { home }),
    };
  });
}
