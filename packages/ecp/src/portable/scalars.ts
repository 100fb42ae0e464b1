import { createModulus, type Residue } from "@tinsel/bignum";
import { wipe } from "@tinsel/core";

/**
 * Constant-time arithmetic modulo a curve's order. Operands are big-endian, no longer than the order
 * in bytes, and need not be reduced. Results are reduced, and as long as the order.
 */
export interface Scalars {
  /** `a * b + c`. */
  multiplyAdd(a: Uint8Array, b: Uint8Array, c: Uint8Array): Uint8Array;
  /** `1 / a`, and 0 for 0. */
  invert(a: Uint8Array): Uint8Array;
}

/** {@link Scalars} in plain TypeScript. */
export function portableScalars(order: Uint8Array): Scalars {
  const { fromBytes, toBytes, add, mul, invert } = createModulus(order);
  function compute(operands: Uint8Array[], formula: (...all: Residue[]) => Residue): Uint8Array {
    const residues = operands.map(fromBytes);
    const result = toBytes(formula(...residues));
    wipe(...residues);
    return result;
  }
  return {
    multiplyAdd: (...operands) => compute(operands, (a, b, c) => add(a, mul(a, a, b), c)),
    invert: (operand) => compute([operand], (a) => invert(a, a)),
  };
}
