// Points that are read or checked are public, so `bigint` serves.
import { bigintToBytes, bytesToBigint } from "@tinsel/bignum";
import { checkBytes, concat, copyBytes } from "@tinsel/core";
import { type Curve, internalsOf } from "./curve.ts";
import { badInput, invalidKey, unavailable } from "./errors.ts";

/** The two encodings of SEC 1, 2.3.3. A Montgomery curve has one, whichever is asked for. */
export type PointFormat = "uncompressed" | "compressed";

/** Is this the point at infinity, which SEC 1 encodes as one zero byte? */
export function isInfinity(point: Uint8Array): boolean {
  return point.length === 1 && point[0] === 0;
}

/** `base ** exponent % p`, for public numbers. */
export function power(base: bigint, exponent: bigint, p: bigint): bigint {
  let result = 1n;
  for (const bit of exponent.toString(2))
    result = (result * result * (bit === "1" ? base : 1n)) % p;
  return result;
}

function squareOfY({ parameters: { p, a, b } }: Curve, x: bigint): bigint {
  return ((x * x + a) * x + b) % p;
}

function offCurve(curve: Curve): never {
  return invalidKey(`The point is not on the curve ${curve.name}.`);
}

function decompress(curve: Curve, point: Uint8Array): Uint8Array {
  const { p } = curve.parameters;
  if (p % 4n !== 3n) unavailable(`Compressed points cannot be read on ${curve.name}.`);
  const x = point.subarray(1);
  const square = squareOfY(curve, bytesToBigint(x));
  const y = power(square, (p + 1n) / 4n, p);
  if ((y * y) % p !== square) offCurve(curve);
  return concat([4], x, bigintToBytes(Number(y & 1n) === (point[0] & 1) ? y : p - y, curve.size));
}

/**
 * Gives a point in its uncompressed form, in a new array. On Curve25519 the unused top bit is cleared.
 * This checks the encoding only, and lets infinity pass: for a key, use {@link checkPublicKey}.
 */
export function readPoint(curve: Curve, encoded: Uint8Array): Uint8Array {
  internalsOf(curve);
  const point = copyBytes(checkBytes(encoded, "A point"));
  const { size } = curve;
  if (curve.type === "montgomery") {
    if (point.length === size) {
      point[size - 1] &= 255 >> (-curve.bits & 7);
      return point;
    }
    return badInput(`A point on ${curve.name} has ${size} bytes, not ${point.length}.`);
  }
  if (isInfinity(point) || (point[0] === 4 && point.length === 1 + 2 * size)) return point;
  if (point[0] >> 1 === 1 && point.length === 1 + size) return decompress(curve, point);
  return badInput(
    `A point on ${curve.name} is 04 and ${2 * size} bytes, or 02 or 03 and ${size} bytes.`,
  );
}

/** Gives a point, which may come in either format, in this one. */
export function writePoint(
  curve: Curve,
  point: Uint8Array,
  format: PointFormat = "uncompressed",
): Uint8Array {
  if (format !== "uncompressed" && format !== "compressed") {
    badInput('The format of a point is "uncompressed" or "compressed".');
  }
  const full = readPoint(curve, point);
  if (format === "uncompressed" || curve.type === "montgomery" || isInfinity(full)) return full;
  return concat([2 + (full[2 * curve.size] & 1)], full.subarray(1, 1 + curve.size));
}

/** Refuses a point of low order, on the curve or its twist. */
export function lowOrder(curve: Curve): never {
  return invalidKey(`The ${curve.name} point has a low order, so it is no public key.`);
}

/** Do three doublings, which clear either cofactor, lead to infinity? */
function hasLowOrder({ parameters: { p, a } }: Curve, u: bigint): boolean {
  let [x, z] = [u, 1n];
  for (let i = 0; i < 3; i++) {
    [x, z] = [(x * x - z * z) ** 2n % p, (4n * x * z * (x * x + a * x * z + z * z)) % p];
  }
  return z === 0n;
}

/**
 * {@link readPoint} for a public key. It also refuses infinity, coordinates that are not reduced,
 * points off the curve, and on a Montgomery curve just the points of low order.
 */
export function checkPublicKey(curve: Curve, publicKey: Uint8Array): Uint8Array {
  const point = readPoint(curve, publicKey);
  if (curve.type === "montgomery") {
    return hasLowOrder(curve, bytesToBigint(copyBytes(point).reverse())) ? lowOrder(curve) : point;
  }
  if (isInfinity(point)) invalidKey("The point at infinity is no public key.");
  const { p } = curve.parameters;
  const x = bytesToBigint(point.subarray(1, 1 + curve.size));
  const y = bytesToBigint(point.subarray(1 + curve.size));
  return x < p && y < p && (y * y) % p === squareOfY(curve, x) ? point : offCurve(curve);
}

/**
 * {@link checkPublicKey} for a point about to be multiplied. On a Montgomery curve the product shows
 * a low order at no cost, so that check is left to the caller.
 */
export function checkMultiplicand(curve: Curve, point: Uint8Array): Uint8Array {
  return (curve?.type === "montgomery" ? readPoint : checkPublicKey)(curve, point);
}
