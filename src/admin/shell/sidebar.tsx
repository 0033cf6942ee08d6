import { ExternalLink, Menu, Search, X } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { PANEL, SITE } from "../core/api.ts";
import { hrefOf, place } from "../core/router.ts";
import { me, site } from "../core/session.ts";
import { Avatar } from "../ui/avatar.tsx";
import { openPalette } from "./palette.tsx";
import { allowedDestinations, type Destination } from "./screens.ts";

const MODIFIER = /Mac|iP/.test(navigator.platform) ? "⌘" : "Ctrl";

/** On a phone it is a bar at the top, which opens. */
export function Sidebar({ current }: { current: Destination | undefined }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  useEffect(() => setOpen(false), [place.value.path]);
  const allowed = allowedDestinations();
  const listed = allowed.filter(({ group, within }) => group && !allowed.some(({ name }) => name === within));
  const marked = listed.find((each) => each === current) ?? listed.find(({ name }) => name === current?.within);
  return (
    <header class={isOpen ? "sidebar is-open" : "sidebar"}>
      <a class="brand" href={hrefOf("")} title={site().title}>
        <img src={`${PANEL}/assets/icon.svg`} alt="" />
        <span>{site().title}</span>
      </a>
      <button type="button" class="jump" title="Jump to…" onClick={openPalette}>
        <Search />
        <span>Jump to…</span>
        <kbd>{MODIFIER} K</kbd>
      </button>
      <button
        type="button"
        class="icon-button opener"
        aria-label="Menu"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      >
        {isOpen ? <X /> : <Menu />}
      </button>
      <nav aria-label="Main">
        {[...new Set(listed.map(({ group }) => group))].map((group) => (
          <ul key={group} aria-label={group}>
            {listed
              .filter((each) => each.group === group)
              .map((each) => (
                <li key={each.name}>
                  <a
                    href={hrefOf(each.name && `/${each.name}`)}
                    title={each.label}
                    aria-current={each === marked ? "page" : undefined}
                  >
                    <each.icon />
                    <span>{each.label}</span>
                  </a>
                </li>
              ))}
          </ul>
        ))}
        <ul class="last">
          <li>
            <a href={`${SITE}/`} title="View site" target="_blank" rel="noreferrer">
              <ExternalLink />
              <span>View site</span>
            </a>
          </li>
          <li>
            <a
              href={hrefOf("/profile")}
              title="Your profile"
              aria-current={current?.name === "profile" ? "page" : undefined}
            >
              <Avatar name={me().username} />
              <span>{me().name || me().username}</span>
            </a>
          </li>
        </ul>
      </nav>
    </header>
  );
}
