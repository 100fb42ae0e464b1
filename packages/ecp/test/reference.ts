// noble's arithmetic on our parameters, which parameters.test.ts holds against OpenSSL's.
import { weierstrass } from "@noble/curves/abstract/weierstrass.js";
import { bigintToBytes } from "@tinsel/bignum";
import { curves } from "@tinsel/ecp";

export const weierstrassCurves = curves().filter((curve) => curve.type === "weierstrass");

const made = new Map();

export function noblePoints(curve) {
  const { p, n, a, b, gx, gy } = curve.parameters;
  if (!made.has(curve)) {
    made.set(curve, weierstrass({ p, n, h: 1n, a, b, Gx: gx, Gy: gy }));
    // Its usual table takes longer to build than all the tests take to run.
    made.get(curve).BASE.precompute(1);
  }
  return made.get(curve);
}

export const encode = (point) => (point.is0() ? new Uint8Array(1) : point.toBytes(false));

export const scalar = (curve, value) => bigintToBytes(value, curve.secretSize);

/** Numbers below `limit` with long runs of ones and zeros, which make carries cross every limb. */
export function boundaryNumbers(limit) {
  const bits = limit.toString(2).length;
  const numbers = [0n, 1n, 2n, limit - 1n, limit - 2n, limit >> 1n, (limit >> 1n) + 1n];
  for (const width of [24, 26, 27, 28, 29, 32]) {
    for (let bit = width; bit < bits; bit += width) {
      const power = 1n << BigInt(bit);
      numbers.push(power - 1n, power, limit - power);
    }
  }
  return numbers.filter((number) => number < limit);
}

/** The first point whose x is this or follows it. */
export function pointFrom(curve, x) {
  const { p } = curve.parameters;
  for (let next = x; ; next = (next + 1n) % p) {
    try {
      return noblePoints(curve).fromBytes(Uint8Array.of(2, ...bigintToBytes(next, curve.size)));
    } catch {
      // Half of all x have no point.
    }
  }
}
