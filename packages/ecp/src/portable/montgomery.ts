import { bigintToBytes, createModulus, maskAllZero, swapLimbsIf } from "@tinsel/bignum";
import { copyBytes, wipe } from "@tinsel/core";
import { BUILT_IN } from "../built-in.ts";
import type { Curve, Family, PausingSum } from "../curve.ts";
import { createMeter } from "../restart.ts";

const STEP_COST = 10;

/** The ladder of RFC 7748, section 5. There is no adding here, so a sum has one term. */
function portable({ parameters, bits, generator }: Curve): PausingSum {
  const field = createModulus(bigintToBytes(parameters.p));
  const { add, sub, mul, create, one } = field;
  const a24 = field.fromBytes(bigintToBytes((parameters.a - 2n) / 4n));
  return function* ([[scalar, point = generator]], maxOps) {
    const mustPause = createMeter(maxOps);
    const u = field.fromBytes(copyBytes(point).reverse());
    const state = [one.slice(), create(), u.slice(), one.slice(), create(), create()];
    const [x2, z2, x3, z3, a, b] = state;
    const swap = (mask: number): void => {
      swapLimbsIf(mask, x2, x3);
      swapLimbsIf(mask, z2, z3);
    };
    try {
      for (let i = bits; i-- > 0; ) {
        if (mustPause(STEP_COST)) yield;
        const mask = (scalar[i >> 3] << (31 - (i & 7))) >> 31;
        swap(mask);
        add(a, x2, z2);
        sub(b, x2, z2);
        const da = mul(x2, sub(x2, x3, z3), a);
        const cb = mul(z2, add(z2, x3, z3), b);
        mul(x3, add(x3, da, cb), x3);
        mul(z3, mul(z3, sub(z3, da, cb), z3), u);
        mul(x2, mul(a, a, a), mul(b, b, b));
        const e = sub(b, a, b);
        mul(z2, add(z2, mul(z2, a24, e), a), e);
        swap(mask);
      }
      if (mustPause(1.25 * bits)) yield;
      mul(x2, x2, field.invert(z2, z2));
      return maskAllZero(x2) ? undefined : field.toBytes(x2).reverse();
    } finally {
      wipe(...state);
    }
  };
}

/** The curves of RFC 7748. */
export const montgomeryFamily: Family = { type: "montgomery", portable: BUILT_IN && portable };
