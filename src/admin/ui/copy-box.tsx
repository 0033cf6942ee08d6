import { Check, Copy } from "lucide-preact";
import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { Button } from "./buttons.tsx";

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
