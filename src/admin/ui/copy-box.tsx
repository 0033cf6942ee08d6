import { Check, Copy } from "lucide-preact";
import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { Button } from "./buttons.tsx";
import { Dialog, openDialog } from "./dialog.tsx";

export function CopyBox({ label, text }: { label: string; text: string }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const [isCopied, setCopied] = useState(false);
  // Where the clipboard is closed to scripts, the text is at least selected.
  const copy = async (): Promise<void> => {
    input.current?.select();
    await navigator.clipboard?.writeText(text).then(
      () => setCopied(true),
      () => undefined,
    );
  };
  return (
    <div class="row">
      <input type="text" readOnly aria-label={label} value={text} ref={input} onFocus={() => input.current?.select()} />
      <Button icon={isCopied ? Check : Copy} onClick={copy}>
        {isCopied ? "Copied" : "Copy"}
      </Button>
    </div>
  );
}

export function showToCopy(title: string, label: string, text: string, note: string): void {
  openDialog((close) => (
    <Dialog title={title} close={close}>
      <div class="stack">
        <p class="faint">{note}</p>
        <CopyBox {...{ label, text }} />
        <div class="actions">
          <Button onClick={close}>Done</Button>
        </div>
      </div>
    </Dialog>
  ));
}
