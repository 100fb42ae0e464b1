import {
  bigintToBytes,
  createModulus,
  type Modulus,
  maskAllZero,
  type Residue,
} from "@tinsel/bignum";
import { concat, wipe } from "@tinsel/core";
import { BUILT_IN } from "../built-in.ts";
import type { Curve, Family, PausingSum } from "../curve.ts";
import { createMeter } from "../restart.ts";
import { type Group, type Point, windowedSum } from "./window.ts";

/**
 * Points as `(X : Y : Z)`, added by the complete law of Renes, Costello and Batina (2016, section
 * 3.1). It also doubles, and takes infinity, so no point needs a case of its own.
 */
function projectiveGroup(field: Modulus, a: Residue, threeB: Residue): Group {
  const { add, sub, mul, create } = field;
  const scratch = Array.from({ length: 8 }, create);
  const [xx, yy, zz, xy, xz, yz, t, u] = scratch;

  /** `p[i]*q[j] + p[j]*q[i]`, given `p[i]*q[i]` and `p[j]*q[j]`. */
  function cross(out: Residue, p: Point, q: Point, i: number, j: number): void {
    mul(out, add(t, p[i], p[j]), add(u, q[i], q[j]));
    sub(out, out, add(t, scratch[i], scratch[j]));
  }

  return {
    cost: 17,
    scratch,
    identity: () => [create(), field.one.slice(), create()],
    add(p, q) {
      const [x, y, z] = p;
      for (let i = 0; i < 3; i++) mul(scratch[i], p[i], q[i]);
      cross(xy, p, q, 0, 1);
      cross(xz, p, q, 0, 2);
      cross(yz, p, q, 1, 2);
      add(t, mul(t, a, xz), mul(u, threeB, zz));
      const sum = add(u, yy, t);
      const difference = sub(yy, yy, t);
      mul(zz, a, zz);
      const odd = add(xz, mul(xz, threeB, xz), mul(t, a, sub(t, xx, zz)));
      const slope = add(xx, add(t, add(t, xx, xx), xx), zz);
      sub(x, mul(x, xy, difference), mul(t, yz, odd));
      add(y, mul(y, sum, difference), mul(t, slope, odd));
      add(z, mul(z, yz, sum), mul(t, xy, slope));
    },
  };
}

function portable({ parameters, size, bits, generator }: Curve): PausingSum {
  const field = createModulus(bigintToBytes(parameters.p));
  const { fromBytes, toBytes, mul } = field;
  const [a, threeB] = [parameters.a, 3n * parameters.b].map((x) => fromBytes(bigintToBytes(x)));
  const group = projectiveGroup(field, a, threeB);
  const decode = (point: Uint8Array): Point => [
    fromBytes(point.subarray(1, 1 + size)),
    fromBytes(point.subarray(1 + size)),
    field.one.slice(),
  ];
  return function* (terms, maxOps) {
    const mustPause = createMeter(maxOps);
    const [x, y, z] = yield* windowedSum(
      group,
      terms.map(([scalar, point = generator]) => [scalar, decode(point)]),
      mustPause,
    );
    try {
      if (mustPause(1.25 * bits)) yield;
      field.invert(z, z);
      const coordinates = [x, y].map((value) => toBytes(mul(value, value, z)));
      const point = maskAllZero(z) ? undefined : concat([4], ...coordinates);
      wipe(...coordinates);
      return point;
    } finally {
      wipe(x, y, z);
    }
  };
}

/** The curves `y^2 = x^3 + a*x + b` of prime order. */
export const weierstrassFamily: Family = { type: "weierstrass", portable: BUILT_IN && portable };
