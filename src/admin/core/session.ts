import { signal } from "@preact/signals";
import type { Output } from "../../client/index.ts";
import { dune } from "./api.ts";

type Status = Output<"auth.status">;
export type Outline = Output<"outline.read">;

/** Undefined until the server has said who is here. */
export const session = signal<(Status & { outline?: Outline }) | undefined>(undefined);

export async function loadSession(): Promise<void> {
  const status = await dune.auth.status();
  session.value = { ...status, ...(status.user && { outline: await dune.outline.read() }) };
}

// These three are for screens, which are shown only to someone who is signed in.

export const me = (): NonNullable<Status["user"]> => session.value?.user as NonNullable<Status["user"]>;
export const site = (): Outline => session.value?.outline as Outline;

/** Only for what to show. The server decides what is allowed. */
export function can(permission: string): boolean {
  return me().permissions.includes(permission);
}

export async function signOut(): Promise<void> {
  const { signOutUrl } = await dune.auth.status();
  await dune.auth.logout();
  if (signOutUrl) location.assign(signOutUrl);
  else await loadSession();
}
