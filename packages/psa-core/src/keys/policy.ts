import {
  ALG_ANY_HASH,
  ALG_FULL_LENGTH_MAC,
  ALG_IS_AEAD,
  ALG_IS_KEY_AGREEMENT,
  ALG_IS_MAC,
  ALG_IS_RAW_KEY_AGREEMENT,
  ALG_IS_SIGN_HASH,
  ALG_IS_WILDCARD,
  ALG_KEY_AGREEMENT_GET_BASE,
  ALG_SIGN_GET_HASH,
  MAC_LENGTH,
} from "../encodings/index.ts";
import { hex, invalid, notPermitted } from "../errors.ts";
import type { KeyAttributes } from "./attributes.ts";

/** The length of a MAC or of an AEAD's tag. */
const tagLength = (type: number, algorithm: number): number =>
  ALG_IS_MAC(algorithm) ? MAC_LENGTH(type, 0, algorithm) : (algorithm >> 16) & 0x3f;

/** Does `policy` allow everything that `other`, an algorithm or another policy, stands for? */
function covers(type: number, policy: number, other: number): boolean {
  if (policy === other) return true;
  if (ALG_IS_SIGN_HASH(policy)) {
    return ALG_SIGN_GET_HASH(policy) === ALG_ANY_HASH && policy >>> 8 === other >>> 8;
  }
  if (ALG_IS_MAC(policy) || ALG_IS_AEAD(policy)) {
    // MACs and AEADs keep their length in the same bits.
    if (ALG_FULL_LENGTH_MAC(policy) !== ALG_FULL_LENGTH_MAC(other)) return false;
    const excess = tagLength(type, other) - tagLength(type, policy);
    return ALG_IS_WILDCARD(policy) ? excess >= 0 : excess === 0 && !ALG_IS_WILDCARD(other);
  }
  return (
    ALG_IS_RAW_KEY_AGREEMENT(policy) &&
    ALG_IS_KEY_AGREEMENT(other) &&
    ALG_KEY_AGREEMENT_GET_BASE(other) === policy
  );
}

/** Does a key's policy allow this algorithm? */
export const allowsAlgorithm = (key: KeyAttributes, algorithm: number): boolean =>
  covers(key.type, key.algorithm, algorithm) ||
  covers(key.type, key.enrollmentAlgorithm, algorithm);

/** Throws unless the key has one of these usage flags, if any are given, and allows the algorithm. */
export function checkPolicy(key: KeyAttributes, usage: number, algorithm?: number): void {
  if (usage && !(key.usage & usage)) {
    notPermitted(`The key ${hex(key.id)} lacks the usage flag ${hex(usage)}.`);
  }
  if (algorithm === undefined) return;
  if (ALG_IS_WILDCARD(algorithm))
    invalid(`The wildcard ${hex(algorithm)} serves only in a policy.`);
  if (!allowsAlgorithm(key, algorithm)) {
    notPermitted(`The key ${hex(key.id)} is for ${hex(key.algorithm)}, not for ${hex(algorithm)}.`);
  }
}

/** What both policies allow, for a copy of a key. */
export function intersect(type: number, a: number, b: number): number {
  if (!a || !b) return 0;
  if (covers(type, b, a)) return a;
  if (covers(type, a, b)) return b;
  return invalid(`The policies ${hex(a)} and ${hex(b)} have no algorithm in common.`);
}
