import { checkBytes, EMPTY, fail, type Hash } from "@tinsel/core";
import { hmac } from "@tinsel/md";
import { checkHash, checkRange, joinBlocks } from "./output.ts";

const BAD_INPUT = "MBEDTLS_ERR_HKDF_BAD_INPUT_DATA";
const FIRST_BLOCK = /* @__PURE__ */ Uint8Array.of(1);

/** What {@link hkdf} takes besides the key material. */
export interface HkdfOptions {
  readonly salt?: string | Uint8Array;
  /** What the key is for. */
  readonly info?: string | Uint8Array;
  /** In bytes, up to 255 digests. One digest by default. */
  readonly length?: number;
}

/** HKDF-Extract (RFC 5869, section 2.2). An empty or absent salt is the same as one of zeros. */
export function hkdfExtract(
  hash: Hash,
  salt: string | Uint8Array | undefined,
  ikm: string | Uint8Array,
): Uint8Array {
  return hmac(checkHash(BAD_INPUT, hash), salt ?? EMPTY, ikm);
}

/** HKDF-Expand (RFC 5869, section 2.3). `prk` must be at least as long as a digest. */
export function hkdfExpand(
  hash: Hash,
  prk: Uint8Array,
  info: string | Uint8Array,
  length: number,
): Uint8Array {
  checkRange(BAD_INPUT, "The length", length, 0, 255 * checkHash(BAD_INPUT, hash).size);
  if (checkBytes(prk, "The pseudorandom key").length < hash.size) {
    fail(BAD_INPUT, `The pseudorandom key needs at least ${hash.size} bytes.`);
  }
  // TLS 1.3 asks for one block or less some twenty times in each handshake.
  if (length <= hash.size) {
    const block = hmac(hash, prk, [info, FIRST_BLOCK]);
    if (length === hash.size) return block;
    const output = block.slice(0, length);
    block.fill(0);
    return output;
  }
  const counter = new Uint8Array(1);
  return joinBlocks(length, hash.size, (block, index) => {
    counter[0] = index + 1;
    hmac(hash, prk, index ? [block, info, counter] : [info, counter], block);
  });
}

/** HKDF (RFC 5869): extract, then expand. Not for passwords: see `pbkdf2`. */
export function hkdf(hash: Hash, ikm: string | Uint8Array, options: HkdfOptions = {}): Uint8Array {
  const prk = hkdfExtract(hash, options.salt, ikm);
  try {
    return hkdfExpand(hash, prk, options.info ?? EMPTY, options.length ?? hash.size);
  } finally {
    prk.fill(0);
  }
}
