import { checkBytes, copyBytes, equalBytes } from "@tinsel/core";
import { badInput, HASH_SIZE, impliedHash, OTS_SIGNATURE_SIZE, OTS_TYPE, wordAt } from "./ots.ts";
import { HEIGHT, innerNode, LEAVES, LMS_TYPE, leafNode } from "./tree.ts";

/** An LMS or LM-OTS public key. */
export interface LmsPublicKey {
  /** Its 56 bytes, in the format of RFC 8554. */
  readonly bytes: Uint8Array;
  /** Is this the key's signature of the message? A malformed signature is simply not. */
  verify(message: string | Uint8Array, signature: Uint8Array): boolean;
}

const KEY_SIZE = 56;
const HASH_AT = 24;

function keyBytes(bytes: Uint8Array): Uint8Array {
  const { length } = checkBytes(bytes, "The public key");
  return length === KEY_SIZE
    ? copyBytes(bytes)
    : badInput(`The public key must be ${KEY_SIZE} bytes, not ${length}.`);
}

/** The root that a signature implies (RFC 8554, algorithm 6a), or `undefined` if it is malformed. */
function impliedRoot(
  keyId: Uint8Array,
  message: string | Uint8Array,
  signature: Uint8Array,
): Uint8Array | undefined {
  const typeAt = 4 + OTS_SIGNATURE_SIZE;
  const pathAt = typeAt + 4;
  if (signature.length !== pathAt + HEIGHT * HASH_SIZE) return undefined;
  const leaf = wordAt(signature, 0);
  if (leaf >= LEAVES || wordAt(signature, typeAt) !== LMS_TYPE) return undefined;
  const hash = impliedHash({ keyId, leaf }, message, signature.subarray(4, typeAt));
  if (!hash) return undefined;
  let value = leafNode(keyId, leaf, hash);
  for (let node = LEAVES + leaf, at = pathAt; node > 1; node >>= 1, at += HASH_SIZE) {
    const sibling = signature.subarray(at, at + HASH_SIZE);
    const [left, right] = node & 1 ? [sibling, value] : [value, sibling];
    value = innerNode(keyId, node >> 1, left, right);
  }
  return value;
}

function publicKey(
  key: Uint8Array,
  implied: (message: string | Uint8Array, signature: Uint8Array) => Uint8Array | undefined,
): LmsPublicKey {
  return {
    bytes: copyBytes(key),
    verify(message, signature) {
      const hash = implied(message, checkBytes(signature, "The signature"));
      return !!hash && equalBytes(hash, key.subarray(HASH_AT));
    },
  };
}

/** Reads an LMS public key (RFC 8554, section 5.3). */
export function parsePublicKey(bytes: Uint8Array): LmsPublicKey {
  const key = keyBytes(bytes);
  if (wordAt(key, 0) !== LMS_TYPE || wordAt(key, 4) !== OTS_TYPE) {
    badInput("Only LMS_SHA256_M32_H10 with LMOTS_SHA256_N32_W8 is supported.");
  }
  return publicKey(key, (message, signature) =>
    impliedRoot(key.subarray(8, HASH_AT), message, signature),
  );
}

/** Reads an LM-OTS public key (RFC 8554, section 4.3). */
export function parseOtsPublicKey(bytes: Uint8Array): LmsPublicKey {
  const key = keyBytes(bytes);
  if (wordAt(key, 0) !== OTS_TYPE) badInput("Only LMOTS_SHA256_N32_W8 is supported.");
  const leaf = { keyId: key.subarray(4, 20), leaf: wordAt(key, 20) };
  return publicKey(key, (message, signature) => impliedHash(leaf, message, signature));
}
