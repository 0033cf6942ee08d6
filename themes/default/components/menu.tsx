import type { MenuItem } from "dune/types";

interface MenuProps {
  items: MenuItem[];
  /** The route of the page that is shown. */
  current: string;
}

export function Menu({ items, current }: MenuProps) {
  const stateOf = (url: string): "page" | "true" | undefined => {
    if (url === current) return "page";
    return current.startsWith(`${url}/`) && !/^\/[a-z]{2}(-\w+)?$/.test(url) ? "true" : undefined;
  };
  return (
    <ul>
      {items.map(({ title, url, children }) => (
        <li>
          {url ? (
            <a href={url} aria-current={stateOf(url)}>
              {title}
            </a>
          ) : (
            <span>{title}</span>
          )}
          {children.length > 0 && <Menu items={children} current={current} />}
        </li>
      ))}
    </ul>
  );
}
