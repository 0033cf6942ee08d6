/** What each resource lets one do. A permission is `resource:operation`; either part may be `*`. */
const RESOURCES = {
  pages: ["read", "create", "update", "publish", "move", "delete"],
  comments: ["read", "write", "delete"],
  media: ["read", "upload", "update", "delete"],
  flex: ["read", "write", "delete"],
  blueprints: ["read", "write"],
  taxonomy: ["read", "write"],
  menus: ["read", "write"],
  redirects: ["read", "write"],
  settings: ["read", "write"],
  trash: ["read", "restore", "delete"],
  users: ["read", "write"],
  roles: ["read", "write"],
  tokens: ["write"],
  submissions: ["read", "delete"],
  webhooks: ["read", "write"],
  backups: ["read", "write"],
  deploy: ["read", "write"],
  migrate: ["read", "write"],
  audit: ["read"],
  profile: ["read", "write"],
  code: ["write"],
} as const;

export type Permission = {
  [Name in keyof typeof RESOURCES]: `${Name}:${(typeof RESOURCES)[Name][number]}`;
}[keyof typeof RESOURCES];

export const PERMISSIONS = Object.entries(RESOURCES).flatMap(([name, operations]) =>
  operations.map((operation) => `${name}:${operation}` as Permission),
);

export interface Role {
  permissions: string[];
  /** Limits what concerns pages, their comments and their media to this route and those below it. */
  subtree?: string | undefined;
  /** Limits the same to the pages that the user has made. */
  own?: boolean | undefined;
}

const MEMBER = ["profile:*"];
const VIEWER = [
  ...MEMBER,
  "tokens:write",
  "pages:read",
  "comments:read",
  "media:read",
  "flex:read",
  "blueprints:read",
  "taxonomy:read",
];
const AUTHOR = [
  ...VIEWER,
  "pages:create",
  "pages:update",
  "pages:publish",
  "comments:write",
  "media:upload",
  "submissions:read",
];
const EDITOR = [
  ...VIEWER,
  "pages:*",
  "comments:*",
  "media:*",
  "flex:*",
  "taxonomy:*",
  "menus:*",
  "redirects:*",
  "trash:*",
  "settings:read",
  "submissions:read",
];

export const BUILT_IN_ROLES: Record<string, Role> = {
  admin: { permissions: ["*:*"] },
  editor: { permissions: EDITOR },
  author: { permissions: AUTHOR },
  viewer: { permissions: VIEWER },
  member: { permissions: MEMBER },
};

/** The permissions that some patterns stand for. */
export function expand(patterns: readonly string[]): Permission[] {
  const matches = (pattern: string, permission: string): boolean => {
    const parts = permission.split(":");
    const wanted = pattern.split(":");
    return wanted.length === 2 && wanted.every((part, at) => part === "*" || part === parts[at]);
  };
  return PERMISSIONS.filter((permission) => patterns.some((pattern) => matches(pattern, permission)));
}
