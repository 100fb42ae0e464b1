// Vector idioms that the kernels share.
import { type Expr, type Func, i8x16, type Operand, op, v128 } from "@tinsel/wasm-gen";

/** `[make(0), ..., make(length - 1)]`. */
export function times<T>(length: number, make: (i: number) => T): T[] {
  return Array.from({ length }, (_, i) => make(i));
}

/** A constant with this byte in every lane. */
export const everyByte = (byte: number): Expr => v128.const(times(16, () => byte));

/** A constant of four 32-bit lanes. */
export const words = (...lanes: number[]): Expr => `(v128.const i32x4 ${lanes.join(" ")})`;

/** Rearranges the bytes of a variable: byte `i` of the result is its byte `source(i)`. */
export function permute(variable: Expr, source: (i: number) => number): Expr {
  return i8x16.shuffle(times(16, source), variable, variable);
}

/** The bytes of a variable, last first. */
export const reverse = (variable: Expr): Expr => permute(variable, (i) => 15 - i);

/** The exclusive or of all the terms. */
export const xor = (...terms: Expr[]): Expr => terms.reduce((sum, term) => v128.xor(sum, term));

/** The statement that clears `length` bytes. */
export const clear = (address: Operand, length: Operand): Expr =>
  op("memory.fill", address, 0, length);

/** Interleaves the low or high halves of two vectors, in units of `size` bytes. */
export function interleave(f: Func, size: number, a: Expr, b: Expr): Expr[] {
  return times(2, (half) => {
    const lanes = times(16, (i) => {
      const unit = Math.floor(i / size);
      return 16 * (unit & 1) + 8 * half + size * (unit >> 1) + (i % size);
    });
    return f.local("v128", i8x16.shuffle(lanes, a, b));
  });
}
