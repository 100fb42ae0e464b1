import { join } from "node:path";
import { expect, test } from "vitest";
import { needProgram, root, run } from "../test/support.ts";

test("the example's bare build connects to OpenSSL from QuickJS, signing by the peripheral", (context) => {
  needProgram(context, "openssl");
  const main = join(root, "examples/esp32-provisioning/main.ts");
  const [runtime, ...flags] = "Deno" in globalThis ? ["deno", "run", "-A", "--no-lock"] : ["bun"];
  const output = run(needProgram(context, runtime), [
    ...flags,
    "--conditions=tinsel-source",
    main,
  ]).toString();
  expect(output).toMatch(/TLS 1.3, TLS_AES_\w+, records on the engine "esp32"/);
  expect(output).toMatch(/The server knows me as CN ?= ?unit-0042/);
  expect(output).toContain('"dsSign":1');
});
