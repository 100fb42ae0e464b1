import { type Hash, uintToBytes } from "@tinsel/core";
import { createHmac } from "@tinsel/md";
import { checkRange, joinBlocks, MAX_LENGTH } from "./output.ts";

const BAD_INPUT = "MBEDTLS_ERR_PKCS5_BAD_INPUT_DATA";

/** PBKDF2 with HMAC (RFC 8018, section 5.2). It blocks for as long as the iterations take. */
export function pbkdf2(
  hash: Hash,
  password: string | Uint8Array,
  salt: string | Uint8Array,
  iterations: number,
  length: number,
): Uint8Array {
  checkRange(BAD_INPUT, "The iteration count", iterations, 1, 0xffffffff);
  checkRange(BAD_INPUT, "The length", length, 0, MAX_LENGTH);
  const prf = createHmac(hash, password);
  const link = new Uint8Array(hash.size);
  try {
    return joinBlocks(length, hash.size, (block, index) => {
      prf
        .reset()
        .update([salt, uintToBytes(index + 1, 4)])
        .digest(link);
      block.set(link);
      for (let round = 1; round < iterations; round++) {
        prf.reset().update(link).digest(link);
        for (let i = 0; i < link.length; i++) block[i] ^= link[i];
      }
    });
  } finally {
    prf[Symbol.dispose]();
    link.fill(0);
  }
}
