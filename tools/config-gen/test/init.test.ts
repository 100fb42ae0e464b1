import { ciphersuiteIds } from "@tinsel/config/catalogue";
import { expect, test } from "vitest";
import { suiteId } from "../src/check/suites.ts";
import { flagsOf, initHeader, presets, readConfig } from "../src/index.ts";
import { ours, read } from "./helpers.ts";

test("writes a valid header with just the suite that is asked for", async (context) => {
  for (const [name, id] of Object.entries(ciphersuiteIds).filter((_, i) => i % 4 === 0 || i < 5)) {
    const { ciphersuites, warnings } = await read(context, initHeader({ suites: [name] }));
    expect([name, ciphersuites, warnings]).toEqual([name, [id], []]);
  }
});

test.for(Object.entries(presets))("the preset %s is valid", async ([, preset], context) => {
  const { ciphersuites, options } = await read(context, initHeader(preset));
  expect(ciphersuites).toEqual(preset.suites.map(suiteId));
  // P-256 is what `tinsel cert new` makes by default, and what most public hosts have.
  for (const name of ["BIGNUM_C", "ECDSA_C", "ECP_DP_SECP256R1_ENABLED"])
    expect(`MBEDTLS_${name}` in options, name).toBe(!preset.suites[0].includes("PSK"));
});

test("the server preset has the groups and the engines of server.h", async (context) => {
  const chosen = (config) =>
    [...flagsOf(config)].filter(([name, on]) => on && /^TINSEL_|^MBEDTLS_ECP_DP_/.test(name));
  const preset = chosen(await read(context, initHeader(presets.server)));
  expect(preset).toEqual(chosen(await readConfig({ file: ours("server.h") })));
  expect(preset).toContainEqual(["TINSEL_MLKEM", true]);
});
