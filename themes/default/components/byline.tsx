import { formatDate } from "dune/theme-helpers";
import type { Page, TemplateProps } from "dune/types";

interface BylineProps {
  page: Page;
  t: TemplateProps["t"];
  /** Makes the date a link, for an entry that has no title to click. */
  isLinked?: boolean;
}

export function Byline({ page, t, isLinked }: BylineProps) {
  const { date, pinned, featured, reply_to } = page.frontmatter;
  const marks = [pinned && t("post.pinned"), featured && t("post.featured"), reply_to && t("post.reply")].filter(
    Boolean,
  );
  const time = date && <time dateTime={date}>{formatDate(date, page.language, { dateStyle: "long" })}</time>;
  if (!time && !isLinked && marks.length === 0) return null;
  return (
    <p class="byline">
      {isLinked ? <a href={page.route}>{time || page.title}</a> : time}
      {marks.map((mark) => (
        <span class="mark">{mark}</span>
      ))}
    </p>
  );
}
