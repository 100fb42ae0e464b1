import { equalBytes } from "@tinsel/core";
import type { Curve } from "./curve.ts";
import { badInput } from "./errors.ts";
import { multiply } from "./multiply.ts";
import { readPoint } from "./points.ts";

/** The public key, uncompressed, that belongs to a private key. One out of range throws. */
export function publicKeyOf(curve: Curve, secret: Uint8Array): Uint8Array {
  return multiply(curve, secret);
}

/** Throws unless the public key, in either format, belongs to the private key. */
export function checkKeyPair(curve: Curve, secret: Uint8Array, publicKey: Uint8Array): void {
  if (!equalBytes(readPoint(curve, publicKey), publicKeyOf(curve, secret))) {
    badInput("The public key does not belong to the private key.");
  }
}
