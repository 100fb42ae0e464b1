// What the padding schemes have in common.
import { maskBelow } from "@tinsel/bignum";
import {
  checkBytes,
  copyBytes,
  copyIf,
  fail,
  type Hash,
  maskEqual,
  uintToBytes,
  wipe,
} from "@tinsel/core";
import { badInput } from "./errors.ts";
import type { RsaOptions } from "./private-key.ts";
import type { RsaPublicKey } from "./public-key.ts";

/** How to decrypt. */
export interface RsaDecryptOptions extends RsaOptions {
  /**
   * Returned, in constant time, unless the padding is good and the message is just as long. Without
   * it bad padding throws, and whoever learns of that can decrypt and sign with the key.
   */
  readonly fallback?: Uint8Array;
}

/** A look-up that found nothing is the usual mistake. */
export function checkHash(hash: Hash): void {
  if (!hash?.size) badInput("A hash is needed.");
}

/** Throws unless `digest` can have come from `hash`. */
export function checkDigest(hash: Hash, digest: Uint8Array): void {
  checkHash(hash);
  if (checkBytes(digest, "The digest").length !== hash.size) {
    badInput(`A ${hash.hashName} digest has ${hash.size} bytes, not ${digest.length}.`);
  }
}

/** Throws unless the message fits beside `overhead` bytes of padding. Gives the room to spare. */
export function spareRoom(key: RsaPublicKey, message: Uint8Array, overhead: number): number {
  const spare = key.size - overhead - checkBytes(message, "The message").length;
  if (spare < 0) {
    badInput(`${message.length} bytes and their padding do not fit a key of ${key.bits} bits.`);
  }
  return spare;
}

/** What a signature holds, unless it has the wrong length or is not below the modulus. */
export function openSignature(key: RsaPublicKey, signature: Uint8Array): Uint8Array | undefined {
  const fits = checkBytes(signature, "The signature").length === key.size;
  return fits && maskBelow(signature, key.n) ? key.apply(signature) : undefined;
}

/** XORs MGF1 of `seed` into `target` (RFC 8017, B.2.1). */
export function applyMask(hash: Hash, seed: Uint8Array, target: Uint8Array): void {
  const input = new Uint8Array(seed.length + 4);
  const block = new Uint8Array(hash.size);
  input.set(seed);
  for (let start = 0; start < target.length; start += hash.size) {
    input.set(uintToBytes(start / hash.size, 4), seed.length);
    hash(input, block);
    const count = Math.min(hash.size, target.length - start);
    for (let i = 0; i < count; i++) target[start + i] ^= block[i];
  }
  wipe(input, block);
}

/** The message from `start` on, if the mask `good` holds. It wipes `block`. */
export function takeMessage(
  block: Uint8Array,
  start: number,
  good: number,
  { fallback }: RsaDecryptOptions,
): Uint8Array {
  try {
    if (fallback) {
      const message = copyBytes(checkBytes(fallback, "The fallback"));
      const expected = block.length - message.length;
      if (expected >= 0)
        copyIf(good & maskEqual(start, expected), message, block.subarray(expected));
      return message;
    }
    if (!good)
      fail(
        "MBEDTLS_ERR_RSA_INVALID_PADDING",
        "The ciphertext does not decrypt with this key and padding.",
      );
    return copyBytes(block.subarray(start));
  } finally {
    wipe(block);
  }
}
