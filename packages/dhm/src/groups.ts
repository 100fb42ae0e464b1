// Both families define their primes by the digits of a constant, so they are computed at first use.
import { bigintToBytes } from "@tinsel/bignum";

/** A Diffie-Hellman group: a prime and a generator, big-endian. */
export interface DhGroup {
  readonly p: Uint8Array;
  readonly g: Uint8Array;
  /** How long a secret need be. Default: as long as `p`, which is safe whatever the prime's form. */
  readonly secretBits?: number;
}

/** One of the standard groups, whose primes are safe primes. */
export interface NamedDhGroup extends DhGroup {
  readonly name: string;
  readonly bits: number;
}

/** Extra bits that absorb the rounding of each term of a series. */
const GUARD = 64n;

function timesE(scale: bigint): bigint {
  let sum = 0n;
  for (let term = scale, i = 1n; term; term /= i++) sum += term;
  return sum;
}

/** By Machin's formula. */
function timesPi(scale: bigint): bigint {
  const arccot = (x: bigint): bigint => {
    let sum = 0n;
    for (let power = scale / x, i = 1n; power; power /= -x * x, i += 2n) sum += power / i;
    return sum;
  };
  return 16n * arccot(5n) - 4n * arccot(239n);
}

/** p = 2^b - 2^(b - 64) + (floor(2^(b - 130) * constant) + offset) * 2^64 - 1, and g = 2. */
function group(
  family: string,
  times: (scale: bigint) => bigint,
  bits: number,
  offset: number,
  secretBits: number,
): NamedDhGroup {
  let prime: Uint8Array | undefined;
  const compute = (b: bigint): bigint => {
    const digits = times(1n << (b - 130n + GUARD)) >> GUARD;
    return (1n << b) - (1n << (b - 64n)) + ((digits + BigInt(offset)) << 64n) - 1n;
  };
  return {
    name: family + bits,
    bits,
    secretBits,
    g: Uint8Array.of(2),
    get p() {
      prime ??= bigintToBytes(compute(BigInt(bits)));
      return prime;
    },
  };
}

// Each secret is a little longer than RFC 7919's appendix A asks for a prime of that size.

/** RFC 7919, A.1. */
export const ffdhe2048: NamedDhGroup = /* @__PURE__ */ group("ffdhe", timesE, 2048, 560316, 256);

/** RFC 7919, A.2. */
export const ffdhe3072: NamedDhGroup = /* @__PURE__ */ group("ffdhe", timesE, 3072, 2625351, 288);

/** RFC 7919, A.3. */
export const ffdhe4096: NamedDhGroup = /* @__PURE__ */ group("ffdhe", timesE, 4096, 5736041, 336);

/** RFC 7919, A.4. */
export const ffdhe6144: NamedDhGroup = /* @__PURE__ */ group("ffdhe", timesE, 6144, 15705020, 384);

/** RFC 7919, A.5. */
export const ffdhe8192: NamedDhGroup = /* @__PURE__ */ group("ffdhe", timesE, 8192, 10965728, 416);

/** RFC 3526, group 14. */
export const modp2048: NamedDhGroup = /* @__PURE__ */ group("modp", timesPi, 2048, 124476, 256);

/** RFC 3526, group 15. */
export const modp3072: NamedDhGroup = /* @__PURE__ */ group("modp", timesPi, 3072, 1690314, 288);

/** RFC 3526, group 16. */
export const modp4096: NamedDhGroup = /* @__PURE__ */ group("modp", timesPi, 4096, 240904, 336);

/** RFC 3526, group 17. */
export const modp6144: NamedDhGroup = /* @__PURE__ */ group("modp", timesPi, 6144, 929484, 384);

/** RFC 3526, group 18. */
export const modp8192: NamedDhGroup = /* @__PURE__ */ group("modp", timesPi, 8192, 4743158, 416);
