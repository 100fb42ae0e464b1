// Fixed-width unsigned numbers. Lengths and widths are public; no value steers a branch or an address.
import { maskZero } from "@tinsel/core";

/** A number in limbs of one width, the least significant first. */
export type Limbs = Int32Array;

/** How many bits a big-endian number has. The time taken reveals the answer. */
export function bitLength(bytes: Uint8Array): number {
  const first = bytes.findIndex((byte) => byte !== 0);
  return first < 0 ? 0 : 8 * (bytes.length - first) + 24 - Math.clz32(bytes[first]);
}

/** One bit of a big-endian number, counting from the lowest. */
export function bitAt(bytes: Uint8Array, index: number): number {
  return (bytes[bytes.length - 1 - (index >> 3)] >> (index & 7)) & 1;
}

/** Big-endian bytes as `count` limbs of `width` bits, at most 24. Higher bits are dropped. */
export function toLimbs(bytes: Uint8Array, width: number, count: number): Limbs {
  const limbs = new Int32Array(count);
  for (let i = 0, next = bytes.length, held = 0, bits = 0; i < count; i++) {
    for (; bits < width; bits += 8) held |= next > 0 ? bytes[--next] << bits : 0;
    limbs[i] = held & ((1 << width) - 1);
    held >>= width;
    bits -= width;
  }
  return limbs;
}

/** Limbs of `width` bits, at most 24, as `length` big-endian bytes. Higher bits are dropped. */
export function fromLimbs(limbs: Limbs, width: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let i = length, next = 0, held = 0, bits = 0; i-- > 0; bits -= 8) {
    for (; bits < 8; bits += width) held |= next < limbs.length ? limbs[next++] << bits : 0;
    bytes[i] = held;
    held >>= 8;
  }
  return bytes;
}

/** The mask of `a < b`, for big-endian numbers of any lengths. */
export function maskBelow(a: Uint8Array, b: Uint8Array): number {
  let borrow = 0;
  for (let i = a.length, j = b.length; i > 0 || j > 0; ) {
    borrow = ((i > 0 ? a[--i] : 0) - (j > 0 ? b[--j] : 0) + borrow) >> 8;
  }
  return borrow;
}

/** The mask of a number, in limbs or bytes, being zero. */
export function maskAllZero(number: Limbs | Uint8Array): number {
  let bits = 0;
  for (let i = 0; i < number.length; i++) bits |= number[i];
  return maskZero(bits);
}

/** Copies `source` over `target` under a true mask. */
export function copyLimbsIf(mask: number, target: Limbs, source: Limbs): void {
  for (let i = 0; i < target.length; i++) target[i] ^= mask & (target[i] ^ source[i]);
}

/** Exchanges two numbers under a true mask. */
export function swapLimbsIf(mask: number, a: Limbs, b: Limbs): void {
  for (let i = 0; i < a.length; i++) {
    const difference = mask & (a[i] ^ b[i]);
    a[i] ^= difference;
    b[i] ^= difference;
  }
}

/** Sets `out` to `a + factor * b`, for a small factor of either sign. Gives the signed carry. */
export function addLimbs(out: Limbs, a: Limbs, factor: number, b: Limbs, width: number): number {
  const mask = (1 << width) - 1;
  let carry = 0;
  for (let i = 0; i < out.length; i++) {
    carry += a[i] + Math.imul(factor, b[i]);
    out[i] = carry & mask;
    carry >>= width;
  }
  return carry;
}
