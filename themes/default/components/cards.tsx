import { Image, truncate } from "dune/theme-helpers";

export interface Card {
  title: string;
  route?: string;
  text?: string;
  image?: string;
}

export function Cards({ cards, level = 2 }: { cards: Card[]; level?: 2 | 3 }) {
  const Heading = `h${level}` as const;
  return (
    <ul class="cards">
      {cards.map(({ title, route, text, image }) => (
        <li>
          {image && <Image src={image} alt="" sizes="(min-width: 40rem) 22rem, 100vw" />}
          <Heading dir="auto">{route ? <a href={route}>{title}</a> : title}</Heading>
          {text && <p dir="auto">{truncate(text, 140)}</p>}
        </li>
      ))}
    </ul>
  );
}
