import { z } from "zod";
import { refuseConflicts, reportOf } from "../transfer/plan.ts";
import { newDownload, withScratch } from "../transfer/scratch.ts";
import { writeZip } from "../transfer/zip.ts";
import { archive } from "./backups.ts";
import { dryRun, report, requireWholeSite, takeIn } from "./incoming.ts";
import { operation } from "./operation.ts";

export const migrateOperations = [
  operation({
    name: "migrate.import",
    route: "POST /imports",
    summary: "Import another system's site from a ZIP file of its folder, or from a WordPress export",
    permission: "migrate:write",
    takesFile: "archive",
    isOutsideFiles: true,
    isImport: true,
    command: false,
    input: z.strictObject({
      system: z.enum(["wordpress", "hugo", "jekyll", "grav"]),
      mode: z
        .enum(["merge", "force", "keep"])
        .default("merge")
        .describe("Where the site has the file or the route, force replaces it and keep leaves it"),
      dryRun,
    }),
    output: report,
    async run({ space, caller, upload, progress, write }, input) {
      requireWholeSite(caller);
      const { planImport } = await import("../transfer/importers/import-site.ts");
      return withScratch(space.history.runtimeDir, async (scratch) => {
        const { plan, staged, notes } = await planImport(space, { ...input, upload, scratch, progress });
        if (input.dryRun) return reportOf(plan, notes);
        refuseConflicts(plan.conflicts, "these files have the place of imported ones");
        return reportOf(
          plan,
          notes,
          await write((turn) => takeIn(turn, staged, { reason: "import", record: null, changes: plan.changes })),
        );
      });
    },
  }),
  operation({
    name: "migrate.export",
    route: "POST /exports",
    summary: "Pack the pages and their media, drafts too, as another system's site",
    permission: "migrate:read",
    isOutsideFiles: true,
    command: false,
    input: z.strictObject({ system: z.enum(["zola"]), dryRun }),
    output: archive,
    async run({ space, caller, progress }, input) {
      requireWholeSite(caller);
      const converter = new (await import("../transfer/zola/export-site.ts")).ZolaExport(space);
      const files = await converter.files(progress);
      const download = input.dryRun ? undefined : newDownload(space.history.runtimeDir, caller.name, input.system);
      if (download) await writeZip(download.file, files, progress);
      const bytes = files.reduce((sum, { size }) => sum + size, 0);
      return { files: files.length, bytes, notes: [...converter.notes], download: download?.id ?? null };
    },
  }),
] as const;
