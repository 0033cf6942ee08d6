import { Users } from "../accounts/users.ts";
import type { Page } from "../content/page.ts";
import { pathOf, segmentsOf } from "../content/routes.ts";
import { splitPath } from "../storage/paths.ts";
import { storedJson } from "../storage/stored-json.ts";
import { followTrash } from "./follow-trash.ts";
import { leaveRedirects, repointRedirects } from "./leave-redirects.ts";
import { descendantsOf, entriesOf, nameOf } from "./page-names.ts";
import { afterRenames, candidatesFor, prepareRelink, type Renames } from "./relink.ts";
import { relinkSettings } from "./rename.ts";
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
  const below = descendantsOf(space, page).flatMap(({ isModule, state, path }) =>
    isModule || state !== "public" ? [] : path.slice(page.path.length),
  );
  const wasHome = space.views[0]?.home?.id === page.id;

  return async () => {
    const after = routesOf(space, idAfter(page, renames));
    const changed = before.flatMap((old, at) => {
      const now = after[at];
      return now && old.path && now.path !== old.path ? [{ ...old, to: now }] : [];
    });
    const main = changed.find(({ isMain }) => isMain);
    const paths: Renames = main ? [[main.path, main.to.path]] : [];
    // A page that has lost its path to another, in one language, has no route there to follow.
    const moved = changed.flatMap(({ route, to }): Renames => (to.path ? [[route, to.route]] : []));
    await relink(renames);
    await relinkSettings(space, [...new Map([...paths, ...moved])], renames);
    await followTrash(space, paths, renames);
    const routes = changed.flatMap(
      ({ isPublic, route, to }): Renames => (isPublic && to.isPublic && !page.isModule ? [[route, to.route]] : []),
    );
    if (main) await followSubtrees(space, main.path, main.to.path);
    await leaveRedirects(space, routes, below, wasHome ? main?.to.path : undefined);
    await space.sync();
    const unseen = moved.filter(([from]) => !routes.some(([each]) => each === from));
    await repointRedirects(space, unseen);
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

/** A role that is limited to a subtree keeps its pages, and does not get whatever takes their place. */
async function followSubtrees(space: Workspace, from: string, to: string): Promise<void> {
  const users = new Users(space.history.dataDir);
  for (const name of users.roleNames) {
    const role = users.role(name);
    const old = pathOf(segmentsOf(role?.subtree ?? ""));
    const subtree = afterRenames(old, [[from, to]]);
    if (subtree !== old) await space.transaction.put(users.roleFile(name), storedJson({ ...role, subtree }));
  }
}
