// Deducing and checking the numbers of a private key, in constant time unless it says otherwise.
import {
  bitLength,
  createPower,
  divide,
  gcd,
  invert,
  isPrime,
  lcm,
  maskAllZero,
  maskBelow,
  maskSame,
  multiply,
  resize,
  shiftRight,
  subtract,
  trailingZeros,
  trim,
} from "@tinsel/bignum";
import { MBEDTLS_GENPRIME, MBEDTLS_MPI_MAX_SIZE } from "@tinsel/config";
import { checkBytes, fail, type Random, type RsaParts, wipe } from "@tinsel/core";
import { badInput, checkKey } from "./errors.ts";

/** Some of a key's numbers, big-endian. */
export type SomeRsaParts = Partial<RsaParts>;

/** In the order of PKCS#1's `RSAPrivateKey`. */
export const PART_NAMES: readonly (keyof RsaParts)[] = ["n", "e", "d", "p", "q", "dp", "dq", "qi"];

const ONE = /* @__PURE__ */ Uint8Array.of(1);

/** Marks an intermediate value to be wiped, and returns it. */
type Temporary = (secret: Uint8Array) => Uint8Array;

function withTemporaries<T>(work: (temporary: Temporary) => T): T {
  const secrets: Uint8Array[] = [];
  try {
    return work((secret) => secrets[secrets.push(secret) - 1]);
  } finally {
    wipe(...secrets);
  }
}

/** `a` modulo `m`. */
function remainder(a: Uint8Array, m: Uint8Array): Uint8Array {
  const [quotient, rest] = divide(a, m);
  wipe(quotient);
  return rest;
}

/** The inverse of `a` modulo an odd `m`, if there is one. */
export function inverse(a: Uint8Array, m: Uint8Array): Uint8Array | undefined {
  return withTemporaries((t) => invert(t(remainder(a, m)), m));
}

/** The least private exponent for these primes and this public exponent. */
export function deduceExponent(p: Uint8Array, q: Uint8Array, e: Uint8Array): Uint8Array {
  if (!(maskBelow(ONE, p) & maskBelow(ONE, q))) badInput("A prime must be above 1.");
  return withTemporaries((t) => {
    const order = t(lcm(t(subtract(p, ONE)), t(subtract(q, ONE))));
    // The order is even, so invert it modulo e instead: e then divides 1 + order * (e - inverse).
    const factor =
      (e[e.length - 1] & 1 ? inverse(order, e) : undefined) ??
      fail("MBEDTLS_ERR_MPI_NOT_ACCEPTABLE", "The public exponent does not suit these primes.");
    const [d] = divide(t(multiply(order, t(subtract(e, t(factor))), ONE)), e);
    return resize(t(d), order.length);
  });
}

/** Tried in turn as bases; each splits a sound key's modulus at least half the time. */
const BASES = [
  2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97,
  101, 103, 107, 109, 113, 127, 131,
];

/**
 * The two factors of a modulus, from its exponents (SP 800-56B, C.1). The time taken reveals how many
 * bases were tried, and the power of two in `d * e - 1`.
 */
function deducePrimes(n: Uint8Array, e: Uint8Array, d: Uint8Array): [p: Uint8Array, q: Uint8Array] {
  const power = createPower(n);
  try {
    return withTemporaries((t) => {
      const multiple = t(subtract(t(multiply(d, e)), ONE));
      const twos = trailingZeros(multiple);
      const odd = t(shiftRight(multiple, twos));
      const minusOne = subtract(n, ONE);
      for (const base of BASES) {
        // Squaring leads to 1. The step before is a root of 1, which unless -1 shares a factor with n.
        let root = minusOne;
        let x = t(power.pow(Uint8Array.of(base), odd));
        for (let i = 0; i < twos && !maskSame(x, ONE); i++) {
          root = x;
          x = t(power.powPublic(x, Uint8Array.of(2)));
        }
        if (!maskSame(x, ONE)) break;
        if (maskSame(root, minusOne)) continue;
        const p = t(gcd(t(subtract(root, ONE)), n));
        return [trim(p), trim(t(divide(n, p)[0]))];
      }
      return fail("MBEDTLS_ERR_MPI_BAD_INPUT_DATA", "The exponents do not belong to the modulus.");
    });
  } finally {
    power[Symbol.dispose]();
  }
}

/** Copies of the parts that are there, without leading zeros, once none is too long. */
function trimmed(parts: SomeRsaParts): { -readonly [Name in keyof RsaParts]?: Uint8Array } {
  const present = PART_NAMES.filter((name) => parts[name] !== undefined);
  return Object.fromEntries(
    present.map((name) => {
      const part = trim(checkBytes(parts[name], `The key's ${name}`));
      const most = 8 * MBEDTLS_MPI_MAX_SIZE;
      checkKey(bitLength(part) <= most, `is larger than the limit of ${most} bits`);
      return [name, part];
    }),
  );
}

/**
 * All of a key's numbers, in new arrays, from `p`, `q` and `e` or from `n`, `e` and `d`. Those that are
 * given are kept, and not checked.
 */
export function completeParts(parts: SomeRsaParts): RsaParts {
  const given = trimmed(parts);
  const { e } = given;
  if (e && given.n && given.d && !given.p && !given.q) {
    [given.p, given.q] = deducePrimes(given.n, e, given.d);
  }
  const { p, q } = given;
  if (!e || !p || !q) return badInput("A private key needs p, q and e, or else n, e and d.");
  checkKey(
    p[p.length - 1] & q[q.length - 1] & 1 & maskBelow(ONE, p) & maskBelow(ONE, q),
    "has a factor that is even or 1",
  );
  return withTemporaries((t) => {
    const d = given.d ?? trim(t(deduceExponent(p, q, e)));
    const reduced = (prime: Uint8Array): Uint8Array =>
      trim(t(remainder(d, t(subtract(prime, ONE)))));
    const n = given.n ?? trim(multiply(p, q));
    const qi = given.qi ?? trim(t(inverse(q, p) ?? badInput("The primes share a factor.")));
    return { n, e, d, p, q, dp: given.dp ?? reduced(p), dq: given.dq ?? reduced(q), qi };
  });
}

/**
 * Throws unless the numbers that are given agree with each other. With `random`, in a build with
 * `MBEDTLS_GENPRIME`, it also tests that `p` and `q` are prime.
 */
export function checkParts(parts: SomeRsaParts, options: { readonly random?: Random } = {}): void {
  withTemporaries((t) => {
    const given = trimmed(parts);
    const { n, e, d, p, q, dp, dq, qi } = given;
    for (const part of Object.values(given)) checkKey(~maskAllZero(t(part)), "has a zero in it");
    if (n && p && q) checkKey(maskSame(t(multiply(p, q)), n), "has a modulus that is not p * q");
    if (n && d) checkKey(maskBelow(d, n), "has a private exponent above its modulus");
    for (const [prime, reduced] of [
      [p, dp],
      [q, dq],
    ]) {
      if (!prime) continue;
      const composite = MBEDTLS_GENPRIME && options.random && !isPrime(prime, options);
      checkKey(maskBelow(ONE, prime) && !composite, "has a factor that is not prime");
      if (!d) continue;
      const order = t(subtract(prime, ONE));
      const exponent = t(remainder(d, order));
      if (reduced) checkKey(maskSame(exponent, reduced), "has a wrong dp or dq");
      const product = e && t(remainder(t(multiply(exponent, e)), order));
      if (product) checkKey(maskSame(product, ONE), "has exponents that do not match");
    }
    if (p && q && qi) {
      const product = t(remainder(t(multiply(qi, q)), p));
      checkKey(maskSame(product, ONE) & maskBelow(qi, p), "has a wrong qi");
    }
  });
}
