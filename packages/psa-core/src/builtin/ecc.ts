import { MBEDTLS_PSA_BUILTIN_ALG_DETERMINISTIC_ECDSA } from "@tinsel/config";
import { type Task, wipe } from "@tinsel/core";
import * as ecdh from "@tinsel/ecdh";
import { signingKey, verifyingKey } from "@tinsel/ecdsa";
import { type Curve, checkPublicKey, generateSecret, publicKeyOf, readSecret } from "@tinsel/ecp";
import type { CreatedKey } from "../drivers/types.ts";
import {
  ALG_ECDH,
  ALG_ECDSA_ANY,
  ALG_ECDSA_IS_DETERMINISTIC,
  ALG_SIGN_GET_HASH,
  EXPORT_KEY_OUTPUT_SIZE,
  EXPORT_PUBLIC_KEY_OUTPUT_SIZE,
  KEY_TYPE_IS_PUBLIC_KEY,
} from "../encodings/index.ts";
import { hex, invalid, unfit, unless } from "../errors.ts";
import type { KeyAttributes } from "../keys/attributes.ts";
import type { Key } from "../keys/key.ts";
import { random } from "../state.ts";
import { curveOf, curvesOfType, unsupportedKey } from "./groups.ts";
import { hashIn } from "./hashes.ts";
import type { Draw } from "./keys.ts";

/** The curve on which a key of this type has this length. */
function curveBySize(attributes: KeyAttributes, length: number): Curve {
  const { type, bits } = attributes;
  const fits = (curve: Curve): boolean => EXPORT_KEY_OUTPUT_SIZE(type, curve.bits) === length;
  const curve = curvesOfType(type).find(fits);
  if (curve) return curve;
  if (!bits || EXPORT_KEY_OUTPUT_SIZE(type, bits) === length) return unsupportedKey(attributes);
  return invalid(
    `A key of ${bits} bits has ${EXPORT_KEY_OUTPUT_SIZE(type, bits)} bytes, not ${length}.`,
  );
}

export function importEccPair(attributes: KeyAttributes, data: Uint8Array): CreatedKey {
  const curve = curveBySize(attributes, data.length);
  return { bits: curve.bits, material: readSecret(curve, data) };
}

export function importEccPublic(attributes: KeyAttributes, data: Uint8Array): CreatedKey {
  const curve = curveBySize(attributes, data.length);
  return { bits: curve.bits, material: checkPublicKey(curve, data) };
}

export const generateEcc = (attributes: KeyAttributes): Uint8Array =>
  generateSecret(curveOf(attributes), { random });

/** Adds 1 to a big-endian number. */
function increment(bytes: Uint8Array): void {
  for (let i = bytes.length, carry = 1; i-- > 0; carry >>= 8) {
    carry += bytes[i];
    bytes[i] = carry;
  }
}

/** Testing candidates (SP 800-56A, 5.6.1.2.2), or on a Montgomery curve clamping (RFC 7748). */
export function* deriveEcc({ type, bits }: KeyAttributes, draw: Draw): Task<Uint8Array> {
  const curve =
    curvesOfType(type).find((known) => known.bits === bits) ??
    invalid(`There is no ${bits}-bit curve for the type ${hex(type)} in this build.`);
  for (;;) {
    const candidate = yield* draw(curve.secretSize);
    if (curve.type === "weierstrass") {
      candidate[0] &= 0xff >> (-bits & 7);
      increment(candidate);
    }
    const secret = unless("MBEDTLS_ERR_ECP_INVALID_KEY", () => readSecret(curve, candidate));
    wipe(candidate);
    if (secret) return secret;
  }
}

/** The point of a key pair or a public key. */
export function eccPublicKey(key: Key): Uint8Array {
  if (KEY_TYPE_IS_PUBLIC_KEY(key.attributes.type)) return key.material;
  return key.prepared(0, () => publicKeyOf(curveOf(key.attributes), key.material));
}

export function agreeEcdh(key: Key, peerKey: Uint8Array): Uint8Array {
  const { type, bits } = key.attributes;
  const size = EXPORT_PUBLIC_KEY_OUTPUT_SIZE(type, bits);
  if (peerKey.length !== size) invalid(`The peer's key must have ${size} bytes, uncompressed.`);
  const pair = key.prepared(ALG_ECDH, () =>
    ecdh.keyPairFrom(curveOf(key.attributes), key.material),
  );
  return pair.agree(peerKey);
}

function weierstrassCurve({ attributes }: Key, algorithm: number): Curve {
  const curve = curveOf(attributes);
  return curve.type === "weierstrass" ? curve : unfit(attributes.type, algorithm);
}

/** An ECDSA signature, as a task that pauses after each `maxOps` if that is not 0. */
export function signEcdsa(
  key: Key,
  algorithm: number,
  digest: Uint8Array,
  maxOps = 0,
): Task<Uint8Array> {
  const deterministic = ALG_ECDSA_IS_DETERMINISTIC(algorithm);
  if (deterministic && !ALG_SIGN_GET_HASH(algorithm)) invalid("Deterministic ECDSA needs a hash.");
  const signer = key.prepared(ALG_ECDSA_ANY, () =>
    signingKey(weierstrassCurve(key, algorithm), key.material),
  );
  const hash =
    MBEDTLS_PSA_BUILTIN_ALG_DETERMINISTIC_ECDSA && deterministic ? hashIn(algorithm) : undefined;
  return signer.signTask(digest, { hash, random, format: "raw", maxOps });
}

/** The verdict on an ECDSA signature, as a task that pauses after each `maxOps` if that is not 0. */
export function verifyEcdsa(
  key: Key,
  algorithm: number,
  digest: Uint8Array,
  signature: Uint8Array,
  maxOps = 0,
): Task<boolean> {
  // No algorithm has the number 1.
  const verifier = key.prepared(1, () =>
    verifyingKey(weierstrassCurve(key, algorithm), eccPublicKey(key)),
  );
  return verifier.verifyTask(digest, signature, { format: "raw", maxOps });
}
