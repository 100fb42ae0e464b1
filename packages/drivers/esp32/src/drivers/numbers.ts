// The big-number and ECC accelerators. Their `_ALT` options are ESP-IDF's own, and take no built-in
// code away, so declining is all the fallback that they need.
import { bigintToBytes, createModulus, maskAllZero } from "@tinsel/bignum";
import {
  type CurveDescription,
  type CurveEngine,
  concat,
  type Power,
  runSync,
  wipe,
} from "@tinsel/core";
import { type Curve, curveByName } from "@tinsel/ecp";
import { internalsOf } from "@tinsel/ecp/internal";
import { reversed, reversedPair } from "../bytes.ts";
import type { Chip } from "../chips.ts";
import type { Esp32Hal } from "../hal.ts";
import { call, ENGINE } from "./call.ts";

/** Exponentiation on the accelerator, if the modulus fits. */
export function hardwarePower(hal: Esp32Hal, chip: Chip, modulus: Uint8Array): Power | undefined {
  if (8 * modulus.length > chip.mpi) return undefined;
  const m = reversed(modulus);
  function once(base: Uint8Array, exponent: Uint8Array): Uint8Array {
    const [x, y] = [reversed(base), reversed(exponent)];
    return call(m.length, () => hal.mpiExpMod(x, y, m), x, y).reverse();
  }
  // Blinding makes an exponent longer than its modulus, which may be all that the chip has room for.
  function pow(base: Uint8Array, exponent: Uint8Array): Uint8Array {
    if (8 * exponent.length <= chip.mpi) return once(base, exponent);
    const bigEndian = reversed(m);
    const ring = createModulus(bigEndian);
    const residue = ring.fromBytes(base);
    const power = ring.toBytes(ring.pow(residue, residue, exponent));
    wipe(residue, bigEndian);
    ring[Symbol.dispose]();
    return power;
  }
  return { engine: ENGINE, pow, powPublic: pow, [Symbol.dispose]: () => wipe(m) };
}

/** The sum of two public points with different x, by the chord through them. */
function chord({ size, parameters }: Curve, p: Uint8Array, q: Uint8Array): Uint8Array | undefined {
  const { create, equal, fromBytes, invert, mul, sub, toBytes } = createModulus(
    bigintToBytes(parameters.p),
  );
  const [x1, y1, x2, y2] = [p, q].flatMap((point) =>
    [1, 1 + size].map((at) => fromBytes(point.subarray(at, at + size))),
  );
  if (equal(x1, x2)) return undefined;
  const [slope, x, y] = [create(), create(), create()];
  mul(slope, sub(y, y2, y1), invert(x, sub(x, x2, x1)));
  sub(x, sub(x, mul(x, slope, slope), x1), x2);
  sub(y, mul(y, slope, sub(y, x1, x)), y1);
  return concat([4], toBytes(x), toBytes(y));
}

/** Multiplication on the accelerator, if it has the curve. */
export function hardwareCurve(
  hal: Esp32Hal,
  chip: Chip,
  { name }: CurveDescription,
): CurveEngine | undefined {
  const curve = chip.ecc.some((bits) => name === `secp${bits}r1`) && curveByName(name);
  if (!curve) return undefined;
  const multiply = (scalar: Uint8Array, point = curve.generator): Uint8Array => {
    const k = reversed(scalar);
    const xy = call(2 * curve.size, () => hal.eccMultiply(k, reversedPair(point.subarray(1))), k);
    const bigEndian = reversedPair(xy);
    const product = concat([4], bigEndian);
    wipe(xy, bigEndian);
    return product;
  };
  return {
    engine: ENGINE,
    multiply,
    // The accelerator does not add. Secret scalars and special cases go to the portable code.
    multiplyAdd(m, p, n, q) {
      const usual = !p && !(maskAllZero(m) | maskAllZero(n));
      const sum = usual ? chord(curve, multiply(m), multiply(n, q)) : undefined;
      return (
        sum ??
        runSync(
          internalsOf(curve).pausingSum(
            [
              [m, p],
              [n, q],
            ],
            Infinity,
          ),
        )
      );
    },
  };
}
