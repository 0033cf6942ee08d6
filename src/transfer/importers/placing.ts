import type { Workspace } from "../../editing/workspace.ts";
import { isReserved } from "../../site/reserved-routes.ts";
import { joinPath, splitPath } from "../../storage/paths.ts";
import type { ImportedSite } from "./imported-site.ts";

/**
 * Says where each imported file goes. A page whose route the site has already, say as `02.blog/blog.md`, takes those
 * names, and what is below it follows. So it meets that file as a conflict, instead of being hidden behind it.
 */
export function placesIn(space: Workspace, imported: ImportedSite): (file: string) => string {
  const [pages, folders] = [new Map<string, string>(), new Map<string, string>()];
  const taken = new Set<string>();
  for (const [file, route] of imported.routes) {
    if (isReserved(space.site.config, route))
      imported.note(file, `Dune itself answers at ${route}, so move this page.`);
    const { source, ownsFolder } = space.find(route || "/") ?? {};
    if (!source || imported.files.has(source.file) || taken.has(source.file)) continue;
    if (source.format !== "md") {
      imported.note(file, `${source.file} is at ${route || "/"} too, so move one of them.`);
      continue;
    }
    pages.set(file, source.file);
    taken.add(source.file);
    if (ownsFolder && file.includes("/")) folders.set(splitPath(file)[0], splitPath(source.file)[0]);
  }
  const below = (path: string): string => {
    const [above, name] = splitPath(path);
    return folders.get(path) ?? (above === "" ? name : joinPath(below(above), name));
  };
  return (file) => pages.get(file) ?? below(file);
}
