import {
  MBEDTLS_CTR_DRBG_C,
  MBEDTLS_PSA_CRYPTO_EXTERNAL_RNG,
  MBEDTLS_PSA_HMAC_DRBG_MD_TYPE,
  MBEDTLS_PSA_INJECT_ENTROPY,
} from "@tinsel/config";
import {
  concatAll,
  copyBytes,
  defaultRandom,
  EMPTY,
  fail,
  hostRandom,
  isBytes,
  messageOf,
  type Random,
  wipe,
} from "@tinsel/core";
import { hashById, hashByName } from "@tinsel/md";
import type { Storage } from "@tinsel/psa-storage";
import {
  createCtrDrbg,
  createEntropy,
  createHmacDrbg,
  type Drbg,
  type EntropySource,
  type SeedStore,
} from "@tinsel/random";
import type { PsaDriver } from "./drivers/types.ts";
import { checkUint, hasCode, invalid, notPermitted, unsupported } from "./errors.ts";
import { type Generator, stateIfAny } from "./state.ts";

/** Where Mbed TLS keeps the seed of an injected-entropy build. */
const SEED_UID = 0xffffff52n;
const MIN_SEED_SIZE = 64;
const MAX_SEED_SIZE = 1024;

/** What each poll of a driver must come to, and how often it may be asked for that. */
const WANTED_BITS = 512;
const MAX_POLLS = 1024;

/** A driver as a source whose every poll is worth a whole seed, by the driver's own estimates. */
function driverSource(driver: PsaDriver): EntropySource {
  const poll = (): Uint8Array => {
    const parts: Uint8Array[] = [];
    try {
      for (let bits = 0; bits < WANTED_BITS; ) {
        const { bytes = EMPTY, estimateBits = 0 } = driver.getEntropy?.(WANTED_BITS / 8) ?? {};
        bits += checkUint(estimateBits, "A driver's estimate", 8 * bytes.length);
        if (parts.push(copyBytes(bytes)) > MAX_POLLS)
          throw new Error(`${driver.name} gives too little entropy.`);
      }
      return concatAll(parts);
    } finally {
      wipe(...parts);
    }
  };
  return { poll, strong: true };
}

function storedSeed(storage: Storage | undefined): SeedStore {
  if (!storage?.list().includes(SEED_UID)) {
    return fail(
      "PSA_ERROR_INSUFFICIENT_ENTROPY",
      "This build needs a seed in its storage. Call injectEntropy once.",
    );
  }
  return { read: () => storage.get(SEED_UID), write: (seed) => storage.set(SEED_UID, seed) };
}

function createDrbg(entropy?: Random): Drbg {
  const options = { entropy, personalization: "PSA" };
  if (MBEDTLS_CTR_DRBG_C && !MBEDTLS_PSA_HMAC_DRBG_MD_TYPE) return createCtrDrbg(options);
  const hash =
    hashById(MBEDTLS_PSA_HMAC_DRBG_MD_TYPE) ?? hashByName("SHA512") ?? hashByName("SHA256");
  return createHmacDrbg(hash ?? unsupported("A random generator"), options);
}

function seededGenerator(storage: Storage | undefined, drivers: readonly PsaDriver[]): Generator {
  const sources = drivers.filter((driver) => driver.getEntropy).map(driverSource);
  const seed = MBEDTLS_PSA_INJECT_ENTROPY ? storedSeed(storage) : undefined;
  if (sources.length === 0 && !seed) return createDrbg();
  if (hostRandom()) sources.push({ poll: defaultRandom, strong: true });
  const pool = createEntropy({ sources, seed });
  const drbg = createDrbg(pool.random);
  return {
    random: drbg.random,
    [Symbol.dispose]() {
      drbg[Symbol.dispose]();
      pool[Symbol.dispose]();
    },
  };
}

/** An application's own generator, whose failures get the right status. */
export function externalGenerator(external: Random): Generator {
  const random: Random = (length) => {
    try {
      const bytes = external(length);
      if (isBytes(bytes) && bytes.length === length) return copyBytes(bytes);
      throw new Error(`it did not give ${length} bytes`);
    } catch (error) {
      return fail(
        "PSA_ERROR_INSUFFICIENT_ENTROPY",
        `The external generator failed: ${messageOf(error)}`,
        error,
      );
    }
  };
  return { random };
}

/** The library's own generator, seeded from the host, the drivers and the stored seed. */
export const ownGenerator = (
  storage: Storage | undefined,
  drivers: readonly PsaDriver[],
): Generator =>
  MBEDTLS_PSA_CRYPTO_EXTERNAL_RNG
    ? fail(
        "PSA_ERROR_INSUFFICIENT_ENTROPY",
        "This build has no generator. Pass `random` to cryptoInit.",
      )
    : seededGenerator(storage, drivers);

/**
 * Gives a device without a source of entropy its seed: 64 to 1,024 secret bytes, once in its life,
 * before `cryptoInit`. Only a build with `MBEDTLS_PSA_INJECT_ENTROPY` has a use for it.
 */
export function injectEntropy(storage: Storage, seed: Uint8Array): void {
  if (!MBEDTLS_PSA_INJECT_ENTROPY) unsupported("Injected entropy");
  if (stateIfAny()) notPermitted("Entropy can be injected only before cryptoInit.");
  if (!isBytes(seed) || seed.length < MIN_SEED_SIZE || seed.length > MAX_SEED_SIZE) {
    invalid(`A seed has ${MIN_SEED_SIZE} to ${MAX_SEED_SIZE} bytes.`);
  }
  try {
    storage.create(SEED_UID, seed);
  } catch (error) {
    if (hasCode(error, "PSA_ERROR_ALREADY_EXISTS"))
      notPermitted("This storage has a seed already.");
    throw error;
  }
}
