import { MBEDTLS_ECDH_C, MBEDTLS_ECDSA_C, MBEDTLS_ECP_RESTARTABLE } from "@tinsel/config";
import { copyBytes, fail, wipe } from "@tinsel/core";
import { keyPairFrom } from "@tinsel/ecdh";
import { type SigningKey, signingKey, type VerifyingKey, verifyingKey } from "@tinsel/ecdsa";
import { type Curve, checkPublicKey, publicKeyOf, readSecret } from "@tinsel/ecp";
import { lacking, mismatch } from "../errors.ts";
import type { LocalPrivateKey, PublicKey, SignatureAlgorithm } from "../types.ts";
import { digestOf, hashOf } from "./hashing.ts";

const fits = (curve: Curve, { scheme }: SignatureAlgorithm): boolean =>
  scheme === "ecdsa" && curve.type !== "montgomery";

/** Checks a point, and puts it behind the common interface. */
export function ecPublicKey(curve: Curve, encoded: Uint8Array): PublicKey {
  const point = checkPublicKey(curve, encoded);
  let kept: VerifyingKey | undefined;
  const verifier = (algorithm: SignatureAlgorithm): VerifyingKey | undefined => {
    if (!MBEDTLS_ECDSA_C || !fits(curve, algorithm)) return undefined;
    kept ??= verifyingKey(curve, point);
    return kept;
  };
  const verifyHash: PublicKey["verifyHash"] = (algorithm, digest, signature) =>
    !!verifier(algorithm)?.verify(digest, signature);
  const key: PublicKey = {
    type: "ec",
    bits: curve.bits,
    curve,
    point,
    verifyHash,
    verify: (algorithm, message, signature) =>
      verifyHash(algorithm, digestOf(algorithm, message), signature),
  };
  if (MBEDTLS_ECP_RESTARTABLE) {
    key.verifyTask = function* (algorithm, message, signature, options) {
      const task = verifier(algorithm)?.verifyTask(
        digestOf(algorithm, message),
        signature,
        options,
      );
      return !!task && (yield* task);
    };
  }
  return key;
}

/** Checks and copies a scalar, and puts it behind the common interface. */
export function ecPrivateKey(curve: Curve, scalar: Uint8Array): LocalPrivateKey {
  let secret: Uint8Array | undefined = readSecret(curve, scalar);
  let kept: SigningKey | undefined;
  const alive = (): Uint8Array => secret ?? fail("TINSEL_ERR_DISPOSED", "This key was disposed.");
  const signer = (algorithm: SignatureAlgorithm): SigningKey => {
    if (!fits(curve, algorithm)) mismatch(curve.name, algorithm.scheme);
    kept ??= MBEDTLS_ECDSA_C ? signingKey(curve, alive()) : lacking("ECDSA", "MBEDTLS_ECDSA_C");
    return kept;
  };
  const signHash: LocalPrivateKey["signHash"] = (algorithm, digest, options) =>
    signer(algorithm).sign(digest, { hash: hashOf(algorithm), random: options?.random });
  const key: LocalPrivateKey = {
    publicKey: ecPublicKey(curve, publicKeyOf(curve, secret)),
    signHash,
    sign: (algorithm, message, options) =>
      signHash(algorithm, digestOf(algorithm, message), options),
    exportSecret: () => copyBytes(alive()),
    [Symbol.dispose]() {
      kept?.[Symbol.dispose]();
      wipe(secret);
      secret = undefined;
    },
  };
  if (MBEDTLS_ECP_RESTARTABLE) {
    key.signTask = (algorithm, message, options) =>
      signer(algorithm).signTask(digestOf(algorithm, message), {
        ...options,
        hash: hashOf(algorithm),
      });
  }
  if (MBEDTLS_ECDH_C) {
    key.agree = (peerPoint) => {
      const pair = keyPairFrom(curve, alive());
      try {
        return pair.agree(peerPoint);
      } finally {
        pair[Symbol.dispose]();
      }
    };
  }
  return key;
}
