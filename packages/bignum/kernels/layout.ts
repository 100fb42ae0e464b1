// The Montgomery kernel's memory. A number is one limb in each 32-bit word, the lowest first, and has a
// multiple of four limbs. They are narrow enough for a whole column of products to fit 64 bits.
import { type Expr, type Func, i32, i64, KernelModule } from "@tinsel/wasm-gen";

export const module: KernelModule = new KernelModule();

const MAX_LIMBS = 320;
module.constants.MAX_LIMBS = MAX_LIMBS;

/** The room for one number, in bytes, and for the zeros that are read on either side of it. */
export const STRIDE: number = 4 * MAX_LIMBS + 16;

/** Four 64-bit words: a number's length in bytes of memory, the width of a limb, its mask, and -1/m. */
export const SHAPE: number = module.reserve(32, "SHAPE");
export const MODULUS: number = module.reserve(STRIDE, "MODULUS");
/** R^2 modulo m, where R is 2 to the number of bits in all the limbs, and above 16m. */
export const R_SQUARED: number = module.reserve(STRIDE, "R_SQUARED");
/** Little-endian bytes on their way in or out. */
export const BYTES: number = module.reserve(STRIDE, "BYTES");
export const RESULT: number = module.reserve(STRIDE);
export const SCRATCH: number = module.reserve(STRIDE);
/** The columns of a product. Between multiplications they are zero. */
export const COLUMNS: number = module.reserve(4 * STRIDE);
/** The base's powers from 0 to 15. */
export const POWERS: number = module.reserve(16 * STRIDE);

/** The public dimensions, in variables. */
export interface Shape {
  readonly length: Expr;
  readonly width: Expr;
  readonly mask: Expr;
}

export function loadShape(f: Func): Shape {
  return {
    length: f.local("i32", i32.load(SHAPE)),
    width: f.local("i64", i64.load(SHAPE + 8)),
    mask: f.local("i64", i64.load(SHAPE + 16)),
  };
}

export const NEGATED_INVERSE: number = SHAPE + 24;
