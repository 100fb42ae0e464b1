import { readdirSync } from "node:fs";
import { needShared } from "@tinsel/workspace/testing";
import { describe, expect, test } from "vitest";
import { suiteHex } from "../src/check/suites.ts";
import { ConfigError, flagsOf, readConfig } from "../src/index.ts";
import { defines, linesOf, messages, ours, read, refusal } from "./helpers.ts";

describe("verdicts", () => {
  test("all 803 of the C library agree", async (context) => {
    const verdicts = linesOf(context, "mbedtls-3.6/configs/verdicts.jsonl").map((line) =>
      JSON.parse(line),
    );
    const wrong = [];
    for (const { base, set, unset, valid, ciphersuites, blamed = [] } of verdicts) {
      const agrees = await readConfig({
        file: needShared(context, `mbedtls-3.6/configs/${base}.h`),
        set,
        unset,
      }).then(
        (config) => valid && config.ciphersuites.map(suiteHex).join(" ") === ciphersuites,
        (error) =>
          error instanceof ConfigError &&
          blamed.some((name) =>
            new RegExp(`\\b${name.replace("xxxx", "\\w+")}\\b`).test(error.message),
          ),
      );
      if (!agrees) wrong.push({ base, set, unset });
    }
    expect([verdicts.length, wrong]).toEqual([803, []]);
  });

  test("our own option files are valid, with no warning", async () => {
    for (const name of readdirSync(ours("")))
      expect((await readConfig({ file: ours(name) })).warnings).toEqual([]);
    expect((await readConfig({ file: ours("full.h") })).ciphersuites).toHaveLength(190);
  });

  test("all errors come at once, each with its line and its cure", async (context) => {
    const { errors } = await refusal(
      read(
        context,
        defines(
          "BIGNUM_C ECP_C ECP_DP_SECP256R1_ENABLED ASN1_PARSE_C ECDSA_C GCM_C ECP_WINDOW_SIZE=9 PKCS5_C",
        ),
      ),
    );
    expect(errors.map(({ line, message }) => `${line}: ${message}`).sort()).toEqual([
      "5: MBEDTLS_ECDSA_C needs MBEDTLS_ASN1_WRITE_C. Define it, or remove MBEDTLS_ECDSA_C.",
      "6: MBEDTLS_GCM_C needs MBEDTLS_AES_C, MBEDTLS_ARIA_C or MBEDTLS_CAMELLIA_C. Define one, or remove MBEDTLS_GCM_C.",
      "7: MBEDTLS_ECP_WINDOW_SIZE: 9 is out of range. Give 2 to 7.",
      expect.stringMatching(
        /^8: MBEDTLS_MD_C \(which MBEDTLS_PKCS5_C turns on\) needs MBEDTLS_SHA256_C, .* remove MBEDTLS_PKCS5_C\.$/,
      ),
    ]);
  });

  test.for([
    ["CONFIG_VERSION=0x04000000", /not a version from 3.0.0 to 3.6.6/],
    ["PSK_MAX_LEN", /needs a value/],
    ["PSK_MAX_LEN=BOARD_KEY_SIZE", /BOARD_KEY_SIZE is not defined/],
    ["PSK_MAX_LEN=1;globalThis.hacked=1", /Expected an operator/],
    ["TINSEL_WASM=2", /Give 0 to 1/],
    [
      "SSL_CIPHERSUITES=MBEDTLS_TLS_PSK_WITH_AES_128_CMM_8",
      /Did you mean MBEDTLS_TLS_PSK_WITH_AES_128_CCM_8\?/,
    ],
    ["SHA256_C ENTROPY_C CTR_DRBG_ENTROPY_LEN=48", /Give 0 to 32/],
    ["DEPRECATED_REMOVED PSA_WANT_KEY_TYPE_RSA_KEY_PAIR", /is deprecated/],
    ["PSA_ACCEL_KEY_TYPE_ECC_PUBLIC_KEY", /must take them whole/],
  ])("%s is refused", async ([names, pattern], context) => {
    expect((await refusal(read(context, defines(names)))).message).toMatch(pattern);
  });

  test("slips get a suggestion, and helpers and guards get none", async (context) => {
    const text = `${defines("CONFIG_H AES_C SHA265_C ECDSA SSL_PROTO_TLS13 MY_SIZE=4 PSK_MAX_LEN=MBEDTLS_MY_SIZE SHA1_C=0")}#define MBETLS_CCM_C`;
    const { warnings, options } = await read(context, text);
    expect(
      warnings.map(({ line, message }) => [line, /mean (\w+)|is on/.exec(message)[1]]),
    ).toEqual([
      [3, "MBEDTLS_SHA256_C"],
      [4, "MBEDTLS_ECDSA_C"],
      [5, "MBEDTLS_SSL_PROTO_TLS1_3"],
      [9, "MBEDTLS_CCM_C"],
      [8, undefined],
    ]);
    expect(options.MBEDTLS_SHA1_C).toBe(true);
    expect((await refusal(read(context, text, { unset: ["MBEDTLS_AES"] }))).message).toBe(
      "--unset: MBEDTLS_AES is not an option. Did you mean MBEDTLS_AES_C?",
    );
  });

  test("a header for 2.x keeps its meaning, and is told what became of its options", async (context) => {
    const suites = "MBEDTLS_TLS_PSK_WITH_AES_256_GCM_SHA384,MBEDTLS_TLS_PSK_WITH_RC4_128_SHA";
    const text = defines(
      `AES_C GCM_C CIPHER_C MD_C SHA512_C SSL_TLS_C SSL_PROTO_TLS1_1 SSL_PROTO_TLS1_2 KEY_EXCHANGE_PSK_ENABLED ZLIB_SUPPORT SSL_MAX_CONTENT_LEN=512 SSL_CIPHERSUITES=${suites}`,
    );
    const { options, ciphersuites, warnings } = await read(
      context,
      `${text}#include "mbedtls/check_config.h"`,
    );
    expect(options).toMatchObject({
      MBEDTLS_SHA384_C: true,
      MBEDTLS_SSL_IN_CONTENT_LEN: 512,
      MBEDTLS_SSL_OUT_CONTENT_LEN: 512,
    });
    expect(ciphersuites).toEqual([0x00a9]);
    expect(messages(warnings)).toMatch(
      /TLS1_1 is an option of Mbed TLS 2\.x.*compression is gone.*also defining.*RC4_128_SHA is a suite of/s,
    );
  });

  test("a stale option does not change a header for 3.x, and one of 4.x is explained", async (context) => {
    const { options, warnings } = await read(
      context,
      defines("SHA224_C SHA512_C CERTS_C SSL_NULL_CIPHERSUITES"),
    );
    expect(options.MBEDTLS_SHA384_C).toBeUndefined();
    expect(messages(warnings)).toMatch(
      /4\.x, not of 3\.6\. In 3\.6 it is MBEDTLS_CIPHER_NULL_CIPHER/,
    );
  });

  test("a suite that C lists but cannot use is listed, and kept out of the build", async () => {
    const config = await readConfig({
      file: ours("device-psk.h"),
      unset: ["MBEDTLS_SSL_CIPHERSUITES"],
    });
    expect(config.ciphersuites).toEqual([0xc0a5, 0xc0a9, 0xc0a4, 0xc0a8]);
    expect(flagsOf(config).get("MBEDTLS_SSL_CIPHERSUITES")).toEqual([0xc0a4, 0xc0a8]);
    expect(messages(config.warnings)).toMatch(
      /leaves out 2 .* the absence of MBEDTLS_AES_ONLY_128/,
    );
  });

  test("a listed suite that cannot run is left out, with the reason", async () => {
    const set = ["MBEDTLS_SSL_CIPHERSUITES=0x00a8,MBEDTLS_TLS_PSK_WITH_AES_128_CCM"];
    const { ciphersuites, warnings } = await readConfig({ file: ours("device-psk.h"), set });
    expect([ciphersuites, messages(warnings)]).toEqual([
      [0xc0a4],
      "TLS_PSK_WITH_AES_128_GCM_SHA256 is left out: it needs MBEDTLS_GCM_C.",
    ]);
  });
});
