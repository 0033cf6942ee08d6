import type { ComponentChildren, JSX } from "preact";
import { can } from "../core/session.ts";
import { Screen } from "../ui/screen.tsx";

export function ConnectionsScreen({
  actions,
  children,
}: {
  actions?: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <Screen
      title="Connections"
      actions={actions}
      tabs={[
        can("settings:read") && ["/connections", "Agents and code"],
        can("webhooks:read") && ["/webhooks", "Webhooks"],
      ]}
    >
      {children}
    </Screen>
  );
}
