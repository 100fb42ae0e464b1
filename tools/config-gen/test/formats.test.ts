import { readFileSync } from "node:fs";
import { needShared } from "@tinsel/workspace/testing";
import { describe, expect, test } from "vitest";
import { readConfig, summarize } from "../src/index.ts";
import { defines, messages, read, refusal } from "./helpers.ts";

describe("ESP-IDF", () => {
  test("a real sdkconfig gives the options that ESP-IDF derives from it", async (context) => {
    const expected = readFileSync(
      needShared(context, "esp-idf/sdkconfig/esp32s3.expected.h"),
      "utf8",
    );
    const config = await readConfig({
      file: needShared(context, "esp-idf/sdkconfig/esp32s3.sdkconfig"),
    });
    const { options, implied } = summarize(config);
    const written = Object.entries(options).filter(
      ([name]) => !(name in implied) && !name.startsWith("TINSEL_"),
    );
    const lengths = {
      CONFIG_MBEDTLS_SSL_IN_CONTENT_LEN: 16384,
      CONFIG_MBEDTLS_SSL_OUT_CONTENT_LEN: 4096,
    };
    expect(
      written.map(([name, value]) => `#define ${name}${value === true ? "" : ` ${value}`}`).sort(),
    ).toEqual(
      expected
        .replace(/CONFIG_MBEDTLS_\w+/g, (name) => lengths[name])
        .trim()
        .split("\n")
        .sort(),
    );
    expect(config.warnings).toEqual([]);
    expect(Object.entries(options).filter(([name]) => name.startsWith("TINSEL_"))).toEqual([
      ["TINSEL_ESP32_NO_ECC", true],
      ["TINSEL_ESP32_TARGET", 9],
    ]);
  });

  test("sdkconfig.defaults amends the menu's defaults, and what depends on an entry follows it", async (context) => {
    const text =
      "CONFIG_FREERTOS_HZ=1000\r\nCONFIG_MBEDTLS_SSL_PROTO_TLS1_3=y\r\nCONFIG_MBEDTLS_TLS_CLIENT_ONLY=y\r\n" +
      "# CONFIG_MBEDTLS_X509_CRL_PARSE_C is not set\r\nCONFIG_MBEDTLS_CCM_C=n\r\nCONFIG_MBEDTLS_SSL_OUT_CONTENT_LEN=2048\r\n";
    const { options, ciphersuites } = await read(context, { "sdkconfig.defaults": text });
    const state = [
      "HKDF_C",
      "SSL_CLI_C",
      "SSL_SRV_C",
      "PKCS7_C",
      "CCM_C",
      "SSL_OUT_CONTENT_LEN",
    ].map((name) => options[`MBEDTLS_${name}`]);
    expect(state).toEqual([true, true, undefined, undefined, undefined, 2048]);
    expect(ciphersuites.slice(0, 3)).toEqual([0x1302, 0x1301, 0xc02c]);
  });

  test("a bad value is an error at its line, and ESP-IDF 6 gets a warning", async (context) => {
    const text =
      "# Espressif IoT Development Framework (ESP-IDF) 6.0.0 Project Configuration\nCONFIG_MBEDTLS_DES_C=yes\nCONFIG_MBEDTLS_SSL_IN_CONTENT_LEN=99999\n";
    const { errors, warnings } = await refusal(read(context, { sdkconfig: text }));
    expect(errors.map(({ line }) => line)).toEqual([2, 3]);
    expect(messages(warnings)).toContain("ESP-IDF 6.0");
  });
});

describe("tinsel.config.ts", () => {
  const module = (body) =>
    `import { defineConfig } from "@tinsel/config-gen";\nconst kb: number = 1024;\nexport default defineConfig(${body});`;

  test("amends the file that it extends", async (context) => {
    const { options, ciphersuites } = await read(context, {
      "tinsel.config.ts": module(`{
        extends: "./base.h",
        options: { MBEDTLS_GCM_C: true, MBEDTLS_CCM_C: false, MBEDTLS_SSL_IN_CONTENT_LEN: 2 * kb },
        ciphersuites: ["TLS_PSK_WITH_AES_128_GCM_SHA256"],
      }`),
      "base.h": defines(
        "AES_C CCM_C CIPHER_C MD_C SHA256_C SSL_TLS_C SSL_PROTO_TLS1_2 KEY_EXCHANGE_PSK_ENABLED",
      ),
    });
    expect([options.MBEDTLS_SSL_IN_CONTENT_LEN, options.MBEDTLS_CCM_C, ciphersuites]).toEqual([
      2048,
      undefined,
      [0xa8],
    ]);
  });

  test("may import defineConfig from the root package, installed or not", async (context) => {
    const text = module('{ extends: "stock" }').replace("@tinsel/", "tinsel/");
    expect((await read(context, { "tinsel.config.ts": text })).options.MBEDTLS_AES_C).toBe(true);
  });

  test.for([
    ["{ options: {\nMBEDTLS_GCM_C: true } }", /config\.ts:4: MBEDTLS_GCM_C needs/],
    ['{ extends: "stock", options: { MBEDTLS_GMC_C: false } }', /Did you mean MBEDTLS_GCM_C/],
    ['{ options: { MBEDTLS_AES_C: "yes" } }', /must be true, false or a number/],
    ["{ MBEDTLS_AES_C: true }", /Options go under "options"/],
    ['{ extends: "./tinsel.config.ts" }', /extend each other in a cycle/],
    ["{ options: missing }", /cannot be run: .*missing/],
  ])("%s is refused", async ([body, pattern], context) => {
    expect((await refusal(read(context, { "tinsel.config.ts": module(body) }))).message).toMatch(
      pattern,
    );
  });
});
