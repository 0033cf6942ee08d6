import path from "node:path";
import { openSharedState } from "../sharing/open-state.ts";
import type { SharedState } from "../sharing/shared-state.ts";
import type { LiveSite } from "./live-site.ts";

/** Opens a site's shared state, and has the site take in what other machines write. */
export async function shareState(live: LiveSite, warn: (message: string) => void): Promise<SharedState> {
  const { root } = live.setup;
  const shared = await openSharedState({ root, runtimeDir: () => live.setup.config.admin.runtimeDir, warn });
  shared.follow((change) =>
    change === "everything" ? live.rescan() : live.refresh(change.map((file) => path.resolve(root, file))),
  );
  return shared;
}
