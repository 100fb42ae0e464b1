import { fail, maskEqual, wipe } from "@tinsel/core";
import {
  addLimbs,
  bitLength,
  copyLimbsIf,
  fromLimbs,
  type Limbs,
  maskAllZero,
  toLimbs,
} from "./limbs.ts";

/** A fully reduced number in Montgomery form. It means something only to the modulus that made it. */
export type Residue = Limbs;

/**
 * Constant-time arithmetic modulo one odd number, of which only the bit length is public. An
 * operation writes to `out`, which may be one of its operands, and returns it. Its members need no
 * `this`. A mask is -1 for true and 0 for false.
 */
export interface Modulus {
  readonly bits: number;
  /** The length in bytes. */
  readonly size: number;
  /** Not to be written to. */
  readonly one: Residue;
  /** A new residue of 0. */
  create(): Residue;
  /** Reduces a big-endian number of any length. `maskBelow` tells whether it was in range. */
  fromBytes(bytes: Uint8Array): Residue;
  /** The number as `size` big-endian bytes. */
  toBytes(a: Residue): Uint8Array;
  add(out: Residue, a: Residue, b: Residue): Residue;
  sub(out: Residue, a: Residue, b: Residue): Residue;
  mul(out: Residue, a: Residue, b: Residue): Residue;
  /** Raises to a big-endian exponent, of which only the length is public. */
  pow(out: Residue, a: Residue, exponent: Uint8Array): Residue;
  /** The inverse, if the modulus is prime; 0 for 0. */
  invert(out: Residue, a: Residue): Residue;
  /** The mask of `a === b`. */
  equal(a: Residue, b: Residue): number;
  /** Wipes a secret modulus. Any later conversion throws. */
  [Symbol.dispose](): void;
}

/** The bit length of a number that can be a modulus. Any other throws. */
export function modulusBits(modulus: Uint8Array): number {
  const bits = bitLength(modulus);
  return bits > 1 && modulus[modulus.length - 1] & 1
    ? bits
    : fail("MBEDTLS_ERR_MPI_BAD_INPUT_DATA", "The modulus must be odd and above 1.");
}

/** Prepares arithmetic modulo an odd, big-endian number above 1. */
export function createModulus(modulus: Uint8Array): Modulus {
  const bits = modulusBits(modulus);
  // The widest limbs for which a column of products, with its carry, is exact in a double.
  let width = 24;
  while ((2 * Math.ceil(bits / width) + 1) * 4 ** width > 2 ** 53) width--;
  const count = Math.ceil(bits / width);
  const size = (bits + 7) >> 3;
  const mask = (1 << width) - 1;
  const shift = 1 / (1 << width);
  const create = (): Residue => new Int32Array(count);
  const m = toLimbs(modulus, width, count);
  const [scratch, unit, one] = [create(), create(), create()];
  // Newton's iteration doubles the good bits of 1/m, from three.
  let inverse = m[0];
  for (let i = 0; i < 3; i++) inverse = Math.imul(inverse, 2 - Math.imul(inverse, m[0]));

  /** Brings `out`, with a carry above it, from below 2m to below m. */
  function reduce(out: Residue, carry: number): Residue {
    copyLimbsIf(~(carry + addLimbs(scratch, out, -1, m, width)), out, scratch);
    return out;
  }

  const add = (out: Residue, a: Residue, b: Residue): Residue =>
    reduce(out, addLimbs(out, a, 1, b, width));

  function sub(out: Residue, a: Residue, b: Residue): Residue {
    addLimbs(out, out, addLimbs(out, a, -1, b, width) & 1, m, width);
    return out;
  }

  // Montgomery multiplication by columns. One operand may be any number that fits the limbs.
  function mul(out: Residue, a: Residue, b: Residue): Residue {
    const n = count;
    const q = scratch;
    let sum = 0;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < i; j++) sum += a[j] * b[i - j] + q[j] * m[i - j];
      sum += a[i] * b[0];
      q[i] = Math.imul(sum & mask, -inverse) & mask;
      sum = (sum + q[i] * m[0]) * shift;
    }
    for (let i = 0; i < n; i++) {
      for (let j = i + 1, k = n - 1; j < n; j++, k--) sum += a[j] * b[k] + q[j] * m[k];
      const low = sum & mask;
      out[i] = low;
      sum = (sum - low) * shift;
    }
    return reduce(out, sum | 0);
  }

  function pow(out: Residue, a: Residue, exponent: Uint8Array): Residue {
    const powers: Residue[] = [one.slice()];
    for (let i = 1; i < 16; i++) powers.push(mul(create(), powers[i - 1], a));
    const chosen = create();
    out.set(one);
    for (let i = 0; i < 2 * exponent.length; i++) {
      const digit = (exponent[i >> 1] >> (i & 1 ? 0 : 4)) & 15;
      for (let j = 0; j < 16; j++) copyLimbsIf(maskEqual(j, digit), chosen, powers[j]);
      for (let j = 0; j < 4; j++) mul(out, out, out);
      mul(out, out, chosen);
    }
    wipe(chosen, ...powers);
    return out;
  }

  const checkAlive = (): unknown =>
    unit[0] || fail("TINSEL_ERR_DISPOSED", "This modulus was disposed.");

  // With R = 2^(count * width): `one` is R mod m, and `square` is R^2 mod m.
  unit[0] = 1;
  one[count - 1] = 1;
  for (let i = 0; i < width; i++) add(one, one, one);
  const square = one.slice();
  for (const bit of (count * width).toString(2)) {
    mul(square, square, square);
    if (bit === "1") add(square, square, square);
  }

  return {
    bits,
    size,
    one,
    create,
    add,
    sub,
    mul,
    pow,
    fromBytes(bytes) {
      checkAlive();
      const parts = Math.ceil((8 * bytes.length) / (count * width));
      const limbs = toLimbs(bytes, width, parts * count);
      const out = create();
      const part = create();
      for (let i = parts; i-- > 0; ) {
        for (let j = 0; j < count; j++) part[j] = limbs[i * count + j];
        add(out, out, mul(part, part, square));
        if (i) mul(out, out, square);
      }
      wipe(limbs, part);
      return out;
    },
    toBytes(a) {
      checkAlive();
      const plain = mul(create(), a, unit);
      const bytes = fromLimbs(plain, width, size);
      wipe(plain);
      return bytes;
    },
    invert(out, a) {
      // Fermat's little theorem: the exponent is m - 2.
      addLimbs(scratch, m, -2, unit, width);
      const exponent = fromLimbs(scratch, width, size);
      pow(out, a, exponent);
      wipe(exponent);
      return out;
    },
    equal(a, b) {
      addLimbs(scratch, a, -1, b, width);
      return maskAllZero(scratch);
    },
    [Symbol.dispose]() {
      inverse = 0;
      wipe(m, scratch, unit, one, square);
    },
  };
}
