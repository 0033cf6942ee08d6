import type { LayoutProps, MenuItem, Translation } from "dune/types";
import type { ComponentChildren } from "preact";
import { Head } from "./head.tsx";
import { Menu } from "./menu.tsx";
import { SearchForm } from "./search-form.tsx";

/** More top-level pages than this fold away behind a button. */
export const MAX_INLINE_LINKS = 7;
const MAX_LINKS = 60;

export interface DefaultLayoutProps extends LayoutProps {
  /** For a child theme: more elements for the `<head>`. */
  head?: ComponentChildren;
}

export default function Layout(props: DefaultLayoutProps) {
  const {
    page,
    site,
    config,
    children,
    head,
    dir,
    homeRoute = "/",
    nav = [],
    menus = {},
    translations = [],
    feeds = [],
  } = props;
  const t = props.t ?? ((key: string): string => key);
  const links: MenuItem[] =
    menus.main ?? nav.slice(0, MAX_LINKS).map(({ navTitle, route }) => ({ title: navTitle, url: route, children: [] }));
  const menu = <Menu items={links} current={page.route} />;
  const isFolded = links.length > MAX_INLINE_LINKS || links.some((link) => link.children.length > 0);
  const feed = feeds.at(-3);
  return (
    <html lang={page.language} dir={dir}>
      <head>
        <Head {...props} />
        {head}
      </head>
      <body>
        <a class="skip" href="#dune-main">
          {t("layout.skip")}
        </a>
        <header class="masthead">
          <a class="brand" href={homeRoute}>
            {site.title}
          </a>
          <nav class={isFolded ? "folded" : "inline"} aria-label={t("layout.main")}>
            {isFolded ? (
              <details>
                <summary>{t("layout.menu")}</summary>
                {menu}
              </details>
            ) : (
              menu
            )}
          </nav>
          {translations.some(({ lang }) => lang !== page.language) && (
            <Languages translations={translations} current={page.language} label={t("layout.languages")} />
          )}
          {config?.system.search.enabled && page.template !== "search" && (
            <search>
              <SearchForm homeRoute={homeRoute} t={t} />
            </search>
          )}
        </header>
        <main id="dune-main">{children}</main>
        <footer class="colophon">
          <p>
            <strong>{site.title}</strong> {site.description}
          </p>
          <nav aria-label={t("layout.footer")}>
            <Menu
              items={[
                ...(menus.footer ?? []),
                ...(feed ? [{ title: t("layout.feed"), url: feed.route, children: [] }] : []),
              ]}
              current={page.route}
            />
          </nav>
        </footer>
      </body>
    </html>
  );
}

function Languages({ translations, current, label }: { translations: Translation[]; current: string; label: string }) {
  return (
    <nav class="languages" aria-label={label}>
      <ul>
        {translations.map(({ lang, route }) => (
          <li>
            <a href={route} lang={lang} hreflang={lang} aria-current={lang === current ? "true" : undefined}>
              {ownName(lang)}
            </a>
          </li>
        ))}
      </ul>
    </nav>
  );
}

const ownNames = new Map<string, string>();

function ownName(language: string): string {
  const name = ownNames.get(language) ?? new Intl.DisplayNames(language, { type: "language" }).of(language) ?? language;
  ownNames.set(language, name);
  return name;
}
