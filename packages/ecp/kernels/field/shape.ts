import { type Expr, type Func, i64, type Operand } from "@tinsel/wasm-gen";

/** How numbers modulo one prime are held: signed 32-bit limbs of `width` bits, lowest first. */
export interface Shape {
  readonly p: bigint;
  readonly bits: number;
  readonly width: number;
  readonly count: number;
  readonly mask: number;
  /** `2^bits - p`, where that is so small that folding beats Montgomery's reduction. */
  readonly gap: bigint | undefined;
  /** Montgomery's R, or 1 where products are folded. */
  readonly radix: bigint;
  /** `p` in digits of either sign, most of which are 0 or powers of two for a special prime. */
  readonly digits: readonly bigint[];
  /** `-1 / p` modulo one limb. */
  readonly negativeInverse: bigint;
}

/** Spare bits above the prime, so that sums of a few elements need no reduction before a product. */
const HEADROOM = 5;
const MAX_GAP = 32n;

/** `0, 1, … count - 1`. */
export const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/** The fewest limbs for which a column of products of sums fits a signed 64-bit integer. */
export function shapeOf(p: bigint): Shape {
  const bits = p.toString(2).length;
  const needed = Math.max(bits + HEADROOM, 8 * Math.ceil(bits / 8) + 1);
  const count = Math.ceil(needed / (needed <= 9 * 29 ? 29 : 28));
  const width = Math.ceil(needed / count);
  const gap = (1n << BigInt(bits)) - p;
  // For a Mersenne prime, Montgomery's reduction has no products, and measures faster.
  const folds = gap > 1n && gap < MAX_GAP;
  let rest = p;
  const digits = range(count).map((i) => {
    const digit = i < count - 1 ? BigInt.asIntN(width, rest) : rest;
    rest = (rest - digit) >> BigInt(width);
    return digit;
  });
  // Newton's iteration doubles the number of good bits.
  let inverse = 1n;
  for (let good = 1; good < width; good *= 2) inverse *= 2n - inverse * p;
  return {
    p,
    bits,
    width,
    count,
    digits,
    mask: 2 ** width - 1,
    gap: folds ? gap : undefined,
    radix: folds ? 1n : 1n << BigInt(width * count),
    negativeInverse: BigInt.asUintN(width, -inverse),
  };
}

/** A number that fits the limbs, cut into them. */
export function limbsOf({ width, count }: Shape, value: bigint): number[] {
  return range(count).map((i) => Number(BigInt.asUintN(width, value >> BigInt(width * i))));
}

/** A term of a sum: an `i64` and the constant that it is multiplied by. */
export type Scaled = readonly [factor: bigint | number, value: Expr];

/** The sum of the terms, in their order, with shifts where they can stand for products. */
export function total(terms: readonly Scaled[]): Expr {
  let sum: Expr | undefined;
  for (const [factor, value] of terms) {
    if (BigInt(factor) === 0n) continue;
    const size = BigInt(factor < 0 ? -factor : factor);
    const shift = size.toString(2).length - 1;
    const scaled = size === 1n << BigInt(shift) ? i64.shl(value, shift) : i64.mul(value, size);
    const term = shift === 0 ? value : scaled;
    if (factor < 0) sum = i64.sub(sum ?? 0, term);
    else sum = sum ? i64.add(sum, term) : term;
  }
  return sum ?? i64.const(0);
}

/** Limb `i` of the element at an address. */
export const limbAt = (address: Operand, i: number): Expr => i64.load32_s(address, 4 * i);

/** Reads an element into variables. */
export function loadLimbs(f: Func, { count }: Shape, address: Operand): Expr[] {
  return range(count).map((i) => f.local("i64", limbAt(address, i)));
}

/** Stores one column for each limb, carrying upwards. The top limb keeps the sign. */
export function storeCarried(f: Func, shape: Shape, out: Operand, columns: readonly Expr[]): void {
  const column = f.local("i64");
  for (const [i, value] of columns.entries()) {
    f.set(column, i === 0 ? value : i64.add(value, i64.shr_s(column, shape.width)));
    f.emit(i64.store32(out, i < shape.count - 1 ? i64.and(column, shape.mask) : column, 4 * i));
  }
}
