// Sums, reduction to a unique form, and the way in and out through bytes.
import { type Expr, type Func, i32, i64 } from "@tinsel/wasm-gen";
import { limbAt, limbsOf, range, type Scaled, type Shape, storeCarried, total } from "./shape.ts";

/** Addresses of elements, each with its factor. */
type Combination = readonly Scaled[];

const columnOf = (terms: Combination, i: number): Expr =>
  total(terms.map(([factor, address]) => [factor, limbAt(address, i)]));

/** Stores a sum limb by limb, with no carries. */
export function writeSum(f: Func, shape: Shape, out: Expr, terms: Combination): void {
  for (const i of range(shape.count)) f.emit(i64.store32(out, columnOf(terms, i), 4 * i));
}

/** `top * factor >> shift` stands for `top / p` at the top limb's weight, off by `error` of itself. */
export function quotientEstimate({ p, bits, width, count }: Shape): {
  factor: bigint;
  shift: number;
  error: number;
} {
  const below = width * (count - 1);
  const nearPowerOfTwo = 2 ** bits / Number(p) - 1 < 2 ** -30;
  const precision = nearPowerOfTwo ? 0 : 20;
  return {
    factor: (1n << BigInt(bits + precision)) / p,
    shift: bits - below + precision,
    error: nearPowerOfTwo ? 2 ** -30 : 2 ** -precision,
  };
}

/** Stores a sum with carries, less about as many times p as go into it. */
export function writeReducedSum(f: Func, shape: Shape, out: Expr, terms: Combination): void {
  const { count, width, digits } = shape;
  const { factor, shift } = quotientEstimate(shape);
  const columns = range(count).map((i) => f.local("i64", columnOf(terms, i)));
  const top = i64.add(columns[count - 1], i64.shr_s(columns[count - 2], width));
  const quotient = f.local("i64", i64.shr_s(total([[factor, top]]), shift));
  const reduced = columns.map((column, i) =>
    total([
      [1, column],
      [-digits[i], quotient],
    ]),
  );
  storeCarried(f, shape, out, reduced);
}

/** Negates each limb under a true mask, in place. */
export function writeNegateIf(f: Func, shape: Shape, mask: Expr, at: Expr): void {
  for (const i of range(shape.count)) {
    f.emit(i32.store(at, i32.sub(i32.xor(i32.load(at, 4 * i), mask), mask), 4 * i));
  }
}

/** Exchanges two elements under a true mask. */
export function writeSwapIf(f: Func, { count }: Shape, mask: Expr, a: Expr, b: Expr): void {
  const [left, right, difference] = range(3).map(() => f.local("i32"));
  for (const i of range(count)) {
    f.set(left, i32.load(a, 4 * i));
    f.set(right, i32.load(b, 4 * i));
    f.set(difference, i32.and(i32.xor(left, right), mask));
    f.emit(i32.store(a, i32.xor(left, difference), 4 * i));
    f.emit(i32.store(b, i32.xor(right, difference), 4 * i));
  }
}

/** Brings a reduced element, which lies between -p and 2p, to between 0 and p - 1, in place. */
export function writeFreeze(f: Func, shape: Shape, at: Expr): void {
  const negative = f.local("i64");
  for (const less of [1n, 0n]) {
    f.set(negative, i64.shr_s(limbAt(at, shape.count - 1), 63));
    const columns = shape.digits.map((digit, i) =>
      i64.add(i64.sub(limbAt(at, i), less * digit), i64.and(negative, digit)),
    );
    storeCarried(f, shape, at, columns);
  }
}

/** Gives the mask of a reduced element being 0 or p, the only multiples of p in its range. */
export function writeIsZero(f: Func, shape: Shape, at: Expr): void {
  const [zero, modulus] = [0n, shape.p].map((value) => {
    const differences = limbsOf(shape, value).map((limb, i) => i32.xor(i32.load(at, 4 * i), limb));
    return i32.eqz(differences.reduce((all, one) => i32.or(all, one)));
  });
  f.emit(i32.sub(0, i32.or(zero, modulus)));
}

/** Cuts the number in a slot into limbs. */
export function writeUnpack(f: Func, shape: Shape, out: Expr, slot: Expr): void {
  for (const i of range(shape.count)) {
    const bit = i * shape.width;
    const limb = i64.and(i64.shr_u(i64.load(slot, bit >> 3), bit & 7), shape.mask);
    f.emit(i64.store32(out, limb, 4 * i));
  }
}

/** Joins the limbs of a frozen element in a slot. Each word written overlaps the one before. */
export function writePack(f: Func, shape: Shape, slot: Expr, at: Expr): void {
  for (const i of range(shape.count)) {
    const bit = i * shape.width;
    const below = i === 0 ? 0 : i64.shr_u(limbAt(at, i - 1), shape.width - (bit & 7));
    f.emit(i64.store(slot, i64.or(i64.shl(limbAt(at, i), bit & 7), below), bit >> 3));
  }
}
