/** What webhooks and plugins can hear of. */
export const EVENT_NAMES = [
  "page.created",
  "page.updated",
  "page.moved",
  "page.deleted",
  "page.published",
  "page.unpublished",
  "workflow.changed",
  "media.uploaded",
  "media.updated",
  "media.deleted",
  "flex.created",
  "flex.updated",
  "flex.deleted",
  "form.submitted",
] as const;

export type EventName = (typeof EVENT_NAMES)[number];

/** A pattern is a name, `page.*` or `*`. */
export function isEventOf(pattern: string, name: string): boolean {
  return pattern === "*" || pattern === name || pattern === name.replace(/\..*/, ".*");
}

export const isEventPattern = (pattern: string): boolean => EVENT_NAMES.some((name) => isEventOf(pattern, name));
