const REDRAW_MS = { terminal: 100, log: 5000 };

/** One line that is redrawn on a terminal; elsewhere a line now and then, and one at the end of each stage. */
export function progressLine(): (stage: string, done: number, total: number) => void {
  const { stderr } = process;
  let drawnAt = performance.now();
  return (stage, done, total) => {
    if (done < total && performance.now() - drawnAt < REDRAW_MS[stderr.isTTY ? "terminal" : "log"]) return;
    drawnAt = performance.now();
    const line = `${stage}: ${done} of ${total}`;
    stderr.write(stderr.isTTY ? `\r\x1b[K${line}${done === total ? "\n" : ""}` : `${line}\n`);
  };
}
