import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 30_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 10_000, interval: 20 } },
    // West of Greenwich, a date that is wrongly read as an instant shows as the day before.
    env: { TZ: "America/Los_Angeles" },
  },
});
