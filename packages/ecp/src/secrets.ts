import { maskAllZero, maskBelow, randomBelow } from "@tinsel/bignum";
import {
  checkBytes,
  copyBytes,
  defaultRandom,
  equalBytes,
  fail,
  type Random,
  wipe,
} from "@tinsel/core";
import { type Curve, internalsOf } from "./curve.ts";
import { invalidKey } from "./errors.ts";

/** Where randomness comes from. */
export interface RandomOptions {
  /** The default is the platform's. */
  readonly random?: Random;
}

/** Sets and clears the bits that RFC 7748, section 5, fixes in a private key. */
function clamp({ bits, size }: Curve, secret: Uint8Array): Uint8Array {
  const top = 1 << ((bits - 1) & 7);
  secret[0] &= bits === 255 ? 248 : 252;
  secret[size - 1] = (secret[size - 1] & (top - 1)) | top;
  return secret;
}

/** A big-endian number from 0 to n - 1, of any length, in `secretSize` bytes; else `undefined`. */
export function readScalar(curve: Curve, scalar: Uint8Array): Uint8Array | undefined {
  const { order } = internalsOf(curve);
  if (!maskBelow(checkBytes(scalar, "A scalar"), order)) return undefined;
  const padded = new Uint8Array(order.length);
  for (let i = Math.min(order.length, scalar.length); i > 0; i--) {
    padded[order.length - i] = scalar[scalar.length - i];
  }
  return padded;
}

/**
 * Gives a private key in its standard form, in a new array. On a Weierstrass curve it is a big-endian
 * number from 1 to n - 1, which may come with leading zeros added or dropped. On a Montgomery curve
 * it is any `secretSize` bytes, which are clamped.
 */
export function readSecret(curve: Curve, secret: Uint8Array): Uint8Array {
  internalsOf(curve);
  const { length } = checkBytes(secret, "A private key");
  if (curve.type === "montgomery") {
    return length === curve.size
      ? clamp(curve, copyBytes(secret))
      : invalidKey(`A private key on ${curve.name} has ${curve.size} bytes, not ${length}.`);
  }
  const scalar = readScalar(curve, secret);
  return scalar && !maskAllZero(scalar)
    ? scalar
    : invalidKey(`A private key on ${curve.name} must be from 1 to the curve's order less 1.`);
}

/** Throws where {@link readSecret} would, and also for a Montgomery key that is not clamped. */
export function checkSecret(curve: Curve, secret: Uint8Array): void {
  const standard = readSecret(curve, secret);
  const unchanged = curve.type !== "montgomery" || equalBytes(standard, secret);
  wipe(standard);
  if (!unchanged) invalidKey(`The ${curve.name} private key is not clamped.`);
}

/** `length` bytes from one call of `random`, which must give as many. */
export function drawBytes(length: number, options?: RandomOptions): Uint8Array {
  const bytes = (options?.random ?? defaultRandom)(length);
  return bytes?.length === length
    ? bytes
    : fail(
        "MBEDTLS_ERR_ECP_RANDOM_FAILED",
        `\`random\` did not give the ${length} bytes asked for.`,
      );
}

/** A new private key, in its standard form. Wipe it after use. */
export function generateSecret(curve: Curve, options?: RandomOptions): Uint8Array {
  const { order } = internalsOf(curve);
  if (curve.type === "montgomery") return clamp(curve, drawBytes(curve.size, options));
  try {
    return randomBelow(order, (length) => drawBytes(length, options));
  } catch (error) {
    if ((error as { code?: string })?.code !== "MBEDTLS_ERR_MPI_NOT_ACCEPTABLE") throw error;
    return fail("MBEDTLS_ERR_ECP_RANDOM_FAILED", "`random` gives no number in range.", error);
  }
}
