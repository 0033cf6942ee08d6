import type { ComponentChildren, JSX } from "preact";
import { can } from "../core/session.ts";
import { Screen } from "../ui/screen.tsx";

export function PeopleScreen({
  actions,
  children,
}: {
  actions?: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <Screen
      title="People"
      actions={actions}
      tabs={[
        can("users:read") && ["/users", "Users"],
        can("roles:read") && ["/roles", "Roles"],
        can("audit:read") && ["/audit", "Audit log"],
      ]}
    >
      {children}
    </Screen>
  );
}
