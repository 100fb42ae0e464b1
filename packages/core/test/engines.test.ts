import {
  cachedEngine,
  currentEngine,
  defaultRandom,
  forceEngine,
  installDriver,
  pickEngine,
  removeDriver,
  runAsync,
  runSync,
  setPlatform,
  wait,
} from "@tinsel/core";
import { thrownBy } from "@tinsel/workspace/testing";
import { afterEach, expect, test } from "vitest";

afterEach(() => {
  forceEngine(undefined);
  removeDriver("chip");
  setPlatform({});
});

const builtIn = { driver: () => undefined, wasm: () => "wasm", portable: () => "portable" };
const everywhere = { ...builtIn, driver: ({ name }) => (name === "chip" ? name : undefined) };

test("a driver comes first, then WASM, then portable code", () => {
  installDriver({ name: "chip" });
  const rows = [everywhere, builtIn, { ...builtIn, wasm: () => undefined }];
  expect(rows.map((engines) => pickEngine("it", engines))).toEqual(["chip", "wasm", "portable"]);
  expect(currentEngine()).toBe("chip");
});

test("forcing an engine passes over those above it, and renews cached choices", () => {
  installDriver({ name: "chip" });
  const cached = cachedEngine("it", everywhere);
  const chosen = [undefined, "wasm", "portable", "chip"].map((name) => {
    forceEngine(name);
    return cached();
  });
  expect(chosen).toEqual(["chip", "wasm", "portable", "chip"]);
});

test("an engine that is not there is an error, not a quiet fallback", () => {
  expect(thrownBy(() => forceEngine("chip")).message).toMatch(/no engine "chip"/);
  expect(thrownBy(() => pickEngine("AES", { driver: () => undefined })).message).toMatch(/AES/);
});

test("the default randomness fills more than one quota, and can be replaced", () => {
  expect(new Set(defaultRandom(70_000).subarray(65_536)).size).toBe(256);
  setPlatform({ random: (length) => new Uint8Array(length).fill(4) });
  expect(defaultRandom(2)).toEqual(Uint8Array.of(4, 4));
});

function* sum(first, second) {
  const a = yield* wait(first);
  yield undefined;
  return a + (yield* wait(second));
}

test("a task runs at once when nothing waits, and says so when something does", async () => {
  expect(runSync(sum(1, 2))).toBe(3);
  expect(await runAsync(sum(1, Promise.resolve(2)))).toBe(3);
  await expect(runAsync(sum(Promise.reject(new Error("no")), 2))).rejects.toThrow("no");
  expect(thrownBy(() => runSync(sum(1, Promise.reject(new Error("no"))))).code).toBe(
    "TINSEL_ERR_WOULD_BLOCK",
  );
});
