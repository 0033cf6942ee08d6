import { useLayoutEffect, useRef } from "preact/hooks";

/** Some inputs hand over their text only when they are left. */
export function takeTyping(): void {
  const focused = document.activeElement;
  if (!(focused instanceof HTMLInputElement || focused instanceof HTMLTextAreaElement)) return;
  focused.blur();
  focused.focus();
}

/** Ctrl or Cmd with a letter, anywhere on the page. An open dialog keeps the keys to itself. */
export function useShortcut(letter: string, action: () => void): void {
  const latest = useRef(action);
  latest.current = action;
  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (!(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey || event.key?.toLowerCase() !== letter)
        return;
      event.preventDefault();
      if (!document.querySelector("dialog[open]")) latest.current();
    };
    addEventListener("keydown", onKey, true);
    return () => removeEventListener("keydown", onKey, true);
  }, [letter]);
}
