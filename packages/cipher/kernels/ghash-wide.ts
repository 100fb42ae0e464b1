// GHASH of long messages, sixteen blocks side by side. Lane j sums the blocks j, j + 16 and so on by
// Horner's rule in H^16, and hashing the sixteen sums as blocks then gives the whole. With one vector
// for each byte position, multiplying by H^16 is a swizzle for each pair of input nibble and output
// byte. A swizzle looks up within a register, so no address depends on a secret.
import {
  type Callable,
  type Expr,
  i8x16,
  i16x8,
  i32,
  i64x2,
  type KernelModule,
  v128,
} from "@tinsel/wasm-gen";
import type { Ghash } from "./ghash.ts";
import { clear, everyByte, interleave, permute, reverse, times, words, xor } from "./simd.ts";

/** Sixteen vectors. */
const GROUP = 256;
const TABLES_SIZE = 32 * GROUP;

/** Below this length, making the tables costs more than they save. */
const WORTHWHILE = 3072;

/** The room that {@link wideGhash} needs. It clears it after use. */
export const WIDE_SIZE: number = TABLES_SIZE + 2 * GROUP;

/** Gives a function like `narrow.absorb`, which uses the room at `tables` for a long range. */
export function wideGhash(
  module: KernelModule,
  narrow: Ghash,
  sumAt: number,
  tables: number,
): Callable {
  const lanes = tables + TABLES_SIZE;
  const spare = lanes + GROUP;

  /** Transposes 16 by 16 bytes in place: four perfect shuffles, two at a time. */
  const transpose = module.func("transpose", { params: { at: "i32" } }, (f, at) => {
    f.for(0, 2, 1, () => {
      const rows = times(16, (i) => f.local("v128", v128.load(at, 16 * i)));
      for (let i = 0; i < 4; i++) {
        const even = interleave(f, 1, rows[i], rows[i + 8]);
        const odd = interleave(f, 1, rows[i + 4], rows[i + 12]);
        const woven = times(2, (half) => interleave(f, 1, even[half], odd[half])).flat();
        f.emit(...woven.map((row, n) => v128.store(at, row, 16 * (4 * i + n))));
      }
    });
  });

  /** Table 2b is for the high nibble of byte b, and table 2b + 1 for the low one. */
  const makeTables = module.func("makeTables", { params: { factor: "v128" } }, (f, factor) => {
    const term = f.local("v128", reverse(factor));
    f.for(tables, lanes, GROUP, (table) => {
      f.for(0, 4, 1, (bit) => {
        // A nibble's highest bit is its lowest power of x.
        const weight = f.local("i32", i32.shr_u(128, bit));
        f.for(0, GROUP, 16, (entry) => {
          const at = f.local("i32", i32.add(table, entry));
          f.if(i32.and(entry, weight), () =>
            f.emit(v128.store(at, xor(v128.load(at), reverse(term)))),
          );
        });
        const lowBits = i64x2.shr_s(
          i64x2.shl(
            permute(term, (i) => i ^ 8),
            63,
          ),
          63,
        );
        f.set(
          term,
          xor(i64x2.shr_u(term, 1), v128.and(lowBits, words(0, 0x80000000, 0, 0xe1000000))),
        );
      });
      f.emit(transpose(table));
    });
  });

  /** Adds the product of `lanes` and H^16 to eight of the vectors at `spare`. */
  const multiplyHalf = module.func("multiplyHalf", { params: { half: "i32" } }, (f, half) => {
    const sums = times(8, (i) => f.local("v128", v128.load(half, spare + 16 * i)));
    f.for(0, GROUP, 16, (at) => {
      const bytes = f.local("v128", v128.load(at, lanes));
      const table = f.local("i32", i32.add(i32.shl(at, 5), half));
      for (const [n, shifted] of [i16x8.shr_u(bytes, 4), bytes].entries()) {
        const nibbles = f.local("v128", v128.and(shifted, everyByte(15)));
        const look = (i: number): Expr =>
          i8x16.swizzle(v128.load(table, tables + GROUP * n + 16 * i), nibbles);
        for (const [i, sum] of sums.entries()) f.set(sum, xor(sum, look(i)));
      }
    });
    f.emit(...sums.map((sum, i) => v128.store(half, sum, spare + 16 * i)));
  });

  return module.func("absorbAny", { params: { at: "i32", end: "i32" } }, (f, at, end) => {
    const copy = (to: number, from: Expr | number): void =>
      f.for(0, GROUP, 16, (i) => f.emit(v128.store(i, v128.load(i32.add(from, i)), to)));
    f.if(i32.ge_u(i32.sub(end, at), WORTHWHILE), () => {
      const before = f.local("v128", v128.load(sumAt));
      // The hash of sixteen empty blocks, from a sum of 1, is H^16.
      f.emit(v128.store(sumAt, words(0x80, 0, 0, 0)), narrow.absorb(spare, spare + GROUP));
      f.emit(makeTables(v128.load(sumAt)), v128.store(sumAt, everyByte(0)));

      copy(lanes, at);
      f.emit(v128.store(lanes, xor(v128.load(lanes), before)), transpose(lanes));
      f.set(at, i32.add(at, GROUP));
      f.doWhile(
        () => {
          copy(spare, at);
          f.emit(transpose(spare), multiplyHalf(0), multiplyHalf(GROUP / 2));
          copy(lanes, spare);
          f.set(at, i32.add(at, GROUP));
        },
        i32.ge_u(i32.sub(end, at), GROUP),
      );
      f.emit(transpose(lanes), narrow.absorb(lanes, lanes + GROUP), clear(tables, WIDE_SIZE));
    });
    f.emit(narrow.absorb(at, end));
  });
}
