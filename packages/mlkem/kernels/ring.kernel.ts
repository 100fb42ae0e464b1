// The `Ring` of src/ring.ts. Sampling and packing (FIPS 203, algorithms 5 to 8) are here.
import { type Expr, type Func, i32, i64, KernelModule, op } from "@tinsel/wasm-gen";
import { Q, WORK_SIZE } from "../src/ring.ts";
import { addArithmetic, canonical, mapVectors } from "./arithmetic.ts";

const { add, and, shl, shr_u, sub } = i32;

const kernel: KernelModule = new KernelModule();
kernel.reserve(WORK_SIZE);
addArithmetic(kernel);

/** Runs `body` with the address of each coefficient. */
const eachCoefficient = (f: Func, polynomial: Expr, body: (at: Expr) => void): void =>
  f.for(polynomial, f.local("i32", add(polynomial, 512)), 2, body);

/** `ifLess` where `bits` is under 12. That is public, and the same throughout a call. */
const ifCompressed = (bits: Expr, ifLess: Expr, otherwise: Expr): Expr =>
  op("select", ifLess, otherwise, i32.lt_u(bits, 12));

kernel.func(
  "sampleUniform",
  { params: { out: "i32", bytes: "i32", length: "i32" }, result: "i32", exported: true },
  (f, out, bytes, length) => {
    const end = f.local("i32", add(bytes, length));
    const found = f.local("i32", 0);
    f.while(and(i32.lt_u(bytes, end), i32.lt_u(found, 256)), () => {
      const three = f.local("i32", i32.load(bytes));
      for (const shift of [0, 12]) {
        const candidate = f.local("i32", and(shr_u(three, shift), 0xfff));
        f.emit(i32.store16(add(out, shl(found, 1)), candidate));
        f.set(found, add(found, i32.lt_u(candidate, Q)));
      }
      f.set(bytes, add(bytes, 3));
    });
    f.emit(found);
  },
);

kernel.func(
  "sampleNoise",
  { params: { out: "i32", bytes: "i32" }, exported: true },
  (f, out, bytes) =>
    f.for(0, 128, 4, (i) => {
      const word = f.local("i32", i32.load(add(bytes, i)));
      const sums = f.local("i32", add(and(word, 0x55555555), and(shr_u(word, 1), 0x55555555)));
      const to = f.local("i32", add(out, shl(i, 2)));
      const pair = (index: number): Expr => and(shr_u(sums, 2 * index), 3);
      for (let k = 0; k < 8; k++) f.emit(i32.store16(to, sub(pair(2 * k), pair(2 * k + 1)), 2 * k));
    }),
);

kernel.func(
  "encode",
  { params: { bytes: "i32", polynomial: "i32", bits: "i32" }, exported: true },
  (f, bytes, polynomial, bits) => {
    mapVectors(f, polynomial, (vector) => canonical(f, vector));
    const mask = f.local("i32", sub(shl(1, bits), 1));
    const pending = f.local("i32", 0);
    const count = f.local("i32", 0);
    eachCoefficient(f, polynomial, (at) => {
      const value = f.local("i32", i32.load16_u(at));
      // Multiplying by the ceiling of 2^35 / Q divides exactly, for any dividend below 2^23.
      const dividend = i64.extend_i32_u(add(shl(value, bits), Q >> 1));
      const quotient = i32.wrap_i64(i64.shr_u(i64.mul(dividend, Math.ceil(2 ** 35 / Q)), 35));
      f.set(pending, i32.or(pending, shl(and(ifCompressed(bits, quotient, value), mask), count)));
      f.emit(i32.store(bytes, pending));
      f.set(count, add(count, bits));
      f.set(bytes, add(bytes, shr_u(count, 3)));
      f.set(pending, shr_u(pending, and(count, ~7)));
      f.set(count, and(count, 7));
    });
  },
);

kernel.func(
  "decode",
  { params: { out: "i32", bytes: "i32", bits: "i32" }, result: "i32", exported: true },
  (f, out, bytes, bits) => {
    const mask = f.local("i32", sub(shl(1, bits), 1));
    const half = f.local("i32", shl(1, sub(bits, 1)));
    const bit = f.local("i32", shl(bytes, 3));
    const excess = f.local("i32", 0);
    eachCoefficient(f, out, (at) => {
      const value = f.local("i32", and(shr_u(i32.load(shr_u(bit, 3)), and(bit, 7)), mask));
      f.set(excess, i32.or(excess, sub(Q - 1, value)));
      f.emit(i32.store16(at, ifCompressed(bits, shr_u(add(i32.mul(value, Q), half), bits), value)));
      f.set(bit, add(bit, bits));
    });
    f.emit(excess);
  },
);

export default kernel;
