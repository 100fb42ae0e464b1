// Arithmetic on secret numbers: unsigned, big-endian bytes whose lengths alone are public.
import { EMPTY, fail, wipe } from "@tinsel/core";
import {
  addLimbs,
  bitAt,
  bitLength,
  copyLimbsIf,
  fromLimbs,
  type Limbs,
  maskAllZero,
  maskBelow,
  swapLimbsIf,
  toLimbs,
} from "./limbs.ts";
import { modulusBits } from "./modulus.ts";

const WIDTH = 24;
const RADIX = 0x1000000;

/** A copy that is `length` bytes long: zeros are put in front, or the highest bytes dropped. */
export function resize(number: Uint8Array, length: number): Uint8Array {
  const resized = new Uint8Array(length);
  const extra = number.length - length;
  resized.set(extra > 0 ? number.subarray(extra) : number, Math.max(0, -extra));
  return resized;
}

/** A copy without leading zeros, whose length reveals how many there were. */
export function trim(number: Uint8Array): Uint8Array {
  return resize(number, (bitLength(number) + 7) >> 3);
}

/** The mask of two numbers of any lengths being the same. */
export function maskSame(a: Uint8Array, b: Uint8Array): number {
  return ~(maskBelow(a, b) | maskBelow(b, a));
}

/** Runs `work` on the numbers in limbs, with room for `length` bytes and a carry, then wipes them. */
function inLimbs<T>(length: number, numbers: Uint8Array[], work: (...limbs: Limbs[]) => T): T {
  const limbs = numbers.map((number) => toLimbs(number, WIDTH, Math.floor(length / 3) + 1));
  const result = work(...limbs);
  wipe(...limbs);
  return result;
}

/** Halves a number under a true mask. */
function halveIf(mask: number, a: Limbs): void {
  for (let i = a.length, above = 0; i-- > 0; ) {
    const limb = a[i];
    a[i] ^= mask & (limb ^ ((limb >> 1) | ((above & 1) << (WIDTH - 1))));
    above = limb;
  }
}

/** `a - b`, as long as `a`. It wraps round if `b` is the greater. */
export function subtract(a: Uint8Array, b: Uint8Array): Uint8Array {
  return inLimbs(a.length, [a, b], (x, y) => {
    addLimbs(x, x, -1, y, WIDTH);
    return fromLimbs(x, WIDTH, a.length);
  });
}

/** `a * b + addend`, as long as `a` and `b` together. The addend is no longer than one of them. */
export function multiply(a: Uint8Array, b: Uint8Array, addend: Uint8Array = EMPTY): Uint8Array {
  const length = a.length + b.length;
  return inLimbs(length, [a, b, addend], (x, y, sum) => {
    for (let i = 0; 3 * i < a.length; i++) {
      for (let j = i, carry = 0; j < sum.length; j++) {
        carry += x[i] * y[j - i] + sum[j];
        sum[j] = carry & (RADIX - 1);
        carry = (carry - sum[j]) * (1 / RADIX);
      }
    }
    return fromLimbs(sum, WIDTH, length);
  });
}

/** The quotient, as long as `a`, and the remainder, as long as `b`. */
export function divide(a: Uint8Array, b: Uint8Array): [quotient: Uint8Array, rest: Uint8Array] {
  if (maskAllZero(b)) fail("MBEDTLS_ERR_MPI_DIVISION_BY_ZERO", "Division by zero.");
  return inLimbs(b.length, [b, EMPTY, EMPTY], (divisor, rest, smaller) => {
    const quotient = new Uint8Array(a.length);
    for (let i = 0; i < 8 * a.length; i++) {
      const position = 7 - (i & 7);
      addLimbs(rest, rest, 1, rest, WIDTH);
      rest[0] |= (a[i >> 3] >> position) & 1;
      const fits = ~addLimbs(smaller, rest, -1, divisor, WIDTH);
      copyLimbsIf(fits, rest, smaller);
      quotient[i >> 3] |= (fits & 1) << position;
    }
    return [quotient, fromLimbs(rest, WIDTH, b.length)];
  });
}

function binaryGcd(a: Uint8Array, n: Uint8Array): [gcd: Uint8Array, inverse: Uint8Array] {
  if (!(n[n.length - 1] & 1) || maskBelow(n, a)) {
    fail("MBEDTLS_ERR_MPI_BAD_INPUT_DATA", "The modulus must be odd, and the number no greater.");
  }
  // Throughout, y is odd, x = a * u and y = a * v modulo n; every step takes
  // a bit from x or y.
  return inLimbs(n.length, [a, n, n, EMPTY, EMPTY, EMPTY], (x, y, m, u, v, scratch) => {
    u[0] = 1;
    for (let i = 16 * n.length; i > 0; i--) {
      const odd = (x[0] << 31) >> 31;
      const exchange = odd & addLimbs(scratch, x, -1, y, WIDTH);
      swapLimbsIf(exchange, x, y);
      swapLimbsIf(exchange, u, v);
      addLimbs(x, x, odd, y, WIDTH);
      addLimbs(u, u, addLimbs(u, u, odd, v, WIDTH) & 1, m, WIDTH);
      addLimbs(u, u, u[0] & 1, m, WIDTH);
      halveIf(-1, x);
      halveIf(-1, u);
    }
    return [fromLimbs(y, WIDTH, n.length), fromLimbs(v, WIDTH, n.length)];
  });
}

/** The greatest common divisor of an odd `n` and an `a` from 0 to `n`, as long as `n`. */
export function gcd(a: Uint8Array, n: Uint8Array): Uint8Array {
  const [divisor, inverse] = binaryGcd(a, n);
  wipe(inverse);
  return divisor;
}

/** The inverse of an `a` from 0 to `n`, modulo an odd `n` above 1. Only whether it exists is revealed. */
export function invert(a: Uint8Array, n: Uint8Array): Uint8Array | undefined {
  modulusBits(n);
  const [divisor, inverse] = binaryGcd(a, n);
  const exists = maskSame(divisor, Uint8Array.of(1));
  wipe(divisor, exists ? undefined : inverse);
  return exists ? inverse : undefined;
}

/** The least common multiple of two numbers above 0, as long as both together. */
export function lcm(a: Uint8Array, b: Uint8Array): Uint8Array {
  const length = Math.max(a.length, b.length);
  const [cofactor, other, odd] = inLimbs(length, [a, b], (x, y) => {
    for (let i = 8 * length; i > 0; i--) {
      const bothEven = ((x[0] | y[0]) & 1) - 1;
      halveIf(bothEven, x);
      halveIf(bothEven, y);
    }
    const halved = fromLimbs(y, WIDTH, b.length);
    swapLimbsIf((y[0] & 1) - 1, x, y);
    return [halved, fromLimbs(x, WIDTH, length), fromLimbs(y, WIDTH, length)];
  });
  const reduced = divide(other, odd);
  const common = gcd(reduced[1], odd);
  const rest = divide(cofactor, common);
  const multiple = multiply(a, rest[0]);
  wipe(cofactor, other, odd, ...reduced, common, ...rest);
  return multiple;
}

/** `number` without its lowest `count` bits, and just as long. The count is public. */
export function shiftRight(number: Uint8Array, count: number): Uint8Array {
  const shifted = new Uint8Array(number.length);
  for (let from = 0, to = count >> 3, pair = 0; to < number.length; from++, to++) {
    pair = (pair << 8) | number[from];
    shifted[to] = pair >> (count & 7);
  }
  return shifted;
}

/** How many zero bits a number ends in; 0 for zero. The time taken reveals the answer. */
export function trailingZeros(number: Uint8Array): number {
  for (let i = 0; i < 8 * number.length; i++) {
    if (bitAt(number, i)) return i;
  }
  return 0;
}
