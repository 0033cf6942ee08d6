import {
  ArrowLeftRight,
  Database,
  FileText,
  Images,
  Inbox,
  LayoutDashboard,
  ListChecks,
  type LucideIcon,
  Menu,
  Palette,
  Pencil,
  Plug,
  ScrollText,
  Settings as SettingsIcon,
  Shield,
  Signpost,
  Tags,
  Trash2,
  User,
  Users as UsersIcon,
  Webhook,
} from "lucide-preact";
import type { JSX } from "preact";
import { Connections } from "../connections/connections.tsx";
import { Webhooks } from "../connections/webhooks.tsx";
import { can } from "../core/session.ts";
import { EditorScreen } from "../editor/editor-screen.tsx";
import { MediaLibrary } from "../media/library.tsx";
import { Pages } from "../pages/pages-screen.tsx";
import { Audit } from "../people/audit.tsx";
import { Profile } from "../people/profile.tsx";
import { Roles } from "../people/roles.tsx";
import { Users } from "../people/users.tsx";
import { Dashboard } from "../screens/dashboard.tsx";
import { Forms } from "../screens/forms.tsx";
import { Menus } from "../screens/menus.tsx";
import { Problems } from "../screens/problems.tsx";
import { Records } from "../screens/records.tsx";
import { Redirects } from "../screens/redirects.tsx";
import { Settings } from "../screens/settings.tsx";
import { Terms } from "../screens/terms.tsx";
import { Themes } from "../screens/themes.tsx";
import { Trash } from "../screens/trash.tsx";
import { Transfer } from "../transfer/transfer.tsx";

export interface Destination {
  /** The first segment of its path. */
  name: string;
  label: string;
  icon: LucideIcon;
  /** Any one of several will do. */
  permission?: string | string[];
  /** Its group in the sidebar. */
  group?: "Content" | "Structure" | "Site";
  /** The destination that stands for it in the sidebar. */
  within?: string;
  View(props: { segments: string[] }): JSX.Element;
}

const DESTINATIONS: Destination[] = [
  { name: "", label: "Dashboard", icon: LayoutDashboard, permission: "pages:read", group: "Content", View: Dashboard },
  { name: "pages", label: "Pages", icon: FileText, permission: "pages:read", group: "Content", View: Pages },
  { name: "edit", label: "Home page", icon: Pencil, permission: "pages:read", within: "pages", View: EditorScreen },
  { name: "problems", label: "Content check", icon: ListChecks, permission: "pages:read", within: "", View: Problems },
  { name: "media", label: "Media", icon: Images, permission: "media:read", group: "Content", View: MediaLibrary },
  { name: "records", label: "Records", icon: Database, permission: "flex:read", group: "Content", View: Records },
  { name: "forms", label: "Forms", icon: Inbox, permission: "submissions:read", group: "Content", View: Forms },
  { name: "trash", label: "Trash", icon: Trash2, permission: "trash:read", group: "Content", View: Trash },
  { name: "menus", label: "Menus", icon: Menu, permission: "menus:read", group: "Structure", View: Menus },
  { name: "terms", label: "Terms", icon: Tags, permission: "taxonomy:read", group: "Structure", View: Terms },
  {
    name: "redirects",
    label: "Redirects",
    icon: Signpost,
    permission: "redirects:read",
    group: "Structure",
    View: Redirects,
  },
  { name: "themes", label: "Themes", icon: Palette, permission: "settings:read", group: "Site", View: Themes },
  { name: "config", label: "Settings", icon: SettingsIcon, permission: "settings:read", group: "Site", View: Settings },
  {
    name: "connections",
    label: "Connections",
    icon: Plug,
    permission: "settings:read",
    group: "Site",
    View: Connections,
  },
  {
    name: "webhooks",
    label: "Webhooks",
    icon: Webhook,
    permission: "webhooks:read",
    group: "Site",
    within: "connections",
    View: Webhooks,
  },
  {
    name: "transfer",
    label: "Transfer",
    icon: ArrowLeftRight,
    permission: ["backups:read", "deploy:read", "migrate:read"],
    group: "Site",
    View: Transfer,
  },
  { name: "users", label: "People", icon: UsersIcon, permission: "users:read", group: "Site", View: Users },
  {
    name: "roles",
    label: "Roles",
    icon: Shield,
    permission: "roles:read",
    group: "Site",
    within: "users",
    View: Roles,
  },
  {
    name: "audit",
    label: "Audit log",
    icon: ScrollText,
    permission: "audit:read",
    group: "Site",
    within: "users",
    View: Audit,
  },
  { name: "profile", label: "Your profile", icon: User, View: Profile },
];

export function allowedDestinations(): Destination[] {
  return DESTINATIONS.filter(({ permission }) => !permission || [permission].flat().some(can));
}

export const isDestination = (name: string): boolean => DESTINATIONS.some((each) => each.name === name);
