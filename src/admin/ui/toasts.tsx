import { signal } from "@preact/signals";
import { X } from "lucide-preact";
import type { JSX } from "preact";
import { messageOf } from "../core/api.ts";
import { refresh } from "../core/load.ts";
import { IconButton } from "./buttons.tsx";

const SHOWN_MS = 4000;

const current = signal<{ text: string; isError: boolean } | undefined>(undefined);

/** An error stays until it is dismissed or replaced. */
export function toast(text: string, isError = false): void {
  const shown = { text, isError };
  current.value = shown;
  if (isError) return;
  setTimeout(() => {
    if (current.value === shown) current.value = undefined;
  }, SHOWN_MS);
}

/** Runs what a button does, says how it went, and shows the site as it is afterwards. */
export async function act(task: () => Promise<unknown>, done?: string): Promise<void> {
  try {
    await task();
    if (done) toast(done);
  } catch (error) {
    toast(messageOf(error), true);
  }
  refresh();
}

export function Toasts(): JSX.Element {
  const shown = current.value;
  const dismiss = (): void => {
    current.value = undefined;
  };
  return (
    <div class="toasts" role="status">
      {shown && (
        <div class={shown.isError ? "toast is-error" : "toast"}>
          <span>{shown.text}</span>
          <IconButton icon={X} label="Dismiss" onClick={dismiss} />
        </div>
      )}
    </div>
  );
}
