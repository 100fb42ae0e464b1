import { type Allocate, checkBytes, EMPTY, fail, type Hash, newBytes } from "@tinsel/core";
import { hmac } from "@tinsel/md";
import { hkdfBlocks } from "./blocks.ts";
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
  allocate: Allocate = newBytes,
): Uint8Array {
  return hmac(checkHash(BAD_INPUT, hash), salt ?? EMPTY, ikm, allocate(hash.size));
}

/** HKDF-Expand (RFC 5869, section 2.3). `prk` must be at least as long as a digest. */
export function hkdfExpand(
  hash: Hash,
  prk: Uint8Array,
  info: string | Uint8Array,
  length: number,
  allocate: Allocate = newBytes,
): Uint8Array {
  checkRange(BAD_INPUT, "The length", length, 0, 255 * checkHash(BAD_INPUT, hash).size);
  if (checkBytes(prk, "The pseudorandom key").length < hash.size) {
    fail(BAD_INPUT, `The pseudorandom key needs at least ${hash.size} bytes.`);
  }
  if (length === hash.size) return hmac(hash, prk, [info, FIRST_BLOCK], allocate(length));
  return joinBlocks(length, hash.size, hkdfBlocks(hash, prk, info), allocate);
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
