import { styleText } from "node:util";

interface LogLine {
  level: number;
  time: number;
  msg?: string;
  err?: { stack?: string };
}

/** Prints pino's JSON lines for a person: the time, the message in the colour of its level, and any stack. */
const readableLog = {
  write(json: string): void {
    const { level, time, msg = "", err }: LogLine = JSON.parse(json);
    const text = level >= 40 ? styleText(level >= 50 ? "red" : "yellow", msg) : msg;
    const clock = styleText("dim", new Date(time).toTimeString().slice(0, 8));
    process.stdout.write(`${clock} ${text}\n${err?.stack ? `${err.stack}\n` : ""}`);
  },
};

/** JSON, unless a person is looking. */
export function logStream(isDev: boolean): { stream?: typeof readableLog } {
  return isDev || process.stdout.isTTY ? { stream: readableLog } : {};
}
