import { CloudAlert, type LucideIcon } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { messageOf } from "../core/api.ts";
import { type Load, refresh } from "../core/load.ts";
import { Button } from "./buttons.tsx";

export function Empty({
  icon: Icon,
  title,
  children,
}: {
  icon: LucideIcon;
  title: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="empty">
      <Icon />
      <strong>{title}</strong>
      {children && <div>{children}</div>}
    </div>
  );
}

export function Loading(): JSX.Element {
  return (
    <div class="loading" role="status">
      <span class="unseen">Loading</span>
    </div>
  );
}

export function Failure({ error, retry = refresh }: { error: unknown; retry?(): unknown }): JSX.Element {
  return (
    <div role="alert">
      <Empty icon={CloudAlert} title={messageOf(error)}>
        <Button onClick={retry}>Try again</Button>
      </Empty>
    </div>
  );
}

/** Shows data once it is there, and until then that it is loading or why it failed. */
export function Loaded<T>({ load, children }: { load: Load<T>; children(data: T): ComponentChildren }): JSX.Element {
  if (load.data === undefined) return load.error ? <Failure error={load.error} /> : <Loading />;
  return (
    <>
      {load.error !== undefined && (
        <p class="notice is-error" role="alert">
          {messageOf(load.error)}
        </p>
      )}
      {children(load.data)}
    </>
  );
}
