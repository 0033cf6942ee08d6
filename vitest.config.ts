import os from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // The default leaves one core free, which on two is half.
    maxWorkers: Math.max(2, os.availableParallelism() - 1),
    // Loading the product anew for each file would take a fifth of the run.
    isolate: false,
    unstubEnvs: true,
    testTimeout: 30_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 10_000, interval: 20 } },
    // West of Greenwich, a date that is wrongly read as an instant shows as the day before.
    env: { TZ: "America/Los_Angeles" },
  },
});
