import { MBEDTLS_RSA_ALT, MBEDTLS_RSA_NO_CRT } from "@tinsel/config";
import {
  defaultRandom,
  fail,
  pickEngine,
  type Random,
  type RsaEngine,
  type RsaParts,
  wipe,
} from "@tinsel/core";
import { checkParts, completeParts, type SomeRsaParts } from "./parts.ts";
import { builtInEngine } from "./private-operation.ts";
import { checkInput, createPublicKey, type RsaPublicKey } from "./public-key.ts";

/** Where an operation gets its salt, padding and blinding. */
export interface RsaOptions {
  readonly random?: Random;
}

/** What the padding schemes need of a private key. A key that lives in hardware can supply it too. */
export interface RsaOperation {
  readonly publicKey: RsaPublicKey;
  /** The bare operation, without padding, on `publicKey.size` bytes that are less than `n`. */
  apply(input: Uint8Array, options?: RsaOptions): Uint8Array;
}

/** An RSA private key in memory. Disposing of it wipes it. */
export interface RsaPrivateKey extends RsaOperation {
  /** Chosen when the key is first used. */
  readonly engine: string;
  /** Copies of its numbers, without leading zeros, for the caller to wipe. */
  exportParts(): RsaParts;
  [Symbol.dispose](): void;
}

/**
 * Makes a key from `p`, `q` and `e` or from `n`, `e` and `d`, and any others of its numbers. It
 * deduces the rest and checks them all against each other; `checkParts` can also test the primes.
 */
export function createPrivateKey(given: SomeRsaParts): RsaPrivateKey {
  // Where it is given, the public half is the cheapest to refuse.
  if (given.n && given.e) createPublicKey({ n: given.n, e: given.e });
  const parts = completeParts(given);
  try {
    checkParts(parts);
    return holdKey(parts, createPublicKey(parts));
  } catch (error) {
    wipe(...Object.values(parts));
    throw error;
  }
}

function holdKey(checked: RsaParts, publicKey: RsaPublicKey): RsaPrivateKey {
  let parts: RsaParts | undefined = checked;
  let engine: RsaEngine | undefined;
  const alive = (): RsaParts => parts ?? fail("TINSEL_ERR_DISPOSED", "This key was disposed.");
  const prepared = (): RsaEngine => {
    engine ??= pickEngine("RSA", {
      driver: (driver) =>
        MBEDTLS_RSA_NO_CRT && !MBEDTLS_RSA_ALT ? undefined : driver.rsa?.(alive()),
      portable: !MBEDTLS_RSA_ALT && (() => builtInEngine(alive(), publicKey)),
    });
    return engine;
  };
  return {
    publicKey,
    get engine() {
      return prepared().engine;
    },
    apply(input, options) {
      checkInput(publicKey, input, "PRIVATE");
      return prepared().apply(input, options?.random ?? defaultRandom);
    },
    exportParts: () => completeParts(alive()),
    [Symbol.dispose]() {
      engine?.[Symbol.dispose]();
      wipe(...Object.values(parts ?? {}));
      engine = undefined;
      parts = undefined;
    },
  };
}
