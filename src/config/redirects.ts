interface Rules {
  redirects: Record<string, string>;
  routes: Record<string, string>;
}

const MAX_HOPS = 20;

/** The same for every spelling of a path: decoded, in lower case, with one slash before each segment. */
function keyOf(path: string): string {
  const bare = path.replace(/[?#].*/s, "");
  try {
    return keyOfDecoded(decodeURIComponent(bare));
  } catch {
    return keyOfDecoded(bare);
  }
}

function keyOfDecoded(path: string): string {
  return `/${path.toLowerCase().normalize("NFC").split("/").filter(Boolean).join("/")}`;
}

function isBelow(key: string, prefix: string): boolean {
  return `${key}/`.startsWith(`${prefix}/`);
}

/** `/docs/*: /docs/v2/*` does not apply to what is below `/docs/v2` already. */
function hasArrived(key: string, prefix: string, target: string): boolean {
  const goal = keyOf(target.replace(/\/?\*.*/, ""));
  return target.startsWith("/") && goal !== prefix && isBelow(goal, prefix) && isBelow(key, goal);
}

/** The `redirects` and `routes` of the site. `/old/*` matches all below `/old`, and a `*` in the target takes the rest. */
export class Redirects {
  readonly #exact = new Map<string, string>();
  readonly #wildcards: Array<{ prefix: string; target: string }> = [];

  constructor({ redirects, routes }: Rules) {
    for (const [from, target] of Object.entries({ ...routes, ...redirects })) {
      if (from.endsWith("/*")) this.#wildcards.push({ prefix: keyOf(from.slice(0, -2)).replace(/\/$/, ""), target });
      // The router already leads other spellings of a page's route to it.
      else if (target === from || !target.startsWith("/") || keyOf(target) !== keyOf(from))
        this.#exact.set(keyOf(from), target);
    }
    this.#wildcards.sort((a, b) => b.prefix.length - a.prefix.length);
  }

  /** The paths that are redirected by name. */
  get paths(): string[] {
    return [...this.#exact.keys()];
  }

  targetOf(path: string): string | undefined {
    const key = keyOf(path);
    const wildcard = this.#wildcards.find(
      ({ prefix, target }) => isBelow(key, prefix) && !hasArrived(key, prefix, target),
    );
    const exact = this.#exact.get(key);
    if (exact !== undefined || !wildcard) return exact;
    // The rest stays escaped and has no empty segments, so it cannot turn the target into another host.
    const rest = path
      .replaceAll("\\", "%5C")
      .split("/")
      .filter(Boolean)
      .slice(wildcard.prefix.split("/").length - 1);
    return wildcard.target.replace(/\/?\*/, () => rest.map((segment) => `/${segment}`).join("")) || "/";
  }
}

/** The first rule of each chain of redirects that never ends. */
export function redirectLoops(rules: Rules): Array<{ key: [keyof Rules, string]; chain: string[] }> {
  const redirects = new Redirects(rules);
  const reported = new Set<string>();
  return (["redirects", "routes"] as const).flatMap((section) =>
    Object.keys(rules[section]).flatMap((from) => {
      const chain = [from];
      for (
        let next = redirects.targetOf(from.replace(/\*$/, "…"));
        next && !/^[a-z]+:|^\/\//i.test(next);
        next = redirects.targetOf(next)
      ) {
        const isRepeated = chain.some((path) => keyOf(path) === keyOf(next ?? ""));
        if (chain.push(next) <= MAX_HOPS && !isRepeated) continue;
        if (reported.has(keyOf(from))) break;
        for (const path of chain) reported.add(keyOf(path));
        return [{ key: [section, from] as [keyof Rules, string], chain: chain.slice(0, 6) }];
      }
      return [];
    }),
  );
}
