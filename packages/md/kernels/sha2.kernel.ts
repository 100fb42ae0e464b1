// SHA-256 and SHA-512 (FIPS 180-4, sections 6.2.2 and 6.4.2). The rounds are scalar, and the message
// schedule runs beside them in vectors, on execution units that would otherwise be idle.
import {
  type Expr,
  type Func,
  i8x16,
  i32,
  i32x4,
  i64,
  i64x2,
  type KernelModule,
  v128,
} from "@tinsel/wasm-gen";
import { sha256Constants, sha512Constants } from "../src/sha2-constants.ts";
import { blockKernel, swapBytes } from "./frame.ts";

type Shifts = readonly [number, number, number];

interface Variant {
  readonly type: "i32" | "i64";
  /** The bytes in a word. */
  readonly size: number;
  readonly constants: Int32Array | BigUint64Array;
  readonly sum0: Shifts;
  readonly sum1: Shifts;
  readonly sigma0: Shifts;
  readonly sigma1: Shifts;
}

const ZERO = v128.const(new Uint8Array(16));

/** The 16 bytes that start `offset` bytes into `low` followed by `high`. */
const across = (low: Expr, high: Expr, offset: number): Expr =>
  i8x16.shuffle(
    Array.from({ length: 16 }, (_, i) => i + offset),
    low,
    high,
  );

/** Replaces `w[0]`, the oldest vector of the last 16 words, with the next words of the schedule. */
function extend(f: Func, { size, sigma0, sigma1 }: Variant, w: readonly Expr[]): void {
  const { add, shl, shr_u } = size === 4 ? i32x4 : i64x2;
  const sigma = (value: Expr, [first, second, shift]: Shifts): Expr => {
    const x = f.local("v128", value);
    const turn = (bits: number): Expr => v128.xor(shr_u(x, bits), shl(x, 8 * size - bits));
    return v128.xor(v128.xor(turn(first), shr_u(x, shift)), turn(second));
  };
  const half = w.length / 2;
  const newest = w[w.length - 1];
  const older = add(w[0], across(w[half], w[half + 1], size));
  f.set(w[0], add(older, sigma(across(w[0], w[1], size), sigma0)));
  if (size === 8) {
    f.set(w[0], add(w[0], sigma(newest, sigma1)));
    return;
  }
  // Of four new words, the upper two depend on the lower two.
  f.set(w[0], add(w[0], sigma(across(newest, ZERO, 8), sigma1)));
  f.set(w[0], add(w[0], sigma(across(ZERO, w[0], 8), sigma1)));
}

/** One round. The caller renames the variables; `bc` carries b XOR c from round to round. */
function round(f: Func, variant: Variant, variables: readonly Expr[], bc: Expr, word: Expr): void {
  const { add, and, xor, rotr } = variant.type === "i32" ? i32 : i64;
  const [a, b, , d, e, ff, g, h] = variables;
  const sum = (x: Expr, [p, q, r]: Shifts): Expr => xor(xor(rotr(x, p), rotr(x, q)), rotr(x, r));
  f.set(h, add(add(add(h, word), xor(g, and(e, xor(ff, g)))), sum(e, variant.sum1)));
  f.set(d, add(d, h));
  const ab = f.local(variant.type, xor(a, b));
  f.set(h, add(add(h, xor(b, and(ab, bc))), sum(a, variant.sum0)));
  f.set(bc, ab);
}

const rotated = <T>(list: readonly T[], by: number): T[] =>
  list.map((_, i) => list[(i + by + 16) % list.length]);

function sha2(variant: Variant): KernelModule {
  const { type, size, constants } = variant;
  const word = type === "i32" ? i32 : i64;
  const lanes = type === "i32" ? i32x4 : i64x2;
  const blockSize = 16 * size;
  const perVector = 16 / size;
  // In the state, a 64-bit word has its high half first.
  const halves = (value: Expr): Expr => (size === 8 ? i64.rotl(value, 32) : value);

  return blockKernel(blockSize, blockSize, (f, input, { state, work }, module) => {
    const table = module.data(constants);
    const stored = (i: number): Expr => halves(word.load(state + size * i));
    const variables = Array.from({ length: 8 }, (_, i) => f.local(type, stored(i)));
    const bc = f.local(type, word.xor(variables[1], variables[2]));
    const w = Array.from({ length: size }, (_, i) =>
      f.local("v128", swapBytes(v128.load(input, 16 * i), size)),
    );
    const addConstants = (i: number, at: Expr | number): void =>
      f.emit(v128.store(work + 16 * i, lanes.add(w[i], v128.load(at, table + 16 * i))));
    const rounds = (from: number, count: number): void => {
      for (let t = from; t < from + count; t++) {
        round(f, variant, rotated(variables, -t), bc, word.load(work + size * t));
      }
    };

    for (let i = 0; i < size; i++) addConstants(i, 0);
    // The last pass extends the schedule for nothing, which is cheaper than a second copy of it all.
    f.for(blockSize, constants.byteLength + blockSize, blockSize, (at) => {
      for (let i = 0; i < size; i++) {
        rounds(i * perVector, perVector);
        extend(f, variant, rotated(w, i));
        addConstants(i, at);
      }
    });
    f.emit(
      ...variables.map((value, i) =>
        word.store(state + size * i, halves(word.add(stored(i), value))),
      ),
    );
  });
}

const kernels: Record<string, KernelModule> = {
  sha256: sha2({
    type: "i32",
    size: 4,
    constants: sha256Constants(),
    sum0: [2, 13, 22],
    sum1: [6, 11, 25],
    sigma0: [7, 18, 3],
    sigma1: [17, 19, 10],
  }),
  sha512: sha2({
    type: "i64",
    size: 8,
    constants: BigUint64Array.from(sha512Constants()),
    sum0: [28, 34, 39],
    sum1: [14, 18, 41],
    sigma0: [1, 8, 7],
    sigma1: [19, 61, 6],
  }),
};

export default kernels;
