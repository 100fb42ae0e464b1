import { bitLength, generatePrimeTask, maskBelow, subtract, trim } from "@tinsel/bignum";
import { MBEDTLS_MPI_MAX_SIZE, MBEDTLS_RSA_GEN_KEY_MIN_BITS } from "@tinsel/config";
import { fail, runAsync, runSync, type Task, uintToBytes, wipe } from "@tinsel/core";
import { badInput } from "./errors.ts";
import { deduceExponent, inverse } from "./parts.ts";
import { createPrivateKey, type RsaOptions, type RsaPrivateKey } from "./private-key.ts";

/** What key to make. */
export interface RsaGenerateOptions extends RsaOptions {
  /** Even, and from `MBEDTLS_RSA_GEN_KEY_MIN_BITS` up. Default: 2,048. */
  readonly bits?: number;
  /** Odd, and from 3 up. Default: 65,537. */
  readonly exponent?: number;
}

const rngFailed = (): never =>
  fail("MBEDTLS_ERR_RSA_RNG_FAILED", "The random generator leads to no usable primes.");

/** A prime p for which e is invertible modulo p - 1. */
function* suitablePrime(bits: number, e: Uint8Array, { random }: RsaOptions): Task<Uint8Array> {
  // With e = 3 half of all primes suit, and with many small factors still a fifth.
  for (let tries = 0; tries < 256; tries++) {
    const prime = yield* generatePrimeTask(bits, { random });
    const order = subtract(prime, Uint8Array.of(1));
    const inverted = inverse(order, e);
    wipe(order, inverted);
    if (inverted) return prime;
  }
  return rngFailed();
}

/** {@link generateKey} in steps: it offers a turn before each primality test. */
export function* generateKeyTask(options: RsaGenerateOptions = {}): Task<RsaPrivateKey> {
  const { bits = 2048, exponent = 65537 } = options;
  const [least, most] = [Math.max(128, MBEDTLS_RSA_GEN_KEY_MIN_BITS), 8 * MBEDTLS_MPI_MAX_SIZE];
  if (!(bits >= least && bits <= most && bits % 2 === 0)) {
    badInput(`A new RSA key has an even number of bits from ${least} to ${most}.`);
  }
  if (!(Number.isSafeInteger(exponent) && exponent >= 3 && exponent % 2)) {
    badInput("The public exponent must be odd and at least 3.");
  }
  const e = trim(uintToBytes(exponent, 7));
  const half = bits / 2;
  for (let tries = 0; tries < 4; tries++) {
    const a = yield* suitablePrime(half, e, options);
    const b = yield* suitablePrime(half, e, options);
    // The order of the primes is no secret. Some readers expect p to be the greater.
    const [p, q] = maskBelow(a, b) ? [b, a] : [a, b];
    const distance = subtract(p, q);
    const d = deduceExponent(p, q, e);
    try {
      // FIPS 186-5, A.1.1: close primes and a short exponent each make the key easy to break.
      if (bitLength(distance) > Math.max(0, half - 99) && bitLength(d) > half) {
        return createPrivateKey({ p, q, e, d });
      }
    } finally {
      wipe(p, q, d, distance);
    }
  }
  return rngFailed();
}

/** A new key, from two random primes. */
export function generateKey(options?: RsaGenerateOptions): RsaPrivateKey {
  return runSync(generateKeyTask(options));
}

/** {@link generateKey}, giving the event loop a turn before each primality test. */
export function generateKeyAsync(options?: RsaGenerateOptions): Promise<RsaPrivateKey> {
  return runAsync(generateKeyTask(options));
}
