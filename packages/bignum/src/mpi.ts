import { MBEDTLS_MPI_MAX_SIZE } from "@tinsel/config";
import { copyBytes, fail, type Random } from "@tinsel/core";
import { bigintToBytes, bytesToBigint } from "./bigint.ts";
import { bitLength, maskBelow } from "./limbs.ts";
import { trailingZeros } from "./natural.ts";
import { createPower } from "./power.ts";
import { drawUntil } from "./random.ts";

/** Whatever stands for an integer. */
export type Integer = Mpi | bigint | number;

/** Which byte comes first: the most or the least significant. */
export type ByteOrder = "big" | "little";

/** The most bits in any value, as in Mbed TLS on a 64-bit machine. */
const MAX_BITS = 640_000;

function need(condition: boolean, message: string): void {
  if (!condition) fail("MBEDTLS_ERR_MPI_BAD_INPUT_DATA", message);
}

function big(value: Integer): bigint {
  if (value instanceof Mpi) return value.toBigInt();
  need(typeof value === "bigint" || Number.isSafeInteger(value), "Expected an integer.");
  return BigInt(value);
}

function inRange(what: string, value: number, least: number, most: number): bigint {
  need(value >= least && value <= most, `${what} must be from ${least} to ${most}.`);
  return big(value);
}

const position = (bit: number): bigint => inRange("A bit count", bit, 0, MAX_BITS);
const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);
const tooLarge = (): never =>
  fail("MBEDTLS_ERR_MPI_ALLOC_FAILED", `An integer has at most ${MAX_BITS} bits.`);

/**
 * An immutable signed integer, for public values: its timing depends on the value, and it cannot be
 * wiped. Bits, shifts and bytes are those of the magnitude, not of two's complement.
 */
export class Mpi {
  private readonly value: bigint;

  constructor(value: Integer) {
    this.value = big(value);
    if (magnitude(this.value) >> BigInt(MAX_BITS)) tooLarge();
  }

  /** Reads digits of either case in a radix from 2 to 16, after an optional `-`. No digits is 0. */
  static parse(text: string, radix = 10): Mpi {
    const base = inRange("The radix", radix, 2, 16);
    if (text.length * Math.log2(radix) > MAX_BITS + 8) tooLarge();
    const read = (digits: string): bigint => {
      const half = digits.length >> 1;
      // By halves, since digit by digit takes quadratic time.
      if (half)
        return read(digits.slice(0, -half)) * base ** BigInt(half) + read(digits.slice(-half));
      const digit = Number.parseInt(digits || "0", radix);
      return digit >= 0
        ? BigInt(digit)
        : fail("MBEDTLS_ERR_MPI_INVALID_CHARACTER", `This is no number in radix ${radix}.`);
    };
    return new Mpi(text[0] === "-" ? -read(text.slice(1)) : read(text));
  }

  /** Reads an unsigned number. */
  static fromBytes(bytes: Uint8Array, order: ByteOrder = "big"): Mpi {
    if (8 * bytes.length > MAX_BITS) tooLarge();
    return new Mpi(bytesToBigint(order === "big" ? bytes : copyBytes(bytes).reverse()));
  }

  /** A uniformly random integer from `least` up to, not including, `limit`. */
  static random(least: Integer, limit: Integer, random?: Random): Mpi {
    const count = big(limit) - big(least);
    need(count > 0n, "There is no number in this range.");
    const most = bigintToBytes(count - 1n);
    return Mpi.fromBytes(drawUntil(bitLength(most), random, (x) => ~maskBelow(most, x))).add(least);
  }

  /** The value as the language has it. */
  toBigInt(): bigint {
    return this.value;
  }

  /** Lower-case digits in a radix from 2 to 16. */
  toString(radix = 10): string {
    inRange("The radix", radix, 2, 16);
    return this.value.toString(radix);
  }

  /** The magnitude in `length` bytes, or else in as few as will do. */
  toBytes(length?: number, order: ByteOrder = "big"): Uint8Array {
    if (length !== undefined) inRange("The length", length, 0, MAX_BITS / 8);
    const bytes = bigintToBytes(magnitude(this.value), length);
    return order === "big" ? bytes : bytes.reverse();
  }

  /** How many bits the magnitude has; 0 for zero. */
  get bitLength(): number {
    return bitLength(this.toBytes());
  }

  /** How many zero bits the number ends in; 0 for zero. */
  get trailingZeros(): number {
    return trailingZeros(this.toBytes());
  }

  /** One bit, counting from the lowest. */
  bit(index: number): number {
    return Number((magnitude(this.value) >> position(index)) & 1n);
  }

  /** This number with one bit set to 0 or 1. */
  withBit(index: number, bit: number): Mpi {
    const change = (inRange("A bit", bit, 0, 1) - big(this.bit(index))) << position(index);
    return this.add(this.value < 0n ? -change : change);
  }

  /** This number times `2 ** count`. */
  shiftLeft(count: number): Mpi {
    return new Mpi(this.value << position(count));
  }

  /** Rounds towards zero. */
  shiftRight(count: number): Mpi {
    return new Mpi(this.value / (1n << position(count)));
  }

  /** -1, 0 or 1 as this is less than, equal to or greater than `other`. */
  compare(other: Integer): number {
    return Math.sign(Number(this.value - big(other)));
  }

  /** The magnitude. */
  abs(): Mpi {
    return new Mpi(magnitude(this.value));
  }

  /** The sum. */
  add(other: Integer): Mpi {
    return new Mpi(this.value + big(other));
  }

  /** The difference. */
  sub(other: Integer): Mpi {
    return new Mpi(this.value - big(other));
  }

  /** The product. */
  mul(other: Integer): Mpi {
    return new Mpi(this.value * big(other));
  }

  /** The quotient, rounded towards zero, and the remainder, which has this number's sign. */
  divRem(divisor: Integer): [quotient: Mpi, remainder: Mpi] {
    const by = big(divisor) || fail("MBEDTLS_ERR_MPI_DIVISION_BY_ZERO", "Division by zero.");
    return [new Mpi(this.value / by), new Mpi(this.value % by)];
  }

  /** The residue from 0 up to a positive modulus. */
  mod(modulus: Integer): Mpi {
    if (big(modulus) < 0n) fail("MBEDTLS_ERR_MPI_NEGATIVE_VALUE", "The modulus is negative.");
    const [, rest] = this.divRem(modulus);
    return rest.value < 0n ? rest.add(modulus) : rest;
  }

  /** Never negative. */
  gcd(other: Integer): Mpi {
    return new Mpi(euclid(magnitude(this.value), magnitude(big(other)))[0]);
  }

  /** The inverse modulo a number above 1. It throws if there is none. */
  modInverse(modulus: Integer): Mpi {
    need(big(modulus) > 1n, "The modulus must be above 1.");
    const [gcd, inverse] = euclid(this.mod(modulus).value, big(modulus));
    if (gcd > 1n) fail("MBEDTLS_ERR_MPI_NOT_ACCEPTABLE", "The number has no inverse.");
    return new Mpi(inverse).mod(modulus);
  }

  /** The power modulo an odd number. Neither has more than `MBEDTLS_MPI_MAX_SIZE` bytes. */
  modPow(exponent: Integer, modulus: Integer): Mpi {
    need(big(exponent) >= 0n && big(modulus) > 0n, "Expected a positive exponent and modulus.");
    const bytes = bigintToBytes(big(exponent));
    need(bytes.length <= MBEDTLS_MPI_MAX_SIZE, "The exponent exceeds MBEDTLS_MPI_MAX_SIZE.");
    if (big(modulus) === 1n) return new Mpi(0);
    const power = createPower(bigintToBytes(big(modulus)));
    const result = power.pow(this.mod(modulus).toBytes(), bytes);
    power[Symbol.dispose]();
    return Mpi.fromBytes(result);
  }
}

/** The greatest common divisor, and an x for which `a * x` equals it modulo `b`. */
function euclid(a: bigint, b: bigint): [gcd: bigint, x: bigint] {
  let [r, nextR, x, nextX] = [a, b, 1n, 0n];
  while (nextR) {
    const quotient = r / nextR;
    [r, nextR, x, nextX] = [nextR, r - quotient * nextR, nextX, x - quotient * nextX];
  }
  return [r, x];
}
