import { checkSite } from "../checks/check-site.ts";
import { withSite } from "../site/live-site.ts";
import { isError, ProblemError } from "../storage/problem.ts";
import { printJson, report } from "./output.ts";

export async function checkContent({ root, json }: { root: string; json?: boolean }): Promise<void> {
  const problems = await withSite(root, checkSite).catch((error) =>
    error instanceof ProblemError ? error.problems : Promise.reject(error),
  );
  if (!json) return report(problems);
  const errors = problems.filter(isError).length;
  printJson({ errors, warnings: problems.length - errors, problems });
  if (errors > 0) process.exitCode = 1;
}
