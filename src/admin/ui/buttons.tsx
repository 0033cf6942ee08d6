import { Ellipsis, type LucideIcon } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useId, useRef, useState } from "preact/hooks";

interface ButtonProps {
  icon?: LucideIcon;
  kind?: "primary" | "danger" | "quiet";
  disabled?: boolean;
  /** While a promise that it gives is pending, the button takes no second click. */
  onClick(): unknown;
  children: ComponentChildren;
}

export function Button({ icon: Icon, kind, disabled, onClick, children }: ButtonProps): JSX.Element {
  const [isBusy, setBusy] = useState(false);
  const click = async (): Promise<void> => {
    const result = isBusy ? undefined : onClick();
    if (!(result instanceof Promise)) return;
    setBusy(true);
    await result.finally(() => setBusy(false));
  };
  return (
    <button type="button" class={`button ${kind ?? ""}`} disabled={disabled} aria-busy={isBusy} onClick={click}>
      {Icon && <Icon />}
      <span>{children}</span>
    </button>
  );
}

interface IconButtonProps {
  icon: LucideIcon;
  label: string;
  disabled?: boolean;
  onClick(): unknown;
}

export function IconButton({ icon: Icon, label, disabled, onClick }: IconButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class="icon-button"
      aria-label={label}
      title={label}
      disabled={disabled}
      onClick={() => onClick()}
    >
      <Icon />
    </button>
  );
}

export interface Action {
  icon: LucideIcon;
  label: string;
  isDangerous?: boolean;
  run(): unknown;
}

/** More actions behind one button. Those that are false are left out, and with none the button is. */
export function ActionMenu({ label, actions }: { label: string; actions: Array<Action | false> }): JSX.Element | null {
  const id = useId();
  const [opener, menu] = [useRef<HTMLButtonElement>(null), useRef<HTMLDivElement>(null)];
  const offered = actions.filter((action) => action !== false);
  // The browser shows a popover above everything and closes it, but leaves its place to us.
  const position = (): void => {
    const { bottom = 0, top = 0, right = 0 } = opener.current?.getBoundingClientRect() ?? {};
    const fitsBelow = bottom + offered.length * 38 + 20 < innerHeight || top < innerHeight / 2;
    Object.assign(menu.current?.style ?? {}, {
      top: fitsBelow ? `${bottom + 4}px` : "auto",
      bottom: fitsBelow ? "auto" : `${innerHeight - top + 4}px`,
      right: `${Math.max(document.documentElement.clientWidth - right, 8)}px`,
    });
  };
  if (offered.length === 0) return null;
  return (
    <>
      <button type="button" class="icon-button" aria-label={label} popoverTarget={id} ref={opener} onClick={position}>
        <Ellipsis />
      </button>
      <div id={id} class="menu" popover="auto" ref={menu}>
        {offered.map(({ icon: Icon, label: text, isDangerous, run }) => (
          <button
            type="button"
            key={text}
            class={isDangerous ? "is-dangerous" : undefined}
            popoverTarget={id}
            popoverTargetAction="hide"
            onClick={() => run()}
          >
            <Icon />
            {text}
          </button>
        ))}
      </div>
    </>
  );
}
