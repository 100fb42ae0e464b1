import { MBEDTLS_MPI_MAX_SIZE } from "@tinsel/config";
import { defaultRandom, fail, type Random, runAsync, runSync, type Task, wipe } from "@tinsel/core";
import { bitLength } from "./limbs.ts";
import { maskSame, shiftRight, subtract, trailingZeros, trim } from "./natural.ts";
import { createPower } from "./power.ts";
import { randomBelow, randomBits } from "./random.ts";

/** How to test a number. */
export interface PrimalityOptions {
  /** Of Miller-Rabin. A composite passes with a chance below `4 ** -rounds`. Default: 64. */
  readonly rounds?: number;
  readonly random?: Random;
}

/** What prime to make. */
export interface PrimeOptions {
  /** Whether `(p - 1) / 2` must be prime too. */
  readonly safe?: boolean;
  readonly random?: Random;
}

/** Trial division goes this far. */
const SIEVE_LIMIT = 4096;

let smallPrimes: number[] | undefined;

function oddPrimes(): number[] {
  if (!smallPrimes) {
    smallPrimes = [];
    for (let n = 3; n < SIEVE_LIMIT; n += 2) {
      if (smallPrimes.every((prime) => n % prime)) smallPrimes.push(n);
    }
  }
  return smallPrimes;
}

/** By the reciprocal, since the time of a division depends on its operands. */
function remainder(number: Uint8Array, divisor: number): number {
  const reciprocal = 1 / divisor;
  let rest = 0;
  for (let i = 0; i < number.length; i++) {
    rest = (rest << 8) | number[i];
    rest -= Math.imul(((rest + 0.5) * reciprocal) | 0, divisor);
  }
  return rest;
}

/** FIPS 186-5, B.3.1, for an odd number above 3 without leading zeros. */
function millerRabin(n: Uint8Array, rounds: number, random: Random): boolean {
  const [one, two] = [Uint8Array.of(1), Uint8Array.of(2)];
  const minusOne = subtract(n, one);
  const twos = trailingZeros(minusOne);
  const odd = shiftRight(minusOne, twos);
  const power = createPower(n);
  try {
    for (let round = 0; round < rounds; round++) {
      let x = power.pow(randomBelow(minusOne, random, 2), odd);
      let passed = maskSame(x, one) | maskSame(x, minusOne);
      for (let i = 1; i < twos; i++) {
        x = power.powPublic(x, two);
        passed |= maskSame(x, minusOne);
      }
      wipe(x);
      if (!passed) return false;
    }
    return true;
  } finally {
    power[Symbol.dispose]();
    wipe(minusOne, odd);
  }
}

/**
 * Is this big-endian number prime? For a prime, the time taken reveals its length and the power of
 * two in `number - 1`.
 */
export function isPrime(number: Uint8Array, options: PrimalityOptions = {}): boolean {
  const { rounds = 64, random = defaultRandom } = options;
  if (!(rounds >= 1)) fail("MBEDTLS_ERR_MPI_BAD_INPUT_DATA", "At least one round is needed.");
  const n = trim(number);
  try {
    const small = n.length <= 2 ? n.reduce((value, byte) => value * 256 + byte, 0) : Infinity;
    if (small < 3 || !(n[n.length - 1] & 1)) return small === 2;
    const factor = oddPrimes().find((prime) => remainder(n, prime) === 0);
    return factor ? factor === small : n.length <= 2 || millerRabin(n, rounds, random);
  } finally {
    wipe(n);
  }
}

/**
 * Random candidates need few rounds for an error below 2^-100 (Damgård, Landrock and Pomerance,
 * 1993); these counts have a margin over theirs.
 */
function roundsFor(bits: number): number {
  return bits >= 1024 ? 7 : bits >= 512 ? 14 : 64;
}

function drawCandidate(bits: number, random: Random): Uint8Array {
  const n = randomBits(bits, random);
  // With the second-highest bit, a product of two has twice the length. With bit 1, the time of
  // Miller-Rabin reveals nothing. Tiny sizes lack such primes.
  for (const bit of bits > 16 ? [0, 1, bits - 2, bits - 1] : [0, bits - 1]) {
    n[n.length - 1 - (bit >> 3)] |= 1 << (bit & 7);
  }
  return n;
}

/** {@link generatePrime} in steps: it offers a turn before each costly test. */
export function* generatePrimeTask(bits: number, options: PrimeOptions = {}): Task<Uint8Array> {
  const { safe = false, random = defaultRandom } = options;
  if (!Number.isInteger(bits) || bits < 3 || bits > 8 * MBEDTLS_MPI_MAX_SIZE) {
    fail("MBEDTLS_ERR_MPI_BAD_INPUT_DATA", `A prime has 3 to ${8 * MBEDTLS_MPI_MAX_SIZE} bits.`);
  }
  const sieve = bits > 16 ? oddPrimes() : [];
  const test = (n: Uint8Array, rounds: number): boolean =>
    bitLength(n) > 16 ? millerRabin(n, rounds, random) : isPrime(n);
  // Each candidate is new, so those that fail say nothing of the one that passes. A sound generator
  // runs out of tries with a chance below 2^-80.
  for (let tries = 32 * bits * (safe ? bits : 1); tries > 0; tries--) {
    const n = drawCandidate(bits, random);
    // A remainder of 1 means that the small prime divides (n - 1) / 2.
    if (sieve.some((prime) => remainder(n, prime) <= (safe ? 1 : 0))) continue;
    yield;
    if (!test(n, roundsFor(bits))) continue;
    if (!safe || isPrime(shiftRight(n, 1), { rounds: roundsFor(bits - 1), random })) return n;
  }
  return fail("MBEDTLS_ERR_MPI_NOT_ACCEPTABLE", "The random generator leads to no prime.");
}

/** A random prime of exactly this many bits, big-endian. */
export function generatePrime(bits: number, options?: PrimeOptions): Uint8Array {
  return runSync(generatePrimeTask(bits, options));
}

/** {@link generatePrime}, giving the event loop a turn before each costly test. */
export function generatePrimeAsync(bits: number, options?: PrimeOptions): Promise<Uint8Array> {
  return runAsync(generatePrimeTask(bits, options));
}
