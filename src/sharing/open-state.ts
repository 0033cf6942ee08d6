import { LocalState } from "./local-state.ts";
import type { SharedState } from "./shared-state.ts";

interface StateOptions {
  root: string;
  runtimeDir(): string;
  /** Keeps apart the sites that share one Redis. */
  siteKey?: string | undefined;
  warn(message: string): void;
}

/** In Redis if `DUNE_REDIS_URL` is set. It resolves even if that cannot be reached yet. */
export async function openSharedState({ root, runtimeDir, siteKey, warn }: StateOptions): Promise<SharedState> {
  const url = process.env.DUNE_REDIS_URL;
  if (!url) return new LocalState(root, runtimeDir);
  if (!/^rediss?:$/.test(URL.parse(url)?.protocol ?? ""))
    throw new Error("DUNE_REDIS_URL must start with redis:// or rediss://.");
  const [{ RedisLink }, { RedisState }] = await Promise.all([import("./redis-link.ts"), import("./redis-state.ts")]);
  return new RedisState(await RedisLink.open(url, siteKey ? `dune:site:${siteKey}` : "dune", warn), root);
}
