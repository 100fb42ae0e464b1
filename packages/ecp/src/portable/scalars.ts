import { createModulus, type Residue } from "@tinsel/bignum";
import { wipe } from "@tinsel/core";

/**
 * Constant-time arithmetic modulo a curve's order. Operands are big-endian, no longer than the order
 * in bytes, and need not be reduced. Results are reduced, and as long as the order. They go to
 * `out`, which may be an operand, or else to a new array.
 */
export interface Scalars {
  /** `a * b + c`. */
  multiplyAdd(a: Uint8Array, b: Uint8Array, c: Uint8Array, out?: Uint8Array): Uint8Array;
  /** `1 / a`, and 0 for 0. */
  invert(a: Uint8Array, out?: Uint8Array): Uint8Array;
}

/** {@link Scalars} in plain TypeScript. */
export function portableScalars(order: Uint8Array): Scalars {
  const { fromBytes, toBytes, add, mul, invert } = createModulus(order);
  function compute(
    operands: Uint8Array[],
    out: Uint8Array | undefined,
    formula: (...all: Residue[]) => Residue,
  ): Uint8Array {
    const residues = operands.map(fromBytes);
    const result = toBytes(formula(...residues));
    out?.set(result);
    wipe(...residues, out && result);
    return out ?? result;
  }
  return {
    multiplyAdd: (a, b, c, out) => compute([a, b, c], out, (x, y, z) => add(x, mul(x, x, y), z)),
    invert: (a, out) => compute([a], out, (x) => invert(x, x)),
  };
}
