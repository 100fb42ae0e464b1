// Exponentiation modulo any odd number of up to 8,192 bits. Only lengths steer branches and addresses.
import { type Expr, type Func, i32, i32x4, i64, op, v128 } from "@tinsel/wasm-gen";
import {
  BYTES,
  loadShape,
  MODULUS,
  module,
  NEGATED_INVERSE,
  POWERS,
  R_SQUARED,
  RESULT,
  SCRATCH,
  SHAPE,
  STRIDE,
} from "./layout.ts";
import { multiply, square } from "./multiply.ts";

const copy = (to: number, from: number): Expr => op("memory.copy", to, from, i32.load(SHAPE));
const clear = (address: number): Expr => op("memory.fill", address, 0, i32.load(SHAPE));

/** Runs `body` for each limb, with its offset and its place in BYTES: a byte and a shift. */
function forEachLimb(f: Func, body: (limb: Expr, byte: Expr, shift: Expr) => void): void {
  const { length, width } = loadShape(f);
  const bit = f.local("i64", 0);
  f.for(0, length, 4, (limb) => {
    body(limb, i32.wrap_i64(i64.shr_u(bit, 3)), i64.and(bit, 7));
    f.set(bit, i64.add(bit, width));
  });
}

/** Moves BYTES into limbs, and leaves them zero. */
const takeBytes = module.func("takeBytes", { params: { out: "i32" } }, (f, out) => {
  const { mask } = loadShape(f);
  forEachLimb(f, (limb, byte, shift) => {
    f.emit(i64.store32(i32.add(out, limb), i64.and(i64.shr_u(i64.load(byte, BYTES), shift), mask)));
  });
  f.emit(clear(BYTES));
});

const double = module.func("double", { params: { a: "i32" } }, (f, a) => {
  const { length, width, mask } = loadShape(f);
  const carry = f.local("i64", 0);
  f.for(a, i32.add(a, length), 4, (at) => {
    f.set(carry, i64.add(carry, i64.shl(i64.load32_u(at), 1)));
    f.emit(i64.store32(at, i64.and(carry, mask)));
    f.set(carry, i64.shr_u(carry, width));
  });
});

/** Brings a number from below 2m to below m: subtracts m, then adds it again under the borrow. */
const normalize = module.func("normalize", { params: { a: "i32" } }, (f, a) => {
  const { length, width, mask } = loadShape(f);
  const addModulus = (term: (limb: Expr) => Expr): Expr => {
    const carry = f.local("i64", 0);
    f.for(0, length, 4, (i) => {
      f.set(
        carry,
        i64.add(carry, i64.add(i64.load32_u(i32.add(a, i)), term(i64.load32_u(i, MODULUS)))),
      );
      f.emit(i64.store32(i32.add(a, i), i64.and(carry, mask)));
      f.set(carry, i64.shr_s(carry, width));
    });
    return carry;
  };
  const borrow = addModulus((limb) => i64.sub(0, limb));
  addModulus((limb) => i64.and(limb, borrow));
});

/** `out = a / R`. */
const leaveForm = module.func("leaveForm", { params: { out: "i32", a: "i32" } }, (f, out, a) => {
  f.emit(clear(SCRATCH), i64.store(SCRATCH, 1), multiply(out, a, SCRATCH));
});

// Takes the modulus from BYTES, and fills SHAPE, MODULUS and R_SQUARED.
module.func(
  "prepare",
  { params: { bits: "i32", count: "i32", width: "i32" }, exported: true },
  (f, bits, count, width) => {
    const mask = i64.extend_i32_u(i32.sub(i32.shl(1, width), 1));
    f.emit(
      i32.store(SHAPE, i32.shl(count, 2)),
      i32.store(SHAPE, width, 8),
      i64.store(SHAPE, mask, 16),
    );
    f.emit(takeBytes(MODULUS));
    // Newton's iteration doubles the good bits of 1/m, from three.
    const inverse = f.local("i64", i64.load32_u(MODULUS));
    for (let i = 0; i < 4; i++) {
      f.set(inverse, i64.mul(inverse, i64.sub(2, i64.mul(inverse, i64.load32_u(MODULUS)))));
    }
    f.emit(i64.store(NEGATED_INVERSE, i64.and(i64.sub(0, inverse), mask)));
    // Doubling the modulus's top bit leads to R, which stands for 1. R^2 stands for 2^total.
    const top = f.local("i32", i32.sub(bits, 1));
    const total = f.local("i32", i32.mul(count, width));
    f.emit(i32.store8(i32.shr_u(top, 3), i32.shl(1, i32.and(top, 7)), BYTES), takeBytes(R_SQUARED));
    f.for(top, total, 1, () => f.emit(double(R_SQUARED), normalize(R_SQUARED)));
    f.for(i32.clz(total), 32, 1, (i) => {
      f.emit(square(R_SQUARED));
      f.if(i32.lt_s(i32.shl(total, i), 0), () => f.emit(double(R_SQUARED)));
    });
  },
);

const BASE = POWERS + STRIDE;

// Takes the base from BYTES, and makes it the result.
module.func("start", { exported: true }, (f) => {
  f.emit(takeBytes(SCRATCH), multiply(BASE, SCRATCH, R_SQUARED), copy(RESULT, BASE));
});

// One bit of a public exponent, after its highest.
module.func("stepPublic", { params: { bit: "i32" }, exported: true }, (f, bit) => {
  f.emit(square(RESULT));
  f.if(bit, () => f.emit(multiply(RESULT, RESULT, BASE)));
});

// Fills the table of powers, and makes the result 1.
module.func("tabulate", { exported: true }, (f) => {
  f.emit(leaveForm(POWERS, R_SQUARED), copy(RESULT, POWERS));
  f.for(BASE, POWERS + 15 * STRIDE, STRIDE, (at) =>
    f.emit(multiply(i32.add(at, STRIDE), at, BASE)),
  );
});

// Four bits of a secret exponent. Every power is read, whichever is wanted.
module.func("step", { params: { digit: "i32" }, exported: true }, (f, digit) => {
  const masks = Array.from({ length: 16 }, (_, i) =>
    f.local("v128", i32x4.eq(i32x4.splat(digit), i32x4.splat(i))),
  );
  f.for(0, i32.load(SHAPE), 16, (at) => {
    const masked = masks.map((mask, i) => v128.and(v128.load(at, POWERS + i * STRIDE), mask));
    f.emit(
      v128.store(
        at,
        masked.reduce((a, b) => v128.or(a, b)),
        SCRATCH,
      ),
    );
  });
  f.for(0, 4, 1, () => f.emit(square(RESULT)));
  f.emit(multiply(RESULT, RESULT, SCRATCH));
});

// Puts the result in BYTES.
module.func("finish", { exported: true }, (f) => {
  f.emit(leaveForm(RESULT, RESULT), normalize(RESULT));
  forEachLimb(f, (limb, byte, shift) => {
    f.emit(
      i64.store(
        byte,
        i64.or(i64.load8_u(byte, BYTES), i64.shl(i64.load32_u(limb, RESULT), shift)),
        BYTES,
      ),
    );
  });
});

export default module;
