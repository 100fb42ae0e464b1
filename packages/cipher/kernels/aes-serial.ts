// AES on one block, for the modes in which each block waits for the last. The S-box is computed with
// 16-entry swizzles, which touch no memory, by the method of Hamburg's "Accelerating AES with Vector
// Permute Instructions". Its tables are derived here.
import {
  type Callable,
  type Expr,
  type Func,
  i8x16,
  i16x8,
  i32,
  i32x4,
  type KernelModule,
  op,
  v128,
} from "@tinsel/wasm-gen";
import { everyByte, permute, times, xor } from "./simd.ts";

function multiply(a: number, b: number): number {
  let product = 0;
  for (let bit = 7; bit >= 0; bit--) {
    product = (product << 1) ^ ((product >> 7) * 0x11b) ^ (((b >> bit) & 1) * a);
  }
  return product;
}

const FIELD = times(256, (x) => x);
const power = (x: number, exponent: number): number => times(exponent, () => x).reduce(multiply);
const divide = (a: number, b: number): number => multiply(a, power(b, 254));

/** The S-box's linear map. */
const linear = (x: number): number =>
  times(5, (i) => ((x * 0x101) >> (8 - i)) & 255).reduce((a, b) => a ^ b);

/** GF(16) within AES's field. Sorted, a subspace lists itself so that its indices add as it does. */
const SUBFIELD = FIELD.filter((x) => power(x, 16) === x);

// A byte is k + iT, with k and i in GF(16) and T^2 + AT + A = 0.
const T = FIELD.findIndex((t) => !SUBFIELD.includes(t) && (t ^ power(t, 16)) === power(t, 17));
const A = power(T, 17);
const BY_COORDINATES = times(256, (n) => SUBFIELD[n & 15] ^ multiply(SUBFIELD[n >> 4], T));

/** Stands for 1/0. A swizzle by it gives 0, which is 1/infinity. */
const INFINITY = 0x80;
const over = (a: number): number[] =>
  SUBFIELD.map((x) => (x ? SUBFIELD.indexOf(divide(a, x)) : INFINITY));

// With j = i + k, u = 1/(1/(1/i + A/k) + j) and v = 1/(1/(1/j + A/k) + i), the inverse of the byte is
// uU + vV.
const V = divide(T, multiply(A, A));
const U = 1 ^ divide(T, A) ^ V;
const output = (basis: number, factor: number): number[] =>
  SUBFIELD.map((x) => multiply(factor, linear(divide(basis, x))));

const TABLES = {
  low: times(16, (x) => BY_COORDINATES.indexOf(x)),
  high: times(16, (x) => BY_COORDINATES.indexOf(x << 4)),
  inverse: over(1),
  aOver: over(A),
  u: output(U, 1),
  v: output(V, 1),
  twiceU: output(U, 2),
  twiceV: output(V, 2),
  nibble: times(16, () => 15),
};

/** The S-box's constant passes through the other steps unchanged, so the round keys carry it. */
const AFFINE_CONSTANT = 0x63;

/** The functions for single blocks. `last` is the offset of the last round key. */
export interface SerialAes {
  /** `(keyLength) -> last`: expands the key that lies at the start of the round keys. */
  readonly expand: Callable;
  /** `(block, last) -> block`. */
  readonly encrypt: Callable;
}

/** Adds the functions to a kernel whose round keys lie at `roundKeys`. */
export function serialAes(module: KernelModule, roundKeys: number, tablesAt: number): SerialAes {
  const table = (name: keyof typeof TABLES): Expr =>
    v128.load(tablesAt + 16 * Object.keys(TABLES).indexOf(name));
  const look = (name: keyof typeof TABLES, index: Expr): Expr => i8x16.swizzle(table(name), index);

  /** The S-box of each byte, without its constant, and twice that. */
  const substitute = (f: Func, bytes: Expr): [once: Expr, twice: Expr] => {
    const low = (x: Expr): Expr => v128.and(x, table("nibble"));
    const high = (x: Expr): Expr => low(i16x8.shr_u(x, 4));
    const tower = f.local("v128", xor(look("low", low(bytes)), look("high", high(bytes))));
    const k = f.local("v128", low(tower));
    const i = f.local("v128", high(tower));
    const j = f.local("v128", xor(i, k));
    const aOverK = f.local("v128", look("aOver", k));
    const nested = (x: Expr, y: Expr): Expr =>
      f.local("v128", xor(look("inverse", xor(look("inverse", x), aOverK)), y));
    const [u, v] = [nested(i, j), nested(j, i)];
    return [xor(look("u", u), look("v", v)), xor(look("twiceU", u), look("twiceV", v))];
  };

  const subWord = module.func("subWord", { params: { word: "i32" }, result: "i32" }, (f, word) => {
    const [once] = substitute(f, f.local("v128", i32x4.splat(word)));
    f.emit(i32.xor(op("i32x4.extract_lane 0", once), AFFINE_CONSTANT * 0x01010101));
  });

  const expand = module.func("expand", { params: { size: "i32" }, result: "i32" }, (f, size) => {
    const last = f.local("i32", i32.add(i32.shl(size, 2), 96));
    const constant = f.local("i32", 1);
    const phase = f.local("i32", 0);
    const word = f.local("i32", i32.load(size, roundKeys - 4));
    f.for(size, i32.add(last, 16), 4, (at) => {
      f.if(i32.eqz(phase), () => {
        f.set(word, i32.xor(subWord(i32.rotr(word, 8)), constant));
        f.set(constant, i32.xor(i32.shl(constant, 1), i32.mul(i32.shr_u(constant, 7), 0x11b)));
      });
      f.if(i32.and(i32.eq(size, 32), i32.eq(phase, 16)), () => f.set(word, subWord(word)));
      f.set(word, i32.xor(word, i32.load(i32.sub(at, size), roundKeys)));
      f.emit(i32.store(at, word, roundKeys));
      f.set(phase, i32.add(phase, 4));
      f.if(i32.eq(phase, size), () => f.set(phase, 0));
    });
    f.for(16, i32.add(last, 16), 16, (at) => {
      f.emit(v128.store(at, xor(v128.load(at, roundKeys), everyByte(AFFINE_CONSTANT)), roundKeys));
    });
    f.emit(last);
  });

  /** Where byte `i` comes from under ShiftRows, taken `down` rows further down its column. */
  const shifted = (down: number) => (i: number) => (5 * ((i + down) & 3) + (i & 12)) & 15;

  const signature = { params: { block: "v128", last: "i32" }, result: "v128" } as const;
  const encrypt = module.func("encryptBlock", signature, (f, block, last) => {
    f.set(block, xor(block, v128.load(roundKeys)));
    f.for(16, last, 16, (at) => {
      const [once, twice] = substitute(f, block).map((value) => f.local("v128", value));
      const thrice = f.local("v128", xor(once, twice));
      const rows = [twice, thrice, once, once].map((value, down) => permute(value, shifted(down)));
      f.set(block, xor(xor(v128.load(at, roundKeys), rows[2], rows[3]), xor(rows[0], rows[1])));
    });
    const once = f.local("v128", substitute(f, block)[0]);
    f.emit(xor(permute(once, shifted(0)), v128.load(last, roundKeys)));
  });

  return { expand, encrypt };
}

/** The bytes that {@link serialAes} expects at `tablesAt`. */
export function serialTables(): Uint8Array {
  return Uint8Array.from(Object.values(TABLES).flat());
}
