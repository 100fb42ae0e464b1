import type { Random } from "../platform.ts";

// Every number here is unsigned and big-endian.

/** Exponentiation modulo one odd number above 1, which may be secret. */
export interface Power {
  readonly engine: string;
  /**
   * `base ** exponent`, as long as the modulus, in a time that depends on lengths alone. The base
   * need not be reduced, but has no more bytes than the modulus.
   */
  pow(base: Uint8Array, exponent: Uint8Array): Uint8Array;
  /** {@link pow} for a public exponent, whose bits may steer the work. */
  powPublic(base: Uint8Array, exponent: Uint8Array): Uint8Array;
  [Symbol.dispose](): void;
}

/** All the numbers of a two-prime RSA key (RFC 8017, section 3.2), under the names of JWK. */
export type RsaParts = Readonly<
  Record<"n" | "e" | "d" | "p" | "q" | "dp" | "dq" | "qi", Uint8Array>
>;

/** The private operation of one RSA key. */
export interface RsaEngine {
  readonly engine: string;
  /** `input ** d` modulo n, blinded and guarded against faults. Both are as long as n, and below it. */
  apply(input: Uint8Array, random: Random): Uint8Array;
  [Symbol.dispose](): void;
}

/** A driver's entry points for RSA, Diffie-Hellman and primality tests. It copies what it keeps. */
export interface ModularDriver {
  /** The modulus has no leading zeros. */
  power?(modulus: Uint8Array): Power | undefined;
  /** The parts have been checked against each other. */
  rsa?(parts: RsaParts): RsaEngine | undefined;
}
