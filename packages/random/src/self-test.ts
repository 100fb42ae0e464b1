import {
  MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH,
  MBEDTLS_CTR_DRBG_C,
  MBEDTLS_CTR_DRBG_USE_128_BIT_KEY,
  MBEDTLS_ENTROPY_C,
  MBEDTLS_ENTROPY_FORCE_SHA256,
  MBEDTLS_HMAC_DRBG_C,
  MBEDTLS_SHA256_C,
  MBEDTLS_SHA512_C,
} from "@tinsel/config";
import { fail, toHex } from "@tinsel/core";
import { sha256, sha512 } from "@tinsel/md";
import { createCtrDrbg } from "./ctr-drbg.ts";
import type { Drbg } from "./drbg.ts";
import { createEntropy, type Entropy } from "./entropy.ts";
import { createHmacDrbg } from "./hmac-drbg.ts";

const counting = (length: number): Uint8Array => new Uint8Array(length).map((_, i) => i);

function expectSecondOutput(generator: Drbg | Entropy, expected: string): void {
  generator.generate(16);
  if (toHex(generator.generate(16)) !== expected)
    fail("TINSEL_ERR_SELF_TEST", `${generator.kind} failed its self-test.`);
}

/**
 * Runs the pool and the generators on fixed input, and throws if one is wrong. It does not judge
 * the host's entropy. HMAC_DRBG is tested where the build has SHA-256 or SHA-512.
 */
export function selfTest(): void {
  const seed = counting(48);
  if (MBEDTLS_CTR_DRBG_C) {
    const short = MBEDTLS_CTR_DRBG_USE_128_BIT_KEY || MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH;
    expectSecondOutput(
      createCtrDrbg({ seed }),
      short ? "71fd13574fbfa1ba850d9e66b5ce4f8c" : "1242a1f8773cc12768d00fd53880356c",
    );
  }
  if (MBEDTLS_HMAC_DRBG_C && MBEDTLS_SHA256_C)
    expectSecondOutput(createHmacDrbg(sha256, { seed }), "08767656d3e9669eb668d1e1f5b80d27");
  if (MBEDTLS_HMAC_DRBG_C && MBEDTLS_SHA512_C)
    expectSecondOutput(createHmacDrbg(sha512, { seed }), "44050f744342d8e9f0466ac60952686e");
  if (MBEDTLS_ENTROPY_C) {
    const pool = createEntropy({
      sources: [],
      seed: { read: () => counting(64), write: () => undefined },
    });
    const wide = MBEDTLS_SHA512_C && !MBEDTLS_ENTROPY_FORCE_SHA256;
    expectSecondOutput(
      pool,
      wide ? "9f079f2610ce53e401011bc56920034c" : "bec6fbfc90c2b3f15c8b83df1bce981b",
    );
  }
}
