import { expect, test } from "vitest";
import { flagsOf } from "../src/index.ts";
import { defines, read } from "./helpers.ts";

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
