// What the adapters of the elliptic-curve suites have in common.
import { bigintToBytes } from "@tinsel/bignum";
import { concat, defaultRandom, type Random } from "@tinsel/core";
import { type Curve, curveById } from "@tinsel/ecp";
import type { Argument, Case } from "../../case.ts";

/** The curve of an `MBEDTLS_ECP_DP_*` argument. */
export function curveOf(c: Case, argument: Argument = 0): Curve {
  const curve = curveById(c.int(argument));
  if (!curve) throw new Error(`There is no curve ${c.raw(argument)}.`);
  return curve;
}

/** Does the argument name no curve, as an empty or unsupported group does in C? */
export const lacksCurve = (c: Case): boolean => !curveById(c.int(0));

/** A quoted hexadecimal number, which may be negative. */
export function numberOf(c: Case, argument: Argument): bigint {
  const text = c.text(argument);
  return (text.startsWith("-") ? -1n : 1n) * BigInt(`0x0${text.replace("-", "")}`);
}

/** A scalar in the curve's byte order. On a Montgomery curve it has at least the usual length. */
export function scalarOf(c: Case, curve: Curve, argument: Argument): Uint8Array {
  const bytes = bigintToBytes(numberOf(c, argument));
  if (curve.type === "weierstrass") return bytes;
  return concat(bytes.reverse(), new Uint8Array(Math.max(0, curve.size - bytes.length)));
}

/** The encoding of the point with these coordinates, which is infinity if z is 0. */
export function pointOf(
  c: Case,
  curve: Curve,
  x: Argument,
  y?: Argument,
  z?: Argument,
): Uint8Array {
  const coordinate = (argument: Argument) => bigintToBytes(numberOf(c, argument), curve.size);
  if (z !== undefined && numberOf(c, z) === 0n) return new Uint8Array(1);
  if (curve.type === "montgomery" || y === undefined) return coordinate(x).reverse();
  return concat([4], coordinate(x), coordinate(y));
}

/** Randomness from which the first scalar drawn is this number. */
export function drawing(curve: Curve, number: bigint): Random {
  const { secretBits, secretSize } = curve;
  const aligned = BigInt.asUintN(8 * secretSize, number << BigInt(-secretBits & 7));
  const draws = [bigintToBytes(aligned, secretSize)];
  return (length) => draws.pop() ?? defaultRandom(length);
}
