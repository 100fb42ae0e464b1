import { readdirSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import { tinsel } from "./tinsel.ts";

test("config --json gives the options and the suites", () => {
  const { status, stdout } = tinsel([
    "config",
    "configs/device-psk.h",
    "--json",
    "--set",
    "MBEDTLS_PSK_MAX_LEN=2*8",
    "--unset",
    "MBEDTLS_NET_C",
  ]);
  const { options, ciphersuites } = JSON.parse(stdout);
  expect([
    status,
    options.MBEDTLS_CCM_C,
    options.MBEDTLS_PSK_MAX_LEN,
    options.MBEDTLS_NET_C,
    ciphersuites,
  ]).toEqual([0, true, 16, undefined, ["c0a8"]]);
});

test("a bad file exits with 1 and says why on stderr, and bad usage exits with 2", () => {
  const { status, stdout, stderr } = tinsel(["config", "-"], {
    input: "#define MBEDTLS_DHM_C\n#define MBEDTLS_BIGNUN_C\n",
  });
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(
    /:2: warning: .*Did you mean MBEDTLS_BIGNUM_C\?\n.*:1: MBEDTLS_DHM_C needs MBEDTLS_BIGNUM_C/,
  );
  expect(tinsel(["build", "configs/device-psk.h"]).status).toBe(2);
});

test("init takes suites under either name, and writes a header that builds", (context) => {
  const cwd = scratchFolder(context);

  expect(
    tinsel(["config", "init", "--ciphersuites", "c0a8", "--suites", "00a8", "-o", "new.h"], { cwd })
      .status,
  ).toBe(0);
  const { stdout } = tinsel(
    ["build", "new.h", "-o", "out", "--target", "browser", "--report", "--why", "gcm"],
    { cwd },
  );
  expect(stdout).toMatch(
    /Cipher suites: 2\.\n {2}ssl +\d+\.\d KB.*gcm is brought in by:\n {2}MBEDTLS_GCM_C/s,
  );
  expect(readdirSync(join(cwd, "out")).sort()).toEqual([
    "report.html",
    "report.json",
    "tinsel.d.ts",
    "tinsel.js",
  ]);
});
