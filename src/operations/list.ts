import { z } from "zod";
import { PERMISSIONS } from "../accounts/roles.ts";
import { Overtaken } from "../editing/transaction.ts";
import { invalid, Refusal } from "../storage/refusal.ts";
import { authOperations } from "./auth.ts";
import { backupOperations } from "./backups.ts";
import { blueprintOperations } from "./blueprints.ts";
import { commentOperations } from "./comments.ts";
import { connectionsOperation } from "./connections.ts";
import { dashboardOperations } from "./dashboard.ts";
import { deployOperations } from "./deploy.ts";
import { draftOperations, presenceOperation } from "./drafts.ts";
import { flexOperations } from "./flex.ts";
import { formOperations } from "./forms.ts";
import { mediaOperations } from "./media.ts";
import { migrateOperations } from "./migrate.ts";
import { navigationOperations } from "./navigation.ts";
import { type Operation, operation, values } from "./operation.ts";
import { outlineOperation } from "./outline.ts";
import { pageQueries } from "./page-queries.ts";
import { pageOperations } from "./pages.ts";
import { profileOperations } from "./profile.ts";
import { revisionOperations } from "./revisions.ts";
import { settingsOperations } from "./settings.ts";
import { taxonomyOperations } from "./taxonomy.ts";
import { themeOperations } from "./themes.ts";
import { trashOperations } from "./trash.ts";
import { treeOperations } from "./tree.ts";
import { userOperations } from "./users.ts";
import { webhookOperations } from "./webhooks.ts";
import { workflowOperations } from "./workflow.ts";

/** These change only files, so that a transaction can undo them. */
const ON_CONTENT = [
  ...pageQueries,
  ...pageOperations,
  ...treeOperations,
  ...workflowOperations,
  ...revisionOperations,
  ...draftOperations,
  ...commentOperations,
  ...mediaOperations,
  ...trashOperations,
  ...flexOperations,
  ...blueprintOperations,
  ...taxonomyOperations,
  ...settingsOperations,
  ...navigationOperations,
  ...formOperations,
] as const;

const batch = operation({
  name: "batches.run",
  route: "POST /batches",
  summary: "Run operations in order, so that all of them happen or none; each needs its own permission",
  permission: "pages:read",
  input: z.strictObject({
    steps: z
      .array(z.strictObject({ operation: z.string().describe("Such as pages.create"), input: values }))
      .min(1)
      .max(500),
  }),
  output: z.object({ results: z.array(z.unknown()) }),
  async run({ run, space }, { steps }) {
    const results: unknown[] = [];
    for (const [step, { operation: name, input }] of steps.entries()) {
      try {
        if (!ON_CONTENT.some((each) => each.name === name && !each.takesFile))
          throw invalid({ operation: "cannot be part of a batch" });
        results.push((await run(name, input)) ?? null);
        await space.sync();
      } catch (error) {
        if (!(error instanceof Refusal) || error instanceof Overtaken) throw error;
        throw new Refusal(error.status, `Step ${step + 1}: ${error.message}`, {
          code: error.code,
          details: { ...error.details, step },
        });
      }
    }
    return { results };
  },
});

const ALL = [
  ...ON_CONTENT,
  batch,
  presenceOperation,
  outlineOperation,
  ...dashboardOperations,
  ...themeOperations,
  ...authOperations,
  ...profileOperations,
  ...userOperations,
  ...webhookOperations,
  connectionsOperation,
  ...backupOperations,
  ...deployOperations,
  ...migrateOperations,
] as const;

export type AnyOperation = (typeof ALL)[number];

/** The API is closed by default: an operation that does not say who may run it stops the start. */
export function checked(operations: readonly Operation[]): readonly Operation[] {
  const open = operations.find(({ permission }) => ![...PERMISSIONS, "anyone", "signed-in"].includes(permission));
  if (open) throw new Error(`The operation ${open.name} has no permission`);
  return operations;
}

export const OPERATIONS = checked(ALL);
