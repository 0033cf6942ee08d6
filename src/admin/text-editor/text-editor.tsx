import { Bold, Code, Heading2, Image, Italic, Link, List, ListOrdered, type LucideIcon, Quote } from "lucide-preact";
import type { JSX, RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { useLoad } from "../core/load.ts";
import { IconButton } from "../ui/buttons.tsx";
import { Loaded } from "../ui/states.tsx";
import type { CodeMirror, Settings } from "./code-mirror.ts";
import type { Format } from "./markdown-commands.ts";

const TOOLS: Array<[Format, LucideIcon, string]> = [
  ["heading", Heading2, "Heading"],
  ["bold", Bold, "Bold (Ctrl+B)"],
  ["italic", Italic, "Italic (Ctrl+I)"],
  ["link", Link, "Link (Ctrl+Shift+K)"],
  ["list", List, "List"],
  ["numbers", ListOrdered, "Numbered list"],
  ["quote", Quote, "Quotation"],
  ["code", Code, "Code (Ctrl+E)"],
];

interface TextEditorProps extends Settings {
  value: string;
  /** Where the cursor starts. */
  line?: number;
  handle?: RefObject<CodeMirror | undefined>;
  onImage?: (() => void) | undefined;
}

/** CodeMirror is most of the panel's weight, so it is loaded when the first editor is shown. */
export function TextEditor(props: TextEditorProps): JSX.Element {
  const library = useLoad(() => import("./code-mirror.ts"));
  return <Loaded load={library}>{({ CodeMirror: Editor }) => <Mounted {...props} Editor={Editor} />}</Loaded>;
}

function Mounted({ Editor, ...props }: TextEditorProps & { Editor: typeof CodeMirror }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const own = useRef<CodeMirror>();
  const editor = props.handle ?? own;
  const latest = useRef(props);
  latest.current = props;
  useLayoutEffect(() => {
    const made = new Editor(element.current as HTMLElement, props.value, () => latest.current);
    editor.current = made;
    if (props.line && props.line > 0) made.goTo(props.line);
    return () => made.destroy();
  }, []);
  // A disabled fieldset reaches inputs, but not editable text.
  useLayoutEffect(() =>
    editor.current?.show(props.value, props.isReadOnly || element.current?.closest("fieldset:disabled") !== null),
  );
  return (
    <div class={`text-editor is-${props.language}`}>
      {props.language === "markdown" && !props.isReadOnly && (
        <div class="toolbar">
          {TOOLS.map(([format, icon, label]) => (
            <IconButton key={format} {...{ icon, label }} onClick={() => editor.current?.format(format)} />
          ))}
          {props.onImage && <IconButton icon={Image} label="Image or file" onClick={props.onImage} />}
        </div>
      )}
      <div class="grow" ref={element} />
    </div>
  );
}
