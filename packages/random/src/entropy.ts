import {
  MBEDTLS_ENTROPY_FORCE_SHA256,
  MBEDTLS_ENTROPY_HARDWARE_ALT,
  MBEDTLS_ENTROPY_MAX_GATHER,
  MBEDTLS_ENTROPY_MAX_SOURCES,
  MBEDTLS_ENTROPY_MIN_HARDWARE,
  MBEDTLS_ENTROPY_NV_SEED,
  MBEDTLS_NO_DEFAULT_ENTROPY_SOURCES,
  MBEDTLS_NO_PLATFORM_ENTROPY,
  MBEDTLS_SHA512_C,
} from "@tinsel/config";
import {
  checkBytes,
  copyBytes,
  defaultRandom,
  fail,
  type HashContext,
  isPromise,
  type Random,
  toBytes,
  uintToBytes,
  wipe,
} from "@tinsel/core";
import { sha256, sha512 } from "@tinsel/md";
import { checkCount, disposed, inRequests } from "./requests.ts";
import { systemEntropy } from "./system.ts";

/** Something that gives unpredictable bytes, if perhaps few or poor ones. */
export interface EntropySource {
  /** Gives up to `length` bytes, perhaps none, or throws. */
  poll(length: number): Uint8Array;
  /** Can it be trusted alone? A pool gives nothing without a strong source. */
  readonly strong: boolean;
  /** The bytes that it must give before each output. 32 by default. */
  readonly threshold?: number;
}

/** Where a secret seed is kept from one run to the next. Both calls are synchronous. */
export interface SeedStore {
  read(): Uint8Array;
  /** Replaces the seed for good before it returns, or throws. */
  write(seed: Uint8Array): void;
}

/** What a pool starts with. */
export interface EntropyOptions {
  /** In place of the build's default sources. */
  readonly sources?: readonly EntropySource[];
  /**
   * A stored seed of at least `blockSize` bytes, which counts as a strong source. It is replaced
   * before the first output, so that no two runs start alike. `MBEDTLS_ENTROPY_NV_SEED` demands it.
   */
  readonly seed?: SeedStore;
}

/** A pool that mixes its sources with a hash. */
export interface Entropy extends Disposable {
  readonly kind: "ENTROPY";
  /** The size of the hash: 64, or 32 in a build that uses SHA-256. */
  readonly blockSize: number;
  /** Any number of bytes, a block at a time. It is slow: use it as a generator's `entropy`. */
  readonly random: Random;
  /** Polls until every threshold is met, and gives at most `blockSize` bytes. */
  generate(length: number): Uint8Array;
  /** Adds a source, up to `MBEDTLS_ENTROPY_MAX_SOURCES` (20). */
  addSource(source: EntropySource): void;
  /** Polls every source once. */
  gather(): void;
  /** Stirs in data without counting it as entropy. */
  update(data: string | Uint8Array): void;
}

/** A source, and what it has given since the last output. */
interface Tally {
  readonly source: EntropySource;
  given: number;
}

/** Sources that fall short after so many polls have failed. */
const MAX_POLLS = 256;

function refuse(code: string, message: string, cause?: unknown): never {
  return fail(`MBEDTLS_ERR_ENTROPY_${code}`, message, cause);
}

const defaultSources = (): EntropySource[] =>
  MBEDTLS_NO_DEFAULT_ENTROPY_SOURCES
    ? []
    : [
        ...(MBEDTLS_NO_PLATFORM_ENTROPY ? [] : [{ poll: systemEntropy, strong: true }]),
        ...(MBEDTLS_ENTROPY_HARDWARE_ALT
          ? [{ poll: defaultRandom, strong: true, threshold: MBEDTLS_ENTROPY_MIN_HARDWARE }]
          : []),
      ];

function poll(source: EntropySource): Uint8Array {
  try {
    return checkBytes(source.poll(MBEDTLS_ENTROPY_MAX_GATHER), "Entropy");
  } catch (cause) {
    return refuse("SOURCE_FAILED", "An entropy source failed.", cause);
  }
}

/** An entropy pool. With no strong source that works, it throws: there is no fallback. */
export function createEntropy({ sources = defaultSources(), seed }: EntropyOptions = {}): Entropy {
  if (MBEDTLS_ENTROPY_NV_SEED && !seed) {
    refuse("NO_SOURCES_DEFINED", "MBEDTLS_ENTROPY_NV_SEED needs createEntropy({ seed }).");
  }
  const hash = MBEDTLS_SHA512_C && !MBEDTLS_ENTROPY_FORCE_SHA256 ? sha512 : sha256;
  const { size } = hash;
  const tallies: Tally[] = [];
  let pool: HashContext | undefined = hash.create();
  let staleSeed = seed;

  const live = (): HashContext => pool ?? disposed();

  // The origin and the length keep one input from passing for several.
  const stir = (origin: number, data: Uint8Array): void => {
    live().update([uintToBytes(origin, 4), uintToBytes(data.length, 4), data]);
  };

  const addSource = (source: EntropySource): void => {
    if (tallies.length >= MBEDTLS_ENTROPY_MAX_SOURCES)
      refuse("MAX_SOURCES", "Too many entropy sources.");
    tallies.push({ source, given: 0 });
  };

  const gather = (): void => {
    if (!tallies.length) refuse("NO_SOURCES_DEFINED", "There is no entropy source. Add one.");
    tallies.forEach((tally, index) => {
      const data = poll(tally.source);
      stir(index + 1, data);
      tally.given += data.length;
    });
    if (!tallies.some(({ source }) => source.strong))
      refuse("NO_STRONG_SOURCE", "No entropy source is strong.");
  };

  const filled = (): boolean =>
    tallies.every(({ source, given }) => given >= (source.threshold ?? 32)) &&
    tallies.reduce((sum, { source, given }) => (source.strong ? sum + given : sum), 0) >= size;

  const extract = (): Uint8Array => {
    let polls = 0;
    do {
      if (polls++ >= MAX_POLLS) refuse("SOURCE_FAILED", "An entropy source gives too little.");
      gather();
    } while (!filled());
    for (const tally of tallies) tally.given = 0;
    // What stays and what leaves are separate hashes of the pool, so neither reveals the other.
    const block = live().digest();
    const kept = hash(["kept", block]);
    live().reset().update(kept);
    wipe(kept);
    return hash(block, block);
  };

  const generate = (length: number): Uint8Array => {
    if (checkCount(length) > size) refuse("SOURCE_FAILED", `The limit is ${size} bytes.`);
    const written: unknown = staleSeed?.write(extract());
    if (isPromise(written)) {
      written.then(undefined, () => undefined);
      refuse("FILE_IO_ERROR", "The seed's `write` must not be async.");
    }
    staleSeed = undefined;
    const block = extract();
    const output = copyBytes(block.subarray(0, length));
    wipe(block);
    return output;
  };

  for (const source of sources) addSource(source);
  if (seed) {
    // Reading a short seed over and over must not add up to a long one.
    const read = (): Uint8Array => {
      const stored = seed.read();
      return stored.length >= size
        ? stored
        : refuse("SOURCE_FAILED", `The seed needs ${size} bytes.`);
    };
    addSource({ poll: read, strong: true });
  }
  return {
    kind: "ENTROPY",
    blockSize: size,
    random: inRequests(generate, size),
    generate,
    addSource,
    gather,
    update: (data) => stir(0, toBytes(data)),
    [Symbol.dispose]() {
      pool?.[Symbol.dispose]();
      pool = undefined;
    },
  };
}
