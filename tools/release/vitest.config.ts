import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["checks/*.check.ts"],
    globalSetup: ["checks/support/setup.ts"],
    // The checks mostly wait for other programs.
    maxWorkers: 3,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
