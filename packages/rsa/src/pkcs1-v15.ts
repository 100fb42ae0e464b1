// RSASSA-PKCS1-v1_5 and RSAES-PKCS1-v1_5 (RFC 8017, 8.2 and 7.2).
import { derAlgorithm, derNull, derOctetString, derSequence, hashOid } from "@tinsel/asn1";
import {
  checkBytes,
  concat,
  defaultRandom,
  equalBytes,
  fail,
  type Hash,
  maskEqual,
  maskLess,
  maskZero,
  type Random,
  select,
  wipe,
} from "@tinsel/core";
import { badInput } from "./errors.ts";
import {
  checkDigest,
  openSignature,
  type RsaDecryptOptions,
  spareRoom,
  takeMessage,
} from "./padding.ts";
import type { RsaOperation, RsaOptions } from "./private-key.ts";
import type { RsaPublicKey } from "./public-key.ts";

/** The least padding, and that with the three fixed bytes. */
const LEAST_PADDING = 8;
const OVERHEAD = 11;

const prefixes: Record<string, Uint8Array | undefined> = {};

/** A `DigestInfo`. All but the digest is the same for each hash. */
function digestInfo(hash: Hash, digest: Uint8Array): Uint8Array {
  checkDigest(hash, digest);
  const { hashName, size } = hash;
  prefixes[hashName] ??= derSequence(
    derAlgorithm(hashOid(hashName) ?? badInput(`${hashName} has no identifier.`), derNull()),
    derOctetString(new Uint8Array(size)),
  ).subarray(0, -size);
  return concat(prefixes[hashName], digest);
}

function signatureBlock(size: number, info: Uint8Array): Uint8Array {
  const block = new Uint8Array(size).fill(0xff, 2, size - info.length - 1);
  block[1] = 1;
  block.set(info, size - info.length);
  return block;
}

/** Signs a digest. With `undefined` for the hash, it signs the bytes as they are. */
export function signPkcs1(
  key: RsaOperation,
  hash: Hash | undefined,
  digest: Uint8Array,
  options?: RsaOptions,
): Uint8Array {
  const info = hash === undefined ? digest : digestInfo(hash, digest);
  spareRoom(key.publicKey, info, OVERHEAD);
  return key.apply(signatureBlock(key.publicKey.size, info), options);
}

/** Verifies a signature by comparing whole blocks, so that no other encoding can pass. */
export function verifyPkcs1(
  key: RsaPublicKey,
  hash: Hash | undefined,
  digest: Uint8Array,
  signature: Uint8Array,
): boolean {
  const info = hash === undefined ? checkBytes(digest, "The digest") : digestInfo(hash, digest);
  const block = info.length + OVERHEAD <= key.size && openSignature(key, signature);
  return !!block && equalBytes(block, signatureBlock(key.size, info));
}

function nonZeroBytes(length: number, random: Random): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let filled = 0, tries = 0; filled < length; tries++) {
    if (tries > 100) fail("MBEDTLS_ERR_RSA_RNG_FAILED", "The random generator gives only zeros.");
    for (const byte of random(length - filled)) if (byte) bytes[filled++] = byte;
  }
  return bytes;
}

/** Encrypts at most `key.size - 11` bytes. Prefer OAEP wherever the peer has it. */
export function encryptPkcs1(
  key: RsaPublicKey,
  message: Uint8Array,
  options: RsaOptions = {},
): Uint8Array {
  const length = LEAST_PADDING + spareRoom(key, message, OVERHEAD);
  const block = concat([0, 2], nonZeroBytes(length, options.random ?? defaultRandom), [0], message);
  const ciphertext = key.apply(block);
  wipe(block);
  return ciphertext;
}

/** Decrypts, and checks the padding in constant time. Pass `fallback` if a peer sent the ciphertext. */
export function decryptPkcs1(
  key: RsaOperation,
  ciphertext: Uint8Array,
  options: RsaDecryptOptions = {},
): Uint8Array {
  const block = key.apply(ciphertext, options);
  // Going backwards, the last zero seen is the first one.
  let start = 0;
  for (let i = block.length - 1; i > 1; i--) start = select(maskZero(block[i]), i + 1, start);
  const good = maskZero(block[0]) & maskEqual(block[1], 2) & ~maskLess(start, OVERHEAD);
  return takeMessage(block, start, good, options);
}
