// Edwards25519 in extended coordinates (RFC 8032, 5.1.4), whose addition takes any two points. An
// addend is (Y + X, Y - X, 2*d*T, 2*Z).
import { type Callable, type Func, i32 } from "@tinsel/wasm-gen";
import { CURVE25519, EDWARDS25519 } from "../src/parameters.ts";
import { SLOT_X, SLOT_Y } from "../src/wasm/slots.ts";
import type { Element, Field, Formula, Register } from "./field/field.ts";
import { exportMultiplication, type Group } from "./windows.ts";

const { d, gx, gy, rootOfMinusOne } = EDWARDS25519;

/** The four products with which both formulas end. */
function finish(formula: Formula, sum: Register, [e, f, g, h]: readonly Element[]): void {
  const factors = [
    [e, f],
    [g, h],
    [f, g],
    [e, h],
  ];
  for (const [i, [left, right]] of factors.entries()) formula.mul(left, right, sum.parts[i]);
}

function extendedGroup(field: Field): Group {
  const { workspace } = field;
  const [sum, addend, prepared] = [4, 4, 4].map((count) => field.register(count));
  const [[x, y, z, t], [plus, minus, t2, z2]] = [sum.parts, addend.parts];
  const addition = (normal: boolean): Callable =>
    field.routine(normal ? "addNormal" : "add", [], (f) => {
      const g = field.in(f);
      const [A, B] = [g.mul(g.sum([1, y], [-1, x]), minus), g.mul(g.sum([1, y], [1, x]), plus)];
      const C = g.mul(t, t2);
      const D = normal ? ([2, z] as const) : ([1, g.mul(z, z2)] as const);
      const H = g.sum([1, B], [1, A], [-1, field.modulus]);
      finish(g, sum, [g.sum([1, B], [-1, A]), g.sum(D, [-1, C]), g.reduce([D, [1, C]]), H]);
    });
  return {
    scalarBits: 255,
    sum,
    addend,
    generator: field.constants(gx, gy, 1n, gx * gy),
    zero: field.constants(0n, 1n, 1n, 0n),
    zeroAddend: field.constants(1n, 1n, 0n, 2n),
    double: field.routine("double", [], (f) => {
      const g = field.in(f);
      const [A, B, zz, xy] = [g.square(x), g.square(y), g.square(z), g.mul(x, y)];
      const G = g.sum([1, A], [-1, B]);
      const H = g.sum([1, A], [1, B], [-1, field.modulus]);
      finish(g, sum, [
        g.sum([-2, xy]),
        g.reduce([
          [2, zz],
          [1, G],
        ]),
        G,
        H,
      ]);
    }),
    add: addition(false),
    addNormal: addition(true),
    addAny: addition(false),
    toAddend: field.routine("toAddend", ["to"], (f, _, to) => {
      const g = field.in(f);
      g.reduce(
        [
          [1, y],
          [1, x],
        ],
        prepared.parts[0],
      );
      g.reduce(
        [
          [1, y],
          [-1, x],
        ],
        prepared.parts[1],
      );
      g.mul(t, field.constant(2n * d), prepared.parts[2]);
      g.reduce(
        [
          [1, z],
          [1, z],
        ],
        prepared.parts[3],
      );
      f.emit(workspace.copy(prepared.size, to, prepared.at));
    }),
    negateAddendIf: field.routine("negateAddendIf", ["mask"], (f, _, mask) => {
      field.in(f).swapIf(mask, plus, minus);
      field.in(f).negateIf(mask, t2);
    }),
    normalise: field.routine("normalise", [], (f) => {
      const g = field.in(f);
      const inverse = g.invert(z);
      for (const part of sum.parts) g.mul(part, inverse, part);
    }),
  };
}

/** `base ^ (2^252 - 3)`, which is (p - 5) / 8. */
function rootPower(f: Func, g: Formula, base: Element): Element {
  const shiftIn = (value: Element, bits: number, factor: Element): Element => {
    const shifted = g.square(value);
    f.for(1, bits, 1, () => g.square(shifted, shifted));
    return g.mul(shifted, factor, shifted);
  };
  /** The power whose exponent is `count` ones. */
  const ones = (count: number): Element => {
    if (count === 1) return base;
    if (count % 2) return shiftIn(ones(count - 1), 1, base);
    const half = ones(count / 2);
    return shiftIn(half, count / 2, half);
  };
  return shiftIn(ones(250), 2, base);
}

/** Exports multiplication on Edwards25519, with ways in and out for Ed25519 and for X25519. */
export function exportEdwards(field: Field): void {
  if (field.shape.p !== CURVE25519.p)
    throw new Error("Edwards25519 needs the field of Curve25519.");
  const { module } = field.workspace;
  const group = extendedGroup(field);
  const [x, y, z, t] = group.sum.parts;
  const one = field.constant(1n);
  exportMultiplication(field.workspace, group);

  // Sets the sum to the public point whose y is in the slot Y (RFC 8032, 5.1.3), if there is one.
  module.func("decompress", { params: { odd: "i32" }, result: "i32", exported: true }, (f, odd) => {
    const g = field.in(f);
    const yy = g.square(g.decode(SLOT_Y, y));
    const u = g.sum([1, yy], [-1, one]);
    const v = g.sum([1, g.mul(yy, field.constant(d))], [1, one]);
    g.mul(u, rootPower(f, g, g.mul(u, v)), x);
    const isRoot = (): string =>
      g.isZero(
        g.reduce([
          [1, g.mul(v, g.square(x))],
          [-1, u],
        ]),
      );
    f.if(i32.eqz(isRoot()), () => g.mul(x, field.constant(rootOfMinusOne), x));
    g.encode(SLOT_X, x);
    g.negateIf(i32.sub(0, i32.and(i32.xor(i32.load8_u(SLOT_X), odd), 1)), x);
    g.mul(x, y, t);
    g.reduce([[1, one]], z);
    f.emit(isRoot());
  });

  module.func("store", { exported: true }, (f) => {
    f.emit(group.normalise());
    field.in(f).encode(SLOT_X, x);
    field.in(f).encode(SLOT_Y, y);
  });

  // The map of RFC 7748, 4.1: u = (1 + y) / (1 - y).
  module.func("storeMontgomery", { exported: true }, (f) => {
    const g = field.in(f);
    g.encode(SLOT_X, g.mul(g.sum([1, z], [1, y]), g.invert(g.sum([1, z], [-1, y]))));
  });
}
