import { type Hash, toBytes } from "@tinsel/core";
import { createHmac } from "@tinsel/md";
import { type Prf, pbkdf2Blocks } from "./blocks.ts";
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
  const saltBytes = toBytes(salt, "The salt");
  const mac = createHmac(hash, password);
  const prf: Prf = (data, out) => mac.reset().update(data).digest(out);
  try {
    return joinBlocks(length, hash.size, pbkdf2Blocks(prf, saltBytes, iterations));
  } finally {
    mac[Symbol.dispose]();
  }
}
