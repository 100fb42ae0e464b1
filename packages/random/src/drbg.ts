// What NIST SP 800-90A's generators have in common: seeding, reseeding and limits (section 9).
import { checkBytes, concatAll, EMPTY, fail, type Random, toBytes, wipe } from "@tinsel/core";
import { checkCount, disposed, inRequests } from "./requests.ts";
import { systemEntropy } from "./system.ts";

/** What may be changed while a generator runs. */
export interface DrbgSettings {
  /** Whether every request reseeds first. */
  predictionResistance: boolean;
  /** The number of requests between reseeds. */
  reseedInterval: number;
  /** The bytes of entropy in each seeding. */
  entropyLength: number;
}

/** How a generator is seeded and reseeded. */
export interface DrbgOptions extends Partial<Readonly<DrbgSettings>> {
  /**
   * Where entropy comes from, such as a pool's `random`. By default it is the host's generator, or
   * without one the platform's. What it returns is wiped after use.
   */
  readonly entropy?: Random;
  /**
   * A fixed seed in place of `entropy`, for RFC 6979 and for tests. The output then depends on
   * nothing else, and the generator never reseeds, whatever its settings.
   */
  readonly seed?: Uint8Array;
  /** Sets this generator apart from others, such as a device's serial number. */
  readonly personalization?: string | Uint8Array;
  /** The further bytes of entropy in the first seeding. */
  readonly nonceLength?: number;
}

/** A deterministic random bit generator. */
export interface Drbg extends DrbgSettings, Disposable {
  readonly kind: "CTR_DRBG" | "HMAC_DRBG";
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
}

/** The part that differs between generators. */
export interface Mechanism {
  readonly kind: Drbg["kind"];
  readonly engine: string;
  /** The build's `MAX_REQUEST`, `MAX_INPUT` and `MAX_SEED_INPUT`. */
  readonly limits: readonly [request: number, input: number, seed: number];
  /** The build's `RESEED_INTERVAL`. */
  readonly interval: number;
  /** The working state, to be wiped. */
  readonly state: readonly Uint8Array[];
  absorb(material: Uint8Array): void;
  generate(length: number, additional: Uint8Array): Uint8Array;
}

/** Seeds a mechanism and puts the checks around it. */
export function instantiate(
  mechanism: Mechanism,
  options: DrbgOptions,
  entropyLength: number,
  nonceLength: number,
): Drbg {
  const {
    kind,
    limits: [maxRequest, maxInput, maxSeed],
  } = mechanism;
  const { seed, entropy = systemEntropy, personalization = EMPTY } = options;
  let live: Mechanism | undefined = mechanism;
  let requests = 0;
  let drawing = false;

  const limit = (length: number, most: number, what = "INPUT"): void => {
    if (length > most) fail(`MBEDTLS_ERR_${kind}_${what}_TOO_BIG`, `The limit is ${most} bytes.`);
  };

  const sourceFailed = (cause?: unknown): never =>
    fail(
      `MBEDTLS_ERR_${kind}_ENTROPY_SOURCE_FAILED`,
      "The generator could not get entropy.",
      cause,
    );

  const draw = (length: number): Uint8Array => {
    // A generator that is its own source would otherwise recurse without end.
    if (seed || drawing) sourceFailed();
    let bytes = EMPTY;
    drawing = true;
    try {
      if (length) bytes = checkBytes(entropy(length), "Entropy");
    } catch (cause) {
      sourceFailed(cause);
    } finally {
      drawing = false;
    }
    return bytes.length === length ? bytes : sourceFailed();
  };

  const absorb = (...parts: (string | Uint8Array)[]): void => {
    const material = concatAll(parts.map((part) => toBytes(part)));
    (live ?? disposed()).absorb(material);
    wipe(material);
  };

  const reseed = (additional: string | Uint8Array = EMPTY, nonce = 0): void => {
    const length = checkCount(drbg.entropyLength, 1);
    limit(length + nonce + toBytes(additional).length, maxSeed);
    const fresh = [draw(length), draw(nonce)];
    absorb(...fresh, additional);
    wipe(...fresh);
    requests = 0;
  };

  const generate = (length: number, additional: string | Uint8Array = EMPTY): Uint8Array => {
    let input = toBytes(additional);
    limit(checkCount(length), maxRequest, "REQUEST");
    limit(input.length, maxInput);
    if (!seed && (drbg.predictionResistance || !(requests < drbg.reseedInterval))) {
      reseed(input);
      input = EMPTY;
    }
    requests++;
    return (live ?? disposed()).generate(length, input);
  };

  const dispose = (): void => {
    wipe(...mechanism.state);
    live = undefined;
  };

  const drbg: Drbg = {
    kind,
    engine: mechanism.engine,
    predictionResistance: !!options.predictionResistance,
    reseedInterval: options.reseedInterval ?? mechanism.interval,
    entropyLength,
    random: inRequests(generate, maxRequest),
    generate,
    reseed: (additional) => reseed(additional),
    update(data) {
      limit(toBytes(data).length, maxSeed);
      absorb(data);
    },
    [Symbol.dispose]: dispose,
  };

  if (seed === undefined) reseed(personalization, checkCount(options.nonceLength ?? nonceLength));
  else if (options.entropy) fail("TINSEL_ERR_BAD_ARGUMENT", "Give `seed` or `entropy`, not both.");
  else if (checkBytes(seed, "The seed").length) absorb(seed, personalization);
  else fail("TINSEL_ERR_BAD_ARGUMENT", "The seed is empty.");
  return drbg;
}
