// What the packages' tests have in common.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { forceEngine, type Random, TinselError } from "@tinsel/core";
import { installFfi } from "@tinsel/driver-ffi";
import { afterAll, beforeAll, describe, type TestContext } from "vitest";
import { root } from "./workspaces.ts";

export { background, freePort } from "./programs.ts";
export { root };

/** Declares the same tests once for each engine. Make keys inside the tests, not around them. */
export function onEveryEngine(tests: (engine: string) => void): void {
  for (const engine of ["portable", "wasm", "ffi"]) {
    const absent = engine === "ffi" && !installFfi() && !process.env.CI;
    describe.skipIf(absent)(absent ? "ffi (libcrypto 3 is not installed)" : engine, () => {
      beforeAll(() => forceEngine(engine));
      afterAll(() => forceEngine(undefined));
      tests(engine);
    });
  }
}

/** The path of a program from Debian or npm. Without it the test skips, or in CI fails. */
export function needProgram(context: TestContext, name: string): string {
  const folders = [join(root, "node_modules/.bin"), ...(process.env.PATH ?? "").split(delimiter)];
  const found = folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
  if (found) return found;
  if (process.env.CI) throw new Error(`${name} is not installed, and CI must have it.`);
  return context.skip(`${name} is not installed`);
}

/** The path of one of Mbed TLS's programs, such as `ssl/ssl_server2`. Without it the test skips. */
export function needMbedtls(context: TestContext, name: string): string {
  const folder = process.env.MBEDTLS_PROGRAMS;
  return folder ? join(folder, name) : context.skip("MBEDTLS_PROGRAMS is not set");
}

/** A path in the folder of outside test data. Without that folder the test skips. */
export function needShared(context: TestContext, path: string): string {
  const shared = join(root, "../shared");
  return existsSync(shared) ? join(shared, path) : context.skip("../shared is not there");
}

/** Runs a program to its end and gives its output. A status other than 0 throws. */
export function run(program: string, args: readonly string[], input?: Uint8Array | string): Buffer {
  return execFileSync(program, args, { input: input ?? "", stdio: "pipe", timeout: 60_000 });
}

/** A new folder that is removed when the test ends. */
export function scratchFolder(context: TestContext): string {
  const folder = mkdtempSync(join(tmpdir(), "tinsel-"));
  context.onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Repeatable bytes (xorshift32), for tests only. */
export function seededRandom(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return (length) =>
    new Uint8Array(length).map(() => {
      state ^= state << 13;
      state ^= state >>> 17;
      state ^= state << 5;
      return state >>> 24;
    });
}

/** The `TinselError` that `action` throws. Anything else, or nothing, fails the test. */
export function thrownBy(action: () => unknown): TinselError {
  try {
    action();
  } catch (error) {
    if (error instanceof TinselError) return error;
    throw error;
  }
  throw new Error("Expected a TinselError, but nothing was thrown.");
}
