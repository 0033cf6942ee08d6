import { signal } from "@preact/signals";
import { type ComponentChildren, Fragment, type JSX } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { fieldErrorsOf, messageOf } from "../core/api.ts";
import { refresh } from "../core/load.ts";
import { Button } from "./buttons.tsx";

export type Close = () => void;

const stack = signal<Array<{ key: number; content: JSX.Element }>>([]);
let opened = 0;

export function openDialog(make: (close: Close) => JSX.Element): void {
  const key = ++opened;
  const close = (): void => {
    stack.value = stack.value.filter((each) => each.key !== key);
  };
  stack.value = [...stack.value, { key, content: make(close) }];
}

export function closeDialogs(): void {
  stack.value = [];
}

export function Dialogs(): JSX.Element {
  return (
    <>
      {stack.value.map(({ key, content }) => (
        <Fragment key={key}>{content}</Fragment>
      ))}
    </>
  );
}

interface DialogProps {
  title: string;
  size?: "wide" | "full" | "palette";
  /** Without it, the dialog cannot be dismissed. */
  close?: Close;
  children: ComponentChildren;
}

export function Dialog({ title, size, close, children }: DialogProps): JSX.Element {
  const id = useId();
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    // Closing it, instead of only removing it, gives the focus back.
    return () => dialog?.close();
  }, []);
  const onClose = (): void => {
    if (!element.current?.isConnected) return;
    if (close) close();
    else element.current.showModal();
  };
  return (
    <dialog class={size} aria-labelledby={id} ref={element} onClose={onClose}>
      <h2 id={id}>{title}</h2>
      {children}
    </dialog>
  );
}

interface FormProps {
  submit: string;
  isDangerous?: boolean | undefined;
  cancel?: Close | undefined;
  /** Beside the buttons. */
  extra?: ComponentChildren;
  run(): Promise<unknown>;
  children(errors: Record<string, string>): ComponentChildren;
}

/** A form that stays, with its values and the reason, if the server refuses it. */
export function Form({ submit, isDangerous, cancel, extra, run, children }: FormProps): JSX.Element {
  const [state, setState] = useState<{ isBusy?: boolean; error?: unknown }>({});
  const element = useRef<HTMLFormElement>(null);
  const [isExplained, setExplained] = useState(false);
  useLayoutEffect(() => {
    const wrong = element.current?.querySelector<HTMLElement>('[aria-invalid="true"]');
    wrong?.focus();
    setExplained(Boolean(wrong));
  }, [state.error]);
  const onSubmit = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (state.isBusy) return;
    setState({ isBusy: true });
    setState(
      await run().then(
        () => ({}),
        (error) => ({ error }),
      ),
    );
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!(event.ctrlKey || event.metaKey) || event.key !== "s") return;
    event.preventDefault();
    if (!isDangerous) element.current?.requestSubmit();
  };
  return (
    <form class="stack" ref={element} noValidate onSubmit={onSubmit} onKeyDown={onKeyDown}>
      {children(fieldErrorsOf(state.error))}
      {state.error !== undefined && !isExplained && (
        <p class="notice is-error" role="alert">
          {messageOf(state.error)}
        </p>
      )}
      <div class="actions">
        {extra && <div class="row grow">{extra}</div>}
        {cancel && <Button onClick={cancel}>Cancel</Button>}
        <button type="submit" class={`button ${isDangerous ? "danger" : "primary"}`} aria-busy={state.isBusy}>
          {submit}
        </button>
      </div>
    </form>
  );
}

/** A form in a dialog, which closes once it has succeeded. */
export function FormDialog({
  title,
  size,
  close,
  run,
  ...form
}: Omit<DialogProps, "children"> & FormProps & { close: Close }): JSX.Element {
  return (
    <Dialog title={title} size={size} close={close}>
      <Form {...form} cancel={close} run={() => run().then(close).then(refresh)} />
    </Dialog>
  );
}

export function confirm(title: string, text: ComponentChildren, submit: string, run: () => Promise<unknown>): void {
  openDialog((close) => (
    <FormDialog title={title} submit={submit} isDangerous close={close} run={run}>
      {() => <div class="stack">{typeof text === "string" ? <p>{text}</p> : text}</div>}
    </FormDialog>
  ));
}
