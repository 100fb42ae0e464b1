// The ring of FIPS 203, as both engines present it. The kernel generator reads this too.

export const Q = 3329;

/** 128^-1 modulo Q, by which the inverse transform scales. */
export const INVERSE_128 = 3303;

/** The bytes from one polynomial to the next: 256 coefficients of 16 bits, and slack for sampling. */
export const POLYNOMIAL = 528;

/** The size of an engine's working memory, which starts at address 0. */
export const WORK_SIZE = 8192;

/**
 * Arithmetic on polynomials in an engine's memory. Every argument but a count is an address in
 * `heap`. Only `sampleUniform`, whose input is public, takes a time that depends on the data.
 */
export interface Ring {
  readonly heap: Uint8Array;
  /** SampleNTT on `length` bytes. It gives the number of coefficients found: 256 or more is success. */
  sampleUniform(out: number, bytes: number, length: number): number;
  /** SamplePolyCBD with eta = 2, on 128 bytes. */
  sampleNoise(out: number, bytes: number): void;
  ntt(polynomial: number): void;
  inverseNtt(polynomial: number): void;
  /** Adds the product of two transforms to `out`, which may gather four terms in all. */
  multiplyAdd(out: number, a: number, b: number): void;
  /** Adds `a` times `sign`, which is 1 or -1, to `out`. */
  add(out: number, a: number, sign: number): void;
  /** ByteEncode, after Compress if `bits` is under 12. It may spoil the next 3 bytes. */
  encode(bytes: number, polynomial: number, bits: number): void;
  /** The reverse of `encode`. It gives a negative number if a coefficient is Q or more. */
  decode(out: number, bytes: number, bits: number): number;
}

/** The powers of 17 in bit-reversed order (FIPS 203, appendix A). */
export function zetas(): Int16Array {
  const table = new Int16Array(128);
  for (let exponent = 0, power = 1; exponent < 128; exponent++, power = (power * 17) % Q) {
    let reversed = 0;
    for (let bit = 0; bit < 7; bit++) reversed |= ((exponent >> bit) & 1) << (6 - bit);
    table[reversed] = power;
  }
  return table;
}
