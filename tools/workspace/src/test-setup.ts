import { forceEngine, setPlatform } from "@tinsel/core";
import fc from "fast-check";
import { afterAll } from "vitest";

fc.configureGlobal({ seed: Number(process.env.TINSEL_SEED ?? 20261221) });

// Test files share a process, so none may leave these behind.
afterAll(() => {
  forceEngine(undefined);
  setPlatform({});
});
