import { expect, test } from "vitest";
import { scriptCommand } from "../../../bench/src/runtimes.ts";
import { background } from "../test/support.ts";

const runtime = "Deno" in globalThis ? "deno" : "bun";
const soak = scriptCommand("bun", new URL("../../../bench/src/soak/main.ts", import.meta.url));

test("the soak passes at a fiftieth of its size", { timeout: 180_000 }, async (context) => {
  const run = background(context, [...soak, "--runtime", runtime, "--scale", 0.02]);
  expect(await run.status, run.output).toBe(0);
  expect(run.output).toMatch(/ok: descriptors are back/);
});
