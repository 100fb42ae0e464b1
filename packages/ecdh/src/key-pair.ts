import { MBEDTLS_ECDH_COMPUTE_SHARED_ALT, MBEDTLS_ECDH_GEN_PUBLIC_ALT } from "@tinsel/config";
import { copyBytes, type EcdhEngine, pickEngine, runAsync, type Task, wipe } from "@tinsel/core";
import {
  type Curve,
  generateSecret,
  type RandomOptions,
  type RestartOptions,
  readSecret,
} from "@tinsel/ecp";
import {
  budgetOf,
  checkMultiplicand,
  disposed,
  internalsOf,
  lowOrder,
  pausing,
  sumOf,
} from "@tinsel/ecp/internal";

/** A private key for ECDH, X25519 or X448. Disposing of it wipes the secret. */
export interface KeyPair extends Disposable {
  readonly curve: Curve;
  /** The engine that it runs on, such as `"wasm"`. */
  readonly engine: string;
  /** An uncompressed point, or the u coordinate of RFC 7748. */
  readonly publicKey: Uint8Array;
  /**
   * The shared x coordinate, in `curve.size` bytes. Pass it through a KDF before using it as a key.
   * A point that is malformed, off the curve or of low order throws.
   */
  agree(peerPublicKey: Uint8Array): Uint8Array;
  /** {@link agree} as a task that pauses under a budget. */
  agreeTask(peerPublicKey: Uint8Array, options?: RestartOptions): Task<Uint8Array>;
  /** {@link agree}, giving the event loop a turn after each `maxOps` (by default 1,000). */
  agreeAsync(peerPublicKey: Uint8Array, options?: RestartOptions): Promise<Uint8Array>;
}

/** Takes the x coordinate out of a secret point. */
function xOf(curve: Curve, point: Uint8Array | undefined): Uint8Array | undefined {
  if (!point || curve.type === "montgomery") return point;
  const x = point.slice(1, 1 + curve.size);
  wipe(point);
  return x;
}

/** ECDH by the curve's own engine, which may itself be a driver. */
function byMultiplication(curve: Curve, secret: Uint8Array): EcdhEngine {
  const arithmetic = internalsOf(curve).engine();
  return {
    engine: arithmetic.engine,
    publicKey: () => arithmetic.multiply(secret) ?? lowOrder(curve),
    agree: (peer) => xOf(curve, arithmetic.multiply(secret, peer)),
    [Symbol.dispose]() {},
  };
}

class Pair implements KeyPair {
  readonly curve: Curve;
  readonly engine: string;
  readonly #secret: Uint8Array;
  #key: EcdhEngine | undefined;
  #publicKey: Uint8Array | undefined;

  /** Takes over `secret`, which is in its standard form. */
  constructor(curve: Curve, secret: Uint8Array, publicKey?: Uint8Array) {
    const builtIn = !MBEDTLS_ECDH_GEN_PUBLIC_ALT && !MBEDTLS_ECDH_COMPUTE_SHARED_ALT;
    this.#secret = secret;
    this.#publicKey = publicKey;
    this.#key = pickEngine("ECDH", {
      driver: (driver) => driver.ecdh?.(curve, secret),
      portable: builtIn && (() => byMultiplication(curve, secret)),
    });
    this.curve = curve;
    this.engine = this.#key.engine;
  }

  #alive(): EcdhEngine {
    return this.#key ?? disposed();
  }

  get publicKey(): Uint8Array {
    this.#publicKey ??= this.#alive().publicKey();
    return this.#publicKey;
  }

  agree(peerPublicKey: Uint8Array): Uint8Array {
    const peer = checkMultiplicand(this.curve, peerPublicKey);
    return this.#alive().agree(peer) ?? lowOrder(this.curve);
  }

  *agreeTask(peerPublicKey: Uint8Array, options?: RestartOptions): Task<Uint8Array> {
    if (!budgetOf(options)) return this.agree(peerPublicKey);
    const { curve } = this;
    const peer = checkMultiplicand(curve, peerPublicKey);
    this.#alive();
    const point = yield* sumOf(curve, [[this.#secret, peer]], options);
    // Disposal during a pause has left the rest of the work with a wiped secret.
    if (!this.#key) wipe(point);
    this.#alive();
    return xOf(curve, point) ?? lowOrder(curve);
  }

  agreeAsync(peerPublicKey: Uint8Array, options?: RestartOptions): Promise<Uint8Array> {
    return runAsync(this.agreeTask(peerPublicKey, pausing(options)));
  }

  [Symbol.dispose](): void {
    this.#key?.[Symbol.dispose]();
    this.#key = undefined;
    wipe(this.#secret);
  }
}

/** The key pair of a private key, which is copied. Its public key is computed when first read. */
export function keyPairFrom(curve: Curve, secret: Uint8Array): KeyPair {
  return new Pair(curve, readSecret(curve, secret));
}

/** A new key pair. For X25519 and X448, `random` is called once, for `curve.size` bytes. */
export function generateKeyPair(curve: Curve, options?: RandomOptions): KeyPair {
  const pair = new Pair(curve, generateSecret(curve, options));
  // Reading it now keeps it readable after disposal.
  void pair.publicKey;
  return pair;
}

/** {@link generateKeyPair} as a task that pauses under a budget. */
export function* generateKeyPairTask(
  curve: Curve,
  options?: RandomOptions & RestartOptions,
): Task<KeyPair> {
  if (!budgetOf(options)) return generateKeyPair(curve, options);
  const secret = generateSecret(curve, options);
  try {
    const publicKey = yield* sumOf(curve, [[secret]], options);
    return new Pair(curve, copyBytes(secret), publicKey);
  } finally {
    wipe(secret);
  }
}

/** {@link generateKeyPair}, giving the event loop a turn after each `maxOps` (by default 1,000). */
export function generateKeyPairAsync(
  curve: Curve,
  options?: RandomOptions & RestartOptions,
): Promise<KeyPair> {
  return runAsync(generateKeyPairTask(curve, pausing(options)));
}
