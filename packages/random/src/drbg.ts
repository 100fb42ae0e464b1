// What NIST SP 800-90A's generators have in common: seeding, reseeding and limits (section 9).
import { checkBytes, concat, EMPTY, fail, type Random, toBytes } from "@tinsel/core";

/** How a generator is seeded and reseeded. */
export interface DrbgOptions {
  /** Where entropy comes from, such as a pool's `random`. By default the platform's generator. */
  readonly entropy?: Random;
  /**
   * A fixed seed in place of `entropy`, for RFC 6979 and for tests. The output then depends on
   * nothing else, and the generator never reseeds.
   */
  readonly seed?: Uint8Array;
  /** Sets this generator apart from others, such as a device's serial number. */
  readonly personalization?: string | Uint8Array;
  /** Reseed before every request. */
  readonly predictionResistance?: boolean;
  /** The number of requests between reseeds. */
  readonly reseedInterval?: number;
  /** The bytes of entropy in each seeding. */
  readonly entropyLength?: number;
  /** The further bytes of entropy in the first seeding. */
  readonly nonceLength?: number;
}

/** A deterministic random bit generator. */
export interface Drbg extends Disposable {
  /** The engine of the hash or cipher beneath it. */
  readonly engine: string;
  /** Any number of bytes, in as many requests as it takes. Pass it wherever `random` is asked for. */
  readonly random: Random;
  /** One request, of at most the build's `MAX_REQUEST` bytes (1,024). */
  generate(length: number, additional?: string | Uint8Array): Uint8Array;
  /** Takes in fresh entropy, and `additional` if given. */
  reseed(additional?: string | Uint8Array): void;
  /** Stirs in data, such as a stored seed, without counting it as entropy. */
  update(data: string | Uint8Array): void;
  /** Whether every request reseeds first. */
  predictionResistance: boolean;
}

/** The part that differs between generators. */
export interface Mechanism {
  readonly engine: string;
  absorb(material: Uint8Array): void;
  generate(length: number, additional: Uint8Array): Uint8Array;
  wipe(): void;
}

/** One generator's name in error codes, and its limits. */
export interface Profile {
  readonly name: "CTR_DRBG" | "HMAC_DRBG";
  readonly maxRequest: number;
  readonly maxInput: number;
  readonly maxSeedInput: number;
  readonly reseedInterval: number;
  readonly entropyLength: number;
  nonceLength(entropyLength: number): number;
  readonly entropy: Random;
}

/** Seeds a mechanism and puts the checks around it. */
export function instantiate(profile: Profile, mechanism: Mechanism, options: DrbgOptions): Drbg {
  const { name, maxRequest } = profile;
  const {
    seed,
    entropy = profile.entropy,
    reseedInterval = profile.reseedInterval,
    entropyLength = profile.entropyLength,
    nonceLength = profile.nonceLength(entropyLength),
  } = options;
  let requests = 0;
  let disposed = false;

  const live = (): Mechanism =>
    disposed ? fail("TINSEL_ERR_BAD_ARGUMENT", "This generator has been disposed.") : mechanism;

  const limit = (kind: "INPUT" | "REQUEST", length: number, most: number): void => {
    if (length > most) {
      fail(
        `MBEDTLS_ERR_${name}_${kind}_TOO_BIG`,
        `The ${kind.toLowerCase()} is over ${most} bytes.`,
      );
    }
  };

  const draw = (length: number): Uint8Array => {
    try {
      const bytes = length ? checkBytes(entropy(length), "Entropy") : EMPTY;
      return bytes.length === length
        ? bytes
        : fail("TINSEL_ERR_BAD_ARGUMENT", `Expected ${length} bytes.`);
    } catch (cause) {
      return fail(`MBEDTLS_ERR_${name}_ENTROPY_SOURCE_FAILED`, "The entropy source failed.", cause);
    }
  };

  const absorb = (...parts: Uint8Array[]): void => {
    const material = concat(...parts);
    live().absorb(material);
    material.fill(0);
  };

  const reseed = (additional: Uint8Array, nonce = 0): void => {
    if (seed) fail(`MBEDTLS_ERR_${name}_ENTROPY_SOURCE_FAILED`, "A fixed seed cannot be renewed.");
    limit("INPUT", entropyLength + nonce + additional.length, profile.maxSeedInput);
    const fresh = [draw(entropyLength), draw(nonce)];
    absorb(...fresh, additional);
    for (const bytes of fresh) bytes.fill(0);
    requests = 0;
  };

  const drbg: Drbg = {
    engine: mechanism.engine,
    predictionResistance: !!options.predictionResistance,
    random(length) {
      if (checkCount(length, 0) <= maxRequest) return drbg.generate(length);
      const output = new Uint8Array(length);
      for (let at = 0; at < length; at += maxRequest) {
        const part = drbg.generate(Math.min(maxRequest, length - at));
        output.set(part, at);
        part.fill(0);
      }
      return output;
    },
    generate(length, additional = EMPTY) {
      let input = toBytes(additional);
      limit("REQUEST", checkCount(length, 0), maxRequest);
      limit("INPUT", input.length, profile.maxInput);
      if (drbg.predictionResistance || (!seed && requests >= reseedInterval)) {
        reseed(input);
        input = EMPTY;
      }
      requests++;
      return live().generate(length, input);
    },
    reseed: (additional = EMPTY) => reseed(toBytes(additional)),
    update: (data) => absorb(toBytes(data)),
    [Symbol.dispose]() {
      if (!disposed) mechanism.wipe();
      disposed = true;
    },
  };

  checkCount(reseedInterval, 0);
  const personalization = toBytes(options.personalization ?? EMPTY);
  if (seed && options.entropy)
    fail("TINSEL_ERR_BAD_ARGUMENT", "Give `seed` or `entropy`, not both.");
  if (seed) absorb(checkBytes(seed, "The seed"), personalization);
  else {
    checkCount(entropyLength, 1);
    reseed(personalization, checkCount(nonceLength, 0));
  }
  return drbg;
}

/** Returns `count` if it is a whole number from `least` to 2^31 - 1. */
export function checkCount(count: number, least: number): number {
  return count === (count | 0) && count >= least
    ? count
    : fail("TINSEL_ERR_BAD_ARGUMENT", `Expected a whole number from ${least}, not ${count}.`);
}
