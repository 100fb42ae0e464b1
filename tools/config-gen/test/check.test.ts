import { readdirSync, readFileSync } from "node:fs";
import { capabilities, catalogue, ciphersuiteIds, conflicts } from "@tinsel/config/catalogue";
import { describe, expect, test } from "vitest";
import { needShared } from "../../workspace/src/testing.ts";
import { generatedFiles } from "../scripts/generated.ts";
import { optionsIn } from "../src/check/conditions.ts";
import { isKnown } from "../src/check/names.ts";
import { suiteHex, suiteId } from "../src/check/suites.ts";
import { ConfigError, explain, flagsOf, initHeader, presets, readConfig } from "../src/index.ts";
import { isUnimplemented, readersOf, statusWarnings } from "../src/status.ts";
import { defines, messages, ours, read, refusal } from "./helpers.ts";

const linesOf = (context, path) =>
  readFileSync(needShared(context, path), "utf8").trim().split("\n");

describe("the catalogue", () => {
  test("has Mbed TLS's 432 options, on or off as in the stock files", (context) => {
    const rows = linesOf(context, "mbedtls-3.6/options.tsv")
      .slice(1)
      .map((line) => line.split("\t").slice(0, 2).join());
    const own = [...catalogue]
      .filter(([name]) => !name.startsWith("TINSEL_"))
      .map(([name, { stock }]) => `${name},${stock ? "on" : "off"}`);
    expect(own.sort()).toEqual(rows.sort());
  });

  test("has Mbed TLS's 190 suites", (context) => {
    const rows = linesOf(context, "mbedtls-3.6/ciphersuites.tsv")
      .slice(1)
      .map((line) => line.split("\t"));
    expect(rows.map(([name]) => suiteId(name))).toEqual(
      rows.map(([, id]) => Number.parseInt(id, 16)),
    );
    expect(Object.keys(ciphersuiteIds)).toHaveLength(rows.length);
  });

  test("refers only to options that exist", () => {
    const text = JSON.stringify([
      [...catalogue.values()],
      capabilities,
      conflicts.map(([condition]) => condition),
    ]);
    const names = optionsIn(
      text.match(/\b(MBEDTLS|PSA_WANT|TINSEL|HAS|TLS_HAS)_\w+[^_\W]\b/g).join(" "),
    );
    expect(names.length).toBeGreaterThan(200);
    expect(
      names.filter(
        (name) =>
          !isKnown(name.replace("MBEDTLS_PSA_BUILTIN_", "PSA_WANT_")) && !/^MBEDTLS_MD_/.test(name),
      ),
    ).toEqual([]);
  });

  test("is what flags.ts and docs/options.md were generated from (npm run update)", async () => {
    for (const [path, content] of Object.entries(await generatedFiles()))
      expect([path, readFileSync(path, "utf8") === content]).toEqual([path, true]);
  });

  test("has no option that nothing implements", () => {
    expect([...catalogue.keys()].filter(isUnimplemented)).toEqual([]);
  });

  test("says of no option that code reads that it has no need to", () => {
    const unread = [...catalogue].filter(([, { byDesign, onlyC }]) => byDesign || onlyC);
    expect(unread.map(([name]) => name).filter((name) => readersOf(name).length > 0)).toEqual([]);
  });

  test("would warn of an option that nothing implements", async (context) => {
    (catalogue as Map<string, unknown>).set("MBEDTLS_NEW_C", { about: "New." });
    context.onTestFinished(() => (catalogue as Map<string, unknown>).delete("MBEDTLS_NEW_C"));
    const config = await read(context, defines("NEW_C SHA256_C PADLOCK_C"));
    expect(messages(statusWarnings(config, flagsOf(config)))).toMatch(
      /not implemented yet.*: MBEDTLS_NEW_C\.$/,
    );
  });

  test("explains an option, with or without its prefix", () => {
    expect(explain("gcm_c").facts).toMatchObject({
      Needs: "MBEDTLS_AES_C, MBEDTLS_ARIA_C or MBEDTLS_CAMELLIA_C",
      "Takes effect in": expect.stringContaining("@tinsel/cipher"),
    });
    expect(explain("MBEDTLS_DES_C").facts.Excludes).toBe("MBEDTLS_BLOCK_CIPHER_NO_DECRYPT");
    expect(explain("MBEDTLS_ARC4_C").about).toContain("Mbed TLS 2.x");
    expect(() => explain("MBEDTLS_GMC_C")).toThrow("Did you mean MBEDTLS_GCM_C?");
  });
});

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

describe("flags", () => {
  const flags = async (context, names, target) =>
    Object.fromEntries(flagsOf(await read(context, defines(names)), target));

  test("the engines follow their C options, their own, and the target", async (context) => {
    const engines = async (names, target) => {
      const { TINSEL_WASM, TINSEL_FFI } = await flags(context, names, target);
      return [TINSEL_WASM, TINSEL_FFI];
    };
    expect(await engines("HAVE_ASM AESCE_C", "deno")).toEqual([true, true]);
    expect(await engines("HAVE_ASM AESNI_C TINSEL_WASM=0 TINSEL_FFI=0", "bun")).toEqual([
      false,
      false,
    ]);
    expect(await engines("HAVE_ASM AESNI_C", "browser")).toEqual([true, false]);
    expect(await engines("HAVE_ASM AESNI_C", "bare")).toEqual([false, false]);
    expect(await engines("TINSEL_WASM=1 TINSEL_FFI=1", "bare")).toEqual([true, false]);
  });

  test("an accelerated mechanism keeps its front and demands a driver", async (context) => {
    const psa =
      'PSA_CRYPTO_C PSA_CRYPTO_EXTERNAL_RNG PSA_CRYPTO_CONFIG PSA_CRYPTO_CONFIG_FILE="/dev/null"';
    expect(
      await flags(context, `${psa} PSA_WANT_ALG_SHA_256 PSA_ACCEL_ALG_SHA_256 PSA_WANT_ALG_SHA_1`),
    ).toMatchObject({
      MBEDTLS_SHA256_C: true,
      MBEDTLS_SHA256_ALT: true,
      MBEDTLS_PSA_BUILTIN_ALG_SHA_256: false,
      MBEDTLS_SHA1_C: true,
      MBEDTLS_SHA1_ALT: false,
      MBEDTLS_PSA_BUILTIN_ALG_SHA_1: true,
    });
  });
});

describe("init", () => {
  test("writes a valid header with just the suite that is asked for", async (context) => {
    for (const [name, id] of Object.entries(ciphersuiteIds).filter(
      (_, i) => i % 4 === 0 || i < 5,
    )) {
      const { ciphersuites, warnings } = await read(context, initHeader({ suites: [name] }));
      expect([name, ciphersuites, warnings]).toEqual([name, [id], []]);
    }
  });

  test.for(Object.entries(presets))("the preset %s is valid", async ([, preset], context) => {
    const { ciphersuites, options } = await read(context, initHeader(preset));
    expect(ciphersuites).toEqual(preset.suites.map(suiteId));
    expect("MBEDTLS_BIGNUM_C" in options).toBe(!preset.suites[0].includes("PSK"));
  });
});
