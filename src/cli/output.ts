import { styleText } from "node:util";
import { isError, type Problem } from "../storage/problem.ts";

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

export function printTable(heads: string[], rows: string[][]): void {
  const widths = heads.map((head, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), head.length),
  );
  const line = (cells: string[]): string =>
    cells
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join("  ")
      .trimEnd();
  console.log([styleText("bold", line(heads)), ...rows.map(line)].join("\n"));
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function problemText(problem: Problem): string {
  const { file, line, severity, message, fix } = problem;
  return `${file}:${line}: ${styleText(isError(problem) ? "red" : "yellow", severity)}: ${message}\n  ${fix}`;
}

/** Prints the problems and their count, and sets the exit code to 1 if one is an error. */
export function report(problems: Problem[]): void {
  for (const problem of problems) console.log(problemText(problem));
  const errors = problems.filter(isError).length;
  console.log(
    problems.length === 0
      ? "No problems."
      : `\n${counted(errors, "error")}, ${counted(problems.length - errors, "warning")}.`,
  );
  if (errors > 0) process.exitCode = 1;
}
