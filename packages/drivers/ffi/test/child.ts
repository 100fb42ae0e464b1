import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { root } from "../../../../tools/workspace/src/testing.ts";

export const onDeno = "Deno" in globalThis;

/** Runs a script of this folder in a new process of this runtime, and parses what it prints. */
export function outputOf(script, { env = {}, cwd = root, permissions = ["--allow-all"] } = {}) {
  const [name, ...flags] = onDeno ? ["deno", "run", "--no-lock", ...permissions] : ["bun"];
  const path = fileURLToPath(new URL(script, import.meta.url));
  const args = [...flags, "--conditions=tinsel-source", path];
  const options = { cwd, env: { ...process.env, ...env }, timeout: 50_000 };
  const { stdout, stderr } = spawnSync(join(root, "node_modules/.bin", name), args, options);
  expect(String(stderr)).toBe("");
  return JSON.parse(String(stdout));
}
