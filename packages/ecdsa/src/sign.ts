import {
  MBEDTLS_ECDSA_DETERMINISTIC,
  MBEDTLS_ECDSA_GENKEY_ALT,
  MBEDTLS_ECDSA_SIGN_ALT,
} from "@tinsel/config";
import {
  briefBytes,
  concatInto,
  EMPTY,
  fail,
  type Hash,
  runAsync,
  runSync,
  type Task,
  wipe,
} from "@tinsel/core";
import {
  type Curve,
  generateSecret,
  publicKeyOf,
  type RandomOptions,
  type RestartOptions,
  readSecret,
} from "@tinsel/ecp";
import { demandDriver, disposed, internalsOf, pausing } from "@tinsel/ecp/internal";
import { createHmacDrbg, type Drbg } from "@tinsel/random";
import { pickScheme, type Scheme, truncate } from "./scheme.ts";
import { encodeDer, type FormatOptions, isDer } from "./signature.ts";

/** How to sign. */
export interface SignOptions extends FormatOptions, RandomOptions {
  /**
   * The hash that made the digest. With it the nonce is that of RFC 6979, and `random` is not used.
   * Without it, or in a build without `MBEDTLS_ECDSA_DETERMINISTIC`, the nonce is random.
   */
  readonly hash?: Hash;
}

/** A private key, checked once and kept. Disposing of it wipes the secret. */
export interface SigningKey extends Disposable {
  readonly curve: Curve;
  /** The engine that it runs on, such as `"wasm"`. */
  readonly engine: string;
  /** An uncompressed point, computed when first read. */
  readonly publicKey: Uint8Array;
  /** Signs a digest, not a message. One longer than the order is cut short, as the standard says. */
  sign(digest: Uint8Array, options?: SignOptions): Uint8Array;
  /** {@link sign} as a task that pauses under a budget. */
  signTask(digest: Uint8Array, options?: SignOptions & RestartOptions): Task<Uint8Array>;
}

/** A sound nonce gives a zero r or s once in 2^190 times or less. */
const MAX_NONCES = 10;

/** The generator of RFC 6979, section 3.3. */
function deterministicNonces(curve: Curve, hash: Hash, secret: Uint8Array, z: Uint8Array): Drbg {
  const seed = concatInto(briefBytes, [secret, z]);
  internalsOf(curve).scalars().multiplyAdd(EMPTY, EMPTY, z, seed.subarray(secret.length));
  try {
    return createHmacDrbg(hash, { seed });
  } finally {
    wipe(seed);
  }
}

class Signer implements SigningKey {
  readonly curve: Curve;
  readonly engine: string;
  readonly #scheme: Scheme;
  #secret: Uint8Array | undefined;
  #publicKey: Uint8Array | undefined;

  constructor(curve: Curve, secret: Uint8Array) {
    this.#scheme = pickScheme(curve, MBEDTLS_ECDSA_SIGN_ALT);
    this.#secret = readSecret(curve, secret);
    this.curve = curve;
    this.engine = this.#scheme.engine;
  }

  #alive(): Uint8Array {
    return this.#secret ?? disposed();
  }

  get publicKey(): Uint8Array {
    this.#publicKey ??= publicKeyOf(this.curve, this.#alive());
    return this.#publicKey;
  }

  sign(digest: Uint8Array, options?: SignOptions): Uint8Array {
    return runSync(this.signTask(digest, options));
  }

  *signTask(digest: Uint8Array, options?: SignOptions & RestartOptions): Task<Uint8Array> {
    const { curve } = this;
    const der = isDer(options);
    const z = truncate(curve, digest);
    const generator =
      MBEDTLS_ECDSA_DETERMINISTIC && options?.hash
        ? deterministicNonces(curve, options.hash, this.#alive(), z)
        : undefined;
    let nonce: Uint8Array | undefined;
    try {
      for (let tries = 0; tries < MAX_NONCES; tries++) {
        nonce = generateSecret(curve, generator ?? options);
        const raw = yield* this.#scheme.sign(this.#alive(), z, nonce, options);
        // After a disposal during a pause, s = z / nonce would give the nonce away.
        this.#alive();
        if (raw) return der ? encodeDer(raw) : raw;
      }
      return fail("MBEDTLS_ERR_ECP_RANDOM_FAILED", "`random` gives no nonce that can be used.");
    } finally {
      wipe(nonce);
      generator?.[Symbol.dispose]();
    }
  }

  [Symbol.dispose](): void {
    wipe(this.#secret);
    this.#secret = undefined;
  }
}

/** Keeps a copy of a private key, for many signatures. */
export function signingKey(curve: Curve, secret: Uint8Array): SigningKey {
  return new Signer(curve, secret);
}

/** A new key that cannot be exported. For one to store, pass `generateSecret`'s to {@link signingKey}. */
export function generateSigningKey(curve: Curve, options?: RandomOptions): SigningKey {
  if (MBEDTLS_ECDSA_GENKEY_ALT) demandDriver(curve, "ECDSA key generation");
  const secret = generateSecret(curve, options);
  try {
    return signingKey(curve, secret);
  } finally {
    wipe(secret);
  }
}

/** Signs a digest, not a message. One longer than the order is cut short, as the standard says. */
export function sign(
  curve: Curve,
  secret: Uint8Array,
  digest: Uint8Array,
  options?: SignOptions,
): Uint8Array {
  return runSync(signTask(curve, secret, digest, options));
}

/** {@link sign} as a task that pauses under a budget. */
export function* signTask(
  curve: Curve,
  secret: Uint8Array,
  digest: Uint8Array,
  options?: SignOptions & RestartOptions,
): Task<Uint8Array> {
  const key = signingKey(curve, secret);
  try {
    return yield* key.signTask(digest, options);
  } finally {
    key[Symbol.dispose]();
  }
}

/** {@link sign}, giving the event loop a turn after each `maxOps` (by default 1,000). */
export function signAsync(
  curve: Curve,
  secret: Uint8Array,
  digest: Uint8Array,
  options?: SignOptions & RestartOptions,
): Promise<Uint8Array> {
  return runAsync(signTask(curve, secret, digest, pausing(options)));
}
