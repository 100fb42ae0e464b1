import { defineConfig } from "vitest/config";

export default defineConfig({
  // The packages resolve to their sources, and the runtime itself loads them, as it would for users.
  ssr: { resolve: { conditions: ["tinsel-source"] } },
  test: {
    // `npm test` runs the test folders, and `npm run interop` the slower interop ones.
    include: [
      `{packages,packages/drivers,tools}/*/${process.env.TINSEL_TESTS ?? "test"}/**/*.test.ts`,
    ],
    setupFiles: ["tools/workspace/src/test-setup.ts"],
    experimental: { viteModuleRunner: false, nodeLoader: false },
    isolate: false,
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
