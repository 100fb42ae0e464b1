// Poly1305 (RFC 8439) in five limbs of 26 bits, so that a column of products fits in 64.
import { type Callable, type Expr, type Func, i32, i64, type KernelModule } from "@tinsel/wasm-gen";
import { times } from "./simd.ts";

const MASK = 0x3ffffff;
const CLAMP = 0x0ffffffc0ffffffc0ffffffc0fffffffn;

/** The room that the running sum takes. */
export const SUM_SIZE = 20;

/** Limb `i` of the 16 bytes at `address`, before it is masked. */
const limb = (address: Expr | number, i: number): Expr =>
  i < 4 ? i64.shr_u(i64.load32_u(address, 3 * i), 2 * i) : i64.shr_u(i64.load32_u(address, 12), 8);

const total = (terms: Expr[]): Expr => terms.reduce((a, b) => i64.add(a, b));

/** Moves what limb `i` holds beyond 26 bits into the next. 2^130 is 5. */
function carry(f: Func, limbs: Expr[], i: number): void {
  const excess = i64.shr_u(limbs[i], 26);
  const next = limbs[(i + 1) % 5];
  f.set(next, i64.add(next, i === 4 ? i64.mul(excess, 5) : excess));
  f.set(limbs[i], i64.and(limbs[i], MASK));
}

/** The functions of Poly1305. */
export interface Poly1305 {
  /** `(address, end, top)`: takes the blocks that begin in this range, with `top` as their bit 128. */
  readonly absorb: Callable;
  /** Writes the tag. */
  readonly finish: Callable;
}

/** Adds Poly1305 to a kernel that has the key, the running sum and the tag at these addresses. */
export function poly1305(module: KernelModule, key: number, sumAt: number, tag: number): Poly1305 {
  const loadSum = (f: Func): Expr[] => times(5, (i) => f.local("i64", i64.load32_u(sumAt + 4 * i)));

  const signature = { params: { start: "i32", end: "i32", top: "i32" }, exported: true } as const;
  const absorb = module.func("absorb", signature, (f, start, end, top) => {
    const r = times(5, (i) =>
      f.local("i64", i64.and(limb(key, i), (CLAMP >> BigInt(26 * i)) & BigInt(MASK))),
    );
    const wrapped = r.map((value) => f.local("i64", i64.mul(value, 5)));
    const topBit = f.local("i64", i64.extend_i32_u(i32.shl(top, 24)));
    const sum = loadSum(f);
    f.for(start, end, 16, (at) => {
      const terms = sum.map((value, i) => {
        const block = i < 4 ? i64.and(limb(at, i), MASK) : i64.or(limb(at, i), topBit);
        return f.local("i64", i64.add(value, block));
      });
      for (let i = 0; i < 5; i++) {
        const products = terms.map((term, j) =>
          i64.mul(term, j <= i ? r[i - j] : wrapped[i + 5 - j]),
        );
        f.set(sum[i], total(products));
      }
      // Two chains side by side, which leave every limb below 2^27.
      for (const i of [0, 3, 1, 4, 2, 0, 3]) carry(f, sum, i);
    });
    f.emit(...sum.map((value, i) => i64.store32(sumAt + 4 * i, value)));
  });

  const finish = module.func("finish", { exported: true }, (f) => {
    const sum = loadSum(f);
    for (const i of [0, 1, 2, 3, 4]) carry(f, sum, i);
    // The sum is now below twice the prime, and at least the prime exactly if adding 5 passes 2^130.
    // Taking the prime away is then adding 5, as only the low 128 bits matter.
    const passes = sum.reduce((low, value) => i64.shr_u(i64.add(low, value), 26), i64.const(5));
    const column = f.local("i64", i64.add(i64.mul(passes, 5), sum[0]));
    for (let i = 0; i < 4; i++) {
      const entering = i64.shl(sum[i + 1], 26 - 6 * i);
      f.set(column, total([column, entering, i64.load32_u(key + 16 + 4 * i)]));
      f.emit(i64.store32(tag + 4 * i, column));
      f.set(column, i64.shr_u(column, 32));
    }
  });

  return { absorb, finish };
}
