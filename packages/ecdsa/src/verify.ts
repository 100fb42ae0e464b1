import { MBEDTLS_ECDSA_VERIFY_ALT } from "@tinsel/config";
import { copyBytes, runAsync, runSync, type Task } from "@tinsel/core";
import { type Curve, checkPublicKey, type RestartOptions } from "@tinsel/ecp";
import { pausing } from "@tinsel/ecp/internal";
import { pickScheme, truncate } from "./scheme.ts";
import { type FormatOptions, isDer, readSignature } from "./signature.ts";

/** A public key, checked once and kept. */
export interface VerifyingKey {
  readonly curve: Curve;
  /** The engine that it runs on, such as `"wasm"`. */
  readonly engine: string;
  /** An uncompressed point. */
  readonly publicKey: Uint8Array;
  /** Is this the key's signature of the digest? A malformed signature is not. */
  verify(digest: Uint8Array, signature: Uint8Array, options?: FormatOptions): boolean;
  /** {@link verify} as a task that pauses under a budget. */
  verifyTask(
    digest: Uint8Array,
    signature: Uint8Array,
    options?: FormatOptions & RestartOptions,
  ): Task<boolean>;
}

/** Keeps a public key, in either format, for many signatures. One that is not valid throws. */
export function verifyingKey(curve: Curve, publicKey: Uint8Array): VerifyingKey {
  const scheme = pickScheme(curve, MBEDTLS_ECDSA_VERIFY_ALT);
  const point = checkPublicKey(curve, publicKey);
  const verifyTask: VerifyingKey["verifyTask"] = function* (digest, signature, options) {
    const z = truncate(curve, digest);
    const raw = readSignature(curve, signature, isDer(options));
    return !!raw && (yield* scheme.verify(point, z, raw, options));
  };
  return {
    curve,
    engine: scheme.engine,
    get publicKey() {
      return copyBytes(point);
    },
    verify: (digest, signature, options) => runSync(verifyTask(digest, signature, options)),
    verifyTask,
  };
}

/**
 * Is this the key's signature of the digest? A malformed signature is not, and neither is one in
 * BER. A public key that is not valid throws.
 */
export function verify(
  curve: Curve,
  publicKey: Uint8Array,
  digest: Uint8Array,
  signature: Uint8Array,
  options?: FormatOptions,
): boolean {
  return verifyingKey(curve, publicKey).verify(digest, signature, options);
}

/** {@link verify} as a task that pauses under a budget. */
export function* verifyTask(
  curve: Curve,
  publicKey: Uint8Array,
  digest: Uint8Array,
  signature: Uint8Array,
  options?: FormatOptions & RestartOptions,
): Task<boolean> {
  return yield* verifyingKey(curve, publicKey).verifyTask(digest, signature, options);
}

/** {@link verify}, giving the event loop a turn after each `maxOps` (by default 1,000). */
export function verifyAsync(
  curve: Curve,
  publicKey: Uint8Array,
  digest: Uint8Array,
  signature: Uint8Array,
  options?: FormatOptions & RestartOptions,
): Promise<boolean> {
  return runAsync(verifyTask(curve, publicKey, digest, signature, pausing(options)));
}
