import type { Hash } from "@tinsel/core";
import { badInput } from "../errors.ts";
import type { SignatureAlgorithm } from "../types.ts";

/** The hash of an algorithm that signs digests. */
export function hashOf(algorithm: SignatureAlgorithm): Hash {
  const hash = (algorithm as { hash?: Hash } | undefined)?.hash;
  return typeof hash === "function"
    ? hash
    : badInput('Expected an algorithm such as { scheme: "ecdsa", hash: sha256 }.');
}

/** What such an algorithm signs. For Ed25519 the message passes, for the key to refuse the scheme. */
export function digestOf(algorithm: SignatureAlgorithm, message: Uint8Array): Uint8Array {
  return algorithm?.scheme === "ed25519" ? message : hashOf(algorithm)(message);
}
