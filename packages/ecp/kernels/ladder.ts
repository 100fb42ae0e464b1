import { i32 } from "@tinsel/wasm-gen";
import type { CurveParameters } from "../src/parameters.ts";
import { SLOT_SCALAR, SLOT_X } from "../src/wasm/slots.ts";
import type { Element, Field } from "./field/field.ts";

/** Exports `ladder`: the function of RFC 7748, section 5, from the slot X to the slot X. */
export function exportLadder(field: Field, { a }: CurveParameters): void {
  const { workspace, shape } = field;
  const state = field.register(4);
  const [x2, z2, x3, z3] = state.parts;
  const u = field.register(1).parts[0];

  const step = field.routine("step", ["swap"], (f, _, swap) => {
    const g = field.in(f);
    const plus = (p: Element, q: Element): Element => g.sum([1, p], [1, q], [-1, field.modulus]);
    const minus = (p: Element, q: Element): Element => g.sum([1, p], [-1, q]);
    g.swapIf(swap, x2, x3);
    g.swapIf(swap, z2, z3);
    // Neighbouring products are independent, so that a processor can overlap them.
    const [A, B, C, D] = [plus(x2, z2), minus(x2, z2), plus(x3, z3), minus(x3, z3)];
    const [DA, CB, AA, BB] = [g.mul(D, A), g.mul(C, B), g.square(A), g.square(B)];
    const [sum, difference, E] = [plus(DA, CB), minus(DA, CB), minus(AA, BB)];
    const squared = g.square(difference);
    const factor = g.reduce([
      [1, AA],
      [Number((a - 2n) / 4n), E],
    ]);
    g.square(sum, x3);
    g.mul(AA, BB, x2);
    g.mul(u, squared, z3);
    g.mul(E, factor, z2);
  });

  workspace.module.func("ladder", { exported: true }, (f) => {
    const g = field.in(f);
    f.emit(workspace.copy(state.size, state.at, field.constants(1n, 0n, 0n, 1n).at));
    g.reduce([[1, g.decode(SLOT_X, u)]], x3);
    const [position, previous] = [f.local("i32", shape.bits), f.local("i32", 0)];
    f.doWhile(() => {
      f.set(position, i32.sub(position, 1));
      const byte = i32.load8_u(i32.shr_u(position, 3), SLOT_SCALAR);
      const bit = f.local("i32", i32.and(i32.shr_u(byte, i32.and(position, 7)), 1));
      f.emit(step(i32.sub(0, i32.xor(bit, previous))));
      f.set(previous, bit);
    }, position);
    // A clamped scalar ends in a zero bit, so no swap is outstanding.
    g.encode(SLOT_X, g.mul(x2, g.invert(z2)));
  });
}
