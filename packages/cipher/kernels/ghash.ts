// GHASH from integer multiplications. Keeping every fourth bit of each 32-bit factor leaves room for
// the carries, of which there are at most eight, so they can be masked away.
import {
  type Callable,
  type Expr,
  type Func,
  i64,
  i64x2,
  type KernelModule,
  op,
  v128,
} from "@tinsel/wasm-gen";
import { reverse, times } from "./simd.ts";

/** The room that the prepared hash key takes: nine factors in four parts each. */
export const FACTORS_SIZE: number = 9 * 4 * 8;

const sum = (...terms: Expr[]): Expr => terms.reduce((a, b) => i64.xor(a, b));
const spaced = (value: Expr, every: bigint, phase: number): Expr =>
  i64.and(value, every << BigInt(phase));
const parts = (factor: Expr): Expr[] => times(4, (phase) => spaced(factor, 0x11111111n, phase));

/** The nine 32-bit factors that two levels of Karatsuba make of a 128-bit value. */
function factors(f: Func, low: Expr, high: Expr): Expr[] {
  return [low, high, f.local("i64", sum(low, high))].flatMap((half) => {
    const top = f.local("i64", i64.shr_u(half, 32));
    return [half, top, f.local("i64", sum(half, top))];
  });
}

/** The low and high halves of a big-endian block. */
function halves(f: Func, block: Expr): Expr[] {
  const swapped = f.local("v128", reverse(f.local("v128", block)));
  return times(2, (lane) => op(`i64x2.extract_lane ${lane}`, swapped));
}

/** The functions of GHASH. */
export interface Ghash {
  /** `(hashKey)`. */
  readonly prepare: Callable;
  /** `(address, end)`: folds the blocks that begin in this range into the sum. */
  readonly absorb: Callable;
}

/** Adds GHASH to a kernel that has room for the key at `factorsAt` and its sum at `sumAt`. */
export function ghash(module: KernelModule, factorsAt: number, sumAt: number): Ghash {
  const prepare = module.func("prepareGhash", { params: { key: "v128" } }, (f, key) => {
    const [low, high] = halves(f, key).map((half) => f.local("i64", half));
    const all = factors(f, low, high).flatMap(parts);
    f.emit(...all.map((part, i) => i64.store(factorsAt + 8 * i, part)));
  });

  /** The carry-less product of a factor and the key's factor number `n`. */
  const product = (f: Func, factor: Expr, n: number): Expr => {
    const own = parts(factor).map((part) => f.local("i64", part));
    const key = (phase: number): Expr => i64.load(factorsAt + 32 * n + 8 * (phase & 3));
    const phases = times(4, (phase) =>
      spaced(
        sum(...own.map((part, i) => i64.mul(part, key(phase - i)))),
        0x1111111111111111n,
        phase,
      ),
    );
    return f.local("i64", sum(...phases));
  };

  const signature = { params: { start: "i32", end: "i32" } } as const;
  const absorb = module.func("absorbGhash", signature, (f, start, end) => {
    const [low, high] = halves(f, v128.load(sumAt)).map((half) => f.local("i64", half));
    f.for(start, end, 16, (at) => {
      const block = halves(f, v128.load(at));
      f.set(low, sum(low, block[0]));
      f.set(high, sum(high, block[1]));
      const split = factors(f, low, high);
      const [a, b, both] = times(3, (n) => {
        const [bottom, top, cross] = times(3, (i) => product(f, split[3 * n + i], 3 * n + i));
        const middle = f.local("i64", sum(cross, bottom, top));
        const wide = [sum(bottom, i64.shl(middle, 32)), sum(top, i64.shr_u(middle, 32))];
        return wide.map((word) => f.local("i64", word));
      });
      const whole = [a[0], sum(a[1], both[0], a[0], b[0]), sum(b[0], both[1], a[1], b[1]), b[1]];
      const held = whole.map((word) => f.local("i64", word));
      // GCM's bits run backwards, so the product lies one place too low, with its highest terms first.
      const x = held.map((word, i) =>
        f.local("i64", i ? sum(i64.shl(word, 1), i64.shr_u(held[i - 1], 63)) : i64.shl(word, 1)),
      );
      for (const i of [0, 1]) {
        // x^128 is x^7 + x^2 + x + 1.
        f.set(x[i + 2], sum(x[i + 2], x[i], ...[1, 2, 7].map((n) => i64.shr_u(x[i], n))));
        f.set(x[i + 1], sum(x[i + 1], ...[1, 2, 7].map((n) => i64.shl(x[i], 64 - n))));
      }
      f.set(low, x[2]);
      f.set(high, x[3]);
    });
    const joined = f.local("v128", op("i64x2.replace_lane 1", i64x2.splat(low), high));
    f.emit(v128.store(sumAt, reverse(joined)));
  });

  return { prepare, absorb };
}
