// ChaCha20, four blocks at a time, and Poly1305 (RFC 8439). The kernel keeps no key: the caller clears
// everything from KEY to the end of its data after each call.
import { type Expr, type Func, i32, i32x4, i64, KernelModule, v128 } from "@tinsel/wasm-gen";
import { poly1305, SUM_SIZE } from "./poly1305.ts";
import { clear, interleave, permute, times, words, xor } from "./simd.ts";

const module: KernelModule = new KernelModule();
// These three and the counter make ChaCha20's sixteen words.
const input = module.data(new TextEncoder().encode("expand 32-byte k"));
module.reserve(32, "KEY");
const counterAt = module.reserve(16);
module.constants.NONCE = counterAt + 4;
const stream = module.reserve(256);
const parked = module.reserve(256);
const polyKey = module.reserve(32, "POLY_KEY");
const sumAt = module.reserve(SUM_SIZE);
const tag = module.reserve(16, "TAG");
module.constants.CAPACITY = 0xc000;
const data = module.reserve(module.constants.CAPACITY + 64, "DATA");

const poly = poly1305(module, polyKey, sumAt, tag);

function rotateLeft(variable: Expr, bits: number): Expr {
  if (bits % 8) return v128.or(i32x4.shl(variable, bits), i32x4.shr_u(variable, 32 - bits));
  return permute(variable, (i) => (i & 12) | ((i - bits / 8) & 3));
}

/** Sixteen words leave x86 no spare register, and engines spill badly: these rows stay in memory. */
const isParked = (word: number): boolean => (word >> 2) % 2 === 0;

/** One round: on columns with a slant of 0, on diagonals with 1. */
function round(f: Func, x: Expr[], slant: number): void {
  for (let column = 0; column < 4; column++) {
    const quarter = times(4, (row) => 4 * row + ((column + slant * row) & 3));
    const [a, b, c, d] = quarter.map((word) => x[word]);
    unpark(f, x, quarter);
    for (const [i, bits] of [16, 12, 8, 7].entries()) {
      const [target, addend, rotated] = i % 2 ? [c, d, b] : [a, b, d];
      f.set(target, i32x4.add(target, addend));
      f.set(rotated, xor(rotated, target));
      f.set(rotated, rotateLeft(rotated, bits));
    }
    park(f, x, quarter);
  }
}

function park(f: Func, x: Expr[], which: number[]): void {
  for (const word of which.filter(isParked)) f.emit(v128.store(parked + 16 * word, x[word]));
}

function unpark(f: Func, x: Expr[], which: number[]): void {
  for (const word of which.filter(isParked)) f.set(x[word], v128.load(parked + 16 * word));
}

/** Writes the next four blocks of key stream. Each vector holds one word of all four. */
const refill = module.func("refill", {}, (f) => {
  const initial = times(16, (i) => v128.load32_splat(input + 4 * i));
  initial[12] = i32x4.add(initial[12], words(0, 1, 2, 3));
  const x = initial.map((word) => f.local("v128", word));
  const all = times(16, (word) => word);
  park(f, x, all);
  f.for(0, 10, 1, () => {
    round(f, x, 0);
    round(f, x, 1);
  });
  unpark(f, x, all);
  for (let row = 0; row < 4; row++) {
    const [a, b, c, d] = times(4, (i) =>
      f.local("v128", i32x4.add(x[4 * row + i], initial[4 * row + i])),
    );
    const [front, back] = [interleave(f, 4, a, b), interleave(f, 4, c, d)];
    const blocks = times(2, (half) => interleave(f, 8, front[half], back[half])).flat();
    f.emit(...blocks.map((block, i) => v128.store(stream + 64 * i + 16 * row, block)));
  }
  f.emit(i32.store(counterAt, i32.add(i32.load(counterAt), 4)));
});

/** Adds the key stream to the text, of which `used` bytes of the present four blocks are spent. */
const apply = module.func(
  "apply",
  { params: { used: "i32", length: "i32" } },
  (f, used, length) => {
    f.for(0, length, 16, (at) => {
      f.if(i32.eq(used, 256), () => {
        f.emit(refill());
        f.set(used, 0);
      });
      f.emit(v128.store(at, xor(v128.load(at, data), v128.load(used, stream)), data));
      f.set(used, i32.add(used, 16));
    });
  },
);

module.func(
  "xor",
  { params: { counter: "i32", length: "i32" }, exported: true },
  (f, counter, length) => {
    f.emit(i32.store(counterAt, counter), apply(256, length));
  },
);

// ChaCha20-Poly1305. The additional data lies 16 bytes past the text, with zeros after both.
module.func(
  "pass",
  { params: { encrypt: "i32", aadLength: "i32", length: "i32" }, exported: true },
  (f, encrypt, aadLength, length) => {
    const end = f.local("i32", i32.add(length, data));
    const aad = f.local("i32", i32.add(end, 16));
    f.emit(refill(), ...times(2, (i) => v128.store(polyKey + 16 * i, v128.load(stream + 16 * i))));
    f.emit(poly.absorb(aad, i32.add(aad, aadLength), 1));
    f.if(
      encrypt,
      () => f.emit(apply(64, length), clear(end, 16), poly.absorb(data, end, 1)),
      () => f.emit(poly.absorb(data, end, 1), apply(64, length)),
    );
    f.emit(
      i64.store(tag, i64.extend_i32_u(aadLength)),
      i64.store(tag + 8, i64.extend_i32_u(length)),
    );
    f.emit(poly.absorb(tag, tag + 16, 1), poly.finish());
  },
);

export default module;
