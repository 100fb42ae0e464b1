// What is known of every element when the kernel is written. A formula that could overflow for any
// input fails to generate, so correctness at the extremes does not rest on tests finding them.
import { quotientEstimate } from "./linear.ts";
import type { Shape } from "./shape.ts";

type Interval = readonly [least: number, most: number];

export interface Bounds {
  /** Of every limb but the top one, in units of 2^width. */
  readonly limbs: Interval;
  /** Of the number, in units of p. */
  readonly value: Interval;
}

/** What products and reduced sums come to, and what registers and tables hold. */
export const REDUCED: Bounds = { limbs: [0, 1], value: [-0.5, 1.5] };

const magnitude = ([least, most]: Interval): number => Math.max(-least, most);

function demand(condition: boolean, what: string): void {
  if (!condition) throw new RangeError(`${what} Reduce an operand first.`);
}

/** The largest magnitude of any limb. The top one is the number less all the others. */
function largestLimb({ p, width, count }: Shape, { limbs, value }: Bounds): number {
  const top = (magnitude(value) * Number(p)) / 2 ** (width * (count - 1)) + magnitude(limbs) + 1;
  return Math.max(top, magnitude(limbs) * 2 ** width);
}

/** The bounds of a sum without carries. */
export function boundsOfSum(terms: readonly (readonly [number, Bounds])[]): Bounds {
  const combine = (key: keyof Bounds): Interval => {
    const end = (pick: (...ends: number[]) => number): number =>
      terms.reduce((sum, [k, bounds]) => sum + pick(...bounds[key].map((x) => k * x)), 0);
    return [end(Math.min), end(Math.max)];
  };
  return { limbs: combine("limbs"), value: combine("value") };
}

/** Throws unless every limb fits 32 bits. */
export function checkStorable(shape: Shape, bounds: Bounds): void {
  demand(largestLimb(shape, bounds) < 2 ** 31, "A limb may not fit 32 bits.");
}

/** Throws unless the product's columns fit 64 bits and it comes out {@link REDUCED}. */
export function checkProduct(shape: Shape, a: Bounds, b: Bounds): void {
  const { p, bits, width, count, digits, gap, radix } = shape;
  const products = count * largestLimb(shape, a) * largestLimb(shape, b);
  const multiples = digits.reduce((sum, digit) => sum + Math.abs(Number(digit)), 0) * 2 ** width;
  const carry = 2 ** (63 - width);
  const folds = 4 * Number(gap) * 2 ** (count * width - bits) * carry;
  demand(products + (gap ? folds : multiples) + carry < 2 ** 63, "A column may overflow.");
  // A fold leaves less than 2^bits, but for the last small carry into the top limb.
  const excess = gap
    ? (carry * 2 ** (width * (count - 2) + 1)) / Number(p)
    : (magnitude(a.value) * magnitude(b.value) * Number(p)) / Number(radix);
  demand(excess <= 0.5, "A product may be out of range.");
}

/** Throws unless the estimate of the sum's quotient by p is good enough to leave it {@link REDUCED}. */
export function checkReducible(shape: Shape, bounds: Bounds): void {
  const { factor, error } = quotientEstimate(shape);
  const unseen = (2 * 2 ** (shape.width * (shape.count - 1))) / Number(shape.p);
  demand(largestLimb(shape, bounds) * Number(factor) < 2 ** 62, "An estimate may overflow.");
  demand(unseen + magnitude(bounds.value) * error < 0.5, "An estimate may be too coarse.");
}
