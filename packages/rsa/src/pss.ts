// RSASSA-PSS (RFC 8017, 8.1 and 9.1).
import { concat, defaultRandom, equalBytes, type Hash } from "@tinsel/core";
import { badInput } from "./errors.ts";
import { applyMask, checkDigest, openSignature } from "./padding.ts";
import type { RsaOperation, RsaOptions } from "./private-key.ts";
import type { RsaPublicKey } from "./public-key.ts";

/** The parameters of PSS. */
export interface PssOptions extends RsaOptions {
  /** Default: the digest's hash. */
  readonly mgfHash?: Hash;
  /**
   * To verify, any length passes by default. To sign, the default is the hash's size, or up to two
   * bytes less if only that fits.
   */
  readonly saltLength?: number;
}

const TRAILER = 0xbc;

/** The encoding has one bit less than the modulus: it skips a byte, or high bits of its first. */
function layout(
  { bits, size }: RsaPublicKey,
  hash: Hash,
): { start: number; end: number; firstByte: number } {
  return {
    start: bits % 8 === 1 ? 1 : 0,
    end: size - hash.size - 1,
    firstByte: 0xff >> ((1 - bits) & 7),
  };
}

const saltedHash = (hash: Hash, digest: Uint8Array, salt: Uint8Array): Uint8Array =>
  hash(concat(new Uint8Array(8), digest, salt));

/** Signs a digest. */
export function signPss(
  key: RsaOperation,
  hash: Hash,
  digest: Uint8Array,
  options: PssOptions = {},
): Uint8Array {
  checkDigest(hash, digest);
  const { start, end, firstByte } = layout(key.publicKey, hash);
  const room = end - start - 1;
  const { mgfHash = hash, random = defaultRandom } = options;
  const { saltLength = Math.max(hash.size - 2, Math.min(hash.size, room)) } = options;
  if (!(Number.isInteger(saltLength) && saltLength >= 0 && saltLength <= room)) {
    badInput(
      `${hash.hashName} and ${saltLength} bytes of salt do not fit a key of ${key.publicKey.bits} bits.`,
    );
  }
  const salt = random(saltLength);
  const seed = saltedHash(hash, digest, salt);
  const block = concat(new Uint8Array(end - saltLength - 1), [1], salt, seed, [TRAILER]);
  applyMask(mgfHash, seed, block.subarray(start, end));
  block[start] &= firstByte;
  return key.apply(block, options);
}

/** Verifies a signature of a digest. */
export function verifyPss(
  key: RsaPublicKey,
  hash: Hash,
  digest: Uint8Array,
  signature: Uint8Array,
  options: PssOptions = {},
): boolean {
  checkDigest(hash, digest);
  const { start, end, firstByte } = layout(key, hash);
  const block = end > start && openSignature(key, signature);
  if (!block || block[key.size - 1] !== TRAILER) return false;
  if ((start && block[0]) || block[start] > firstByte) return false;
  const seed = block.subarray(end, -1);
  const data = block.subarray(start, end);
  applyMask(options.mgfHash ?? hash, seed, data);
  data[0] &= firstByte;
  const marker = data.findIndex((byte) => byte !== 0);
  const salt = data.subarray(marker + 1);
  return (
    data[marker] === 1 &&
    salt.length === (options.saltLength ?? salt.length) &&
    equalBytes(seed, saltedHash(hash, digest, salt))
  );
}
