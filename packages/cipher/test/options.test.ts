import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "@tinsel/config-gen";
import { expect, test } from "vitest";
import { scratchFolder, zeros } from "./helpers.ts";

/** The `cipher` namespace and the text of a bare build with just these options. */
async function built(context, options) {
  const outDir = scratchFolder(context);
  const file = join(outDir, "options.h");
  writeFileSync(file, options.map((option) => `#define MBEDTLS_${option}\n`).join(""));
  await build({ file, outDir, target: "bare" });
  const path = join(outDir, "tinsel.js");
  return { ...(await import(pathToFileURL(path).href)), text: readFileSync(path, "utf8") };
}

test("a build has the ciphers, key sizes and directions that its options name", async (context) => {
  const { cipher, text } = await built(context, [
    "AES_C",
    "GCM_C",
    "CIPHER_C",
    "SELF_TEST",
    "AES_ONLY_128_BIT_KEY_LENGTH",
    "BLOCK_CIPHER_NO_DECRYPT",
  ]);
  cipher.selfTest();
  expect(cipher.ciphers().map(({ name }) => name)).toEqual(["AES-128-ECB", "AES-128-GCM"]);
  expect(() => cipher.gcm(cipher.aes, zeros(32))).toThrow("MBEDTLS_ERR_GCM_BAD_INPUT");
  expect(() => cipher.aes.key(zeros(16)).decrypt(zeros(16))).toThrow(
    "MBEDTLS_ERR_CIPHER_FEATURE_UNAVAILABLE",
  );
  expect(text).not.toMatch(/WebAssembly\.|expand 32-byte|ERR_CCM|ERR_ARIA/);
});

test("an _ALT option leaves its algorithm to a driver", async (context) => {
  const { cipher, text } = await built(context, [
    "AES_C",
    "AES_ALT",
    "CHACHA20_C",
    "POLY1305_C",
    "CHACHAPOLY_C",
    "CHACHAPOLY_ALT",
  ]);
  expect(() => cipher.aes.key(zeros(16))).toThrow("leaves AES to a driver");
  expect(() => cipher.chachaPoly(zeros(32))).toThrow("leaves CHACHAPOLY to a driver");
  expect(cipher.chacha20(zeros(32)).engine).toBe("portable");
  expect(text).not.toMatch(/0x63636363|1667457891/);
});
