import { bytesToBigint } from "@tinsel/bignum";
import { TINSEL_WASM } from "@tinsel/config";
import {
  cachedEngine,
  checkBytes,
  copyBytes,
  type Ed25519Engine,
  type Ed25519Signer,
  toBytes,
  wipe,
} from "@tinsel/core";
import type { RandomOptions } from "@tinsel/ecp";
import {
  CURVE25519,
  disposed,
  drawBytes,
  EDWARDS25519,
  invalidKey,
  portableEdwards,
  wasmEdwards,
  xOf,
  yOf,
} from "@tinsel/ecp/internal";
import { overGroup } from "./scheme.ts";

/** An Ed25519 private key, expanded once and kept. Disposing of it wipes the secret. */
export interface SigningKey extends Disposable {
  /** The engine that it runs on, such as `"wasm"`. */
  readonly engine: string;
  /** 32 bytes. */
  readonly publicKey: Uint8Array;
  /** The 64-byte signature of a whole message, not of a digest. */
  sign(message: string | Uint8Array): Uint8Array;
}

const KEY_SIZE = 32;

const chosen = /* @__PURE__ */ cachedEngine<Ed25519Engine>("Ed25519", {
  driver: (driver) => driver.ed25519?.(),
  wasm:
    TINSEL_WASM &&
    (() => {
      const group = wasmEdwards();
      return group && overGroup(group);
    }),
  portable: () => overGroup(portableEdwards()),
});

function checkKeySize(key: Uint8Array, what: string): Uint8Array {
  const { length } = checkBytes(key, what);
  return length === KEY_SIZE ? key : invalidKey(`${what} has ${KEY_SIZE} bytes, not ${length}.`);
}

/** Keeps the private key of a 32-byte seed, for many signatures. */
export function signingKey(seed: Uint8Array): SigningKey {
  const engine = chosen();
  let signer: Ed25519Signer | undefined = engine.signer(checkKeySize(seed, "An Ed25519 seed"));
  return {
    engine: engine.engine,
    // A copy, since signing one message under two public keys would give the secret away.
    publicKey: copyBytes(signer.publicKey),
    sign: (message) => (signer ?? disposed()).sign(toBytes(message, "The message")),
    [Symbol.dispose]() {
      signer?.[Symbol.dispose]();
      signer = undefined;
    },
  };
}

/** A new key that cannot be exported. For one to store, pass 32 random bytes to {@link signingKey}. */
export function generateSigningKey(options?: RandomOptions): SigningKey {
  const seed = drawBytes(KEY_SIZE, options);
  try {
    return signingKey(seed);
  } finally {
    wipe(seed);
  }
}

function withKey<T>(seed: Uint8Array, use: (key: SigningKey) => T): T {
  const key = signingKey(seed);
  try {
    return use(key);
  } finally {
    key[Symbol.dispose]();
  }
}

/** The public key of a 32-byte seed. */
export function publicKeyOf(seed: Uint8Array): Uint8Array {
  return withKey(seed, (key) => key.publicKey);
}

/** The 64-byte signature of a whole message, not of a digest. */
export function sign(seed: Uint8Array, message: string | Uint8Array): Uint8Array {
  return withKey(seed, (key) => key.sign(message));
}

/** Is y reduced, and not that of one of the eight points of low order? */
function hasSoundY(publicKey: Uint8Array): boolean {
  const { p } = CURVE25519;
  const y = yOf(checkKeySize(publicKey, "An Ed25519 public key"));
  const yy = (y * y) % p;
  // Orders 1, 2 and 4 have y of 1, -1 and 0. Order 8 doubles to y = 0, so that x^2 = -y^2.
  return y < p && yy > 1n && (EDWARDS25519.d * yy * yy + 2n * yy) % p !== 1n;
}

/** Gives a copy of a public key. One off the curve, of low order or not reduced throws. */
export function checkPublicKey(publicKey: Uint8Array): Uint8Array {
  return hasSoundY(publicKey) && xOf(publicKey) !== undefined
    ? copyBytes(publicKey)
    : invalidKey("The Ed25519 public key is off the curve, of low order or not reduced.");
}

/**
 * Is this the key's signature of the message? It is not if it is malformed, or if the key would fail
 * {@link checkPublicKey}. A key that is not 32 bytes throws.
 */
export function verify(
  publicKey: Uint8Array,
  message: string | Uint8Array,
  signature: Uint8Array,
): boolean {
  const bytes = toBytes(message, "The message");
  const copy = copyBytes(checkBytes(signature, "A signature"));
  return (
    hasSoundY(publicKey) &&
    copy.length === 64 &&
    bytesToBigint(copy.slice(32).reverse()) < CURVE25519.n &&
    chosen().verify(publicKey, bytes, copy)
  );
}
