// ML-KEM (FIPS 203, sections 6 and 7).
import { TINSEL_WASM } from "@tinsel/config";
import {
  cachedEngine,
  checkBytes,
  copyBytes,
  copyIf,
  defaultRandom,
  fail,
  maskEqualBytes,
  type Random,
  wipe,
} from "@tinsel/core";
import { sha3_256, sha3_512, shake256 } from "@tinsel/sha3";
import { kernel } from "./generated/ring.ts";
import { CIPHERTEXT_SIZE, type Pke, PUBLIC_KEY_SIZE, pkeOn, RANK } from "./pke.ts";
import { portableRing } from "./portable.ts";

/** The receiver's keys. */
export interface KemKeyPair extends Disposable {
  /** `"wasm"` or `"portable"`. */
  readonly engine: string;
  readonly publicKey: Uint8Array;
  /**
   * The 32-byte secret in a ciphertext. One that was altered gives an unrelated secret and no
   * error, so that an attacker learns nothing. Only a wrong length throws.
   */
  decapsulate(ciphertext: Uint8Array): Uint8Array;
}

/** What the sender gets: a ciphertext to send, and the 32-byte secret in it. */
export interface Encapsulation {
  readonly ciphertext: Uint8Array;
  readonly secret: Uint8Array;
}

/** Where a call's randomness comes from. */
export interface KemOptions {
  readonly random?: Random;
}

/** A key encapsulation mechanism. */
export interface Kem {
  readonly publicKeySize: number;
  readonly ciphertextSize: number;
  /** New keys, from one call to `random` for a seed. */
  generateKeyPair(options?: KemOptions): KemKeyPair;
  /** The keys of a secret 64-byte seed (d and then z), which is the form in which to store them. */
  keyPairFrom(seed: Uint8Array): KemKeyPair;
  /** A new secret for the key's owner, from one call to `random`. A malformed key throws. */
  encapsulate(publicKey: Uint8Array, options?: KemOptions): Encapsulation;
}

const currentPke = /* @__PURE__ */ cachedEngine<Pke>("ML-KEM", {
  driver: () => undefined,
  wasm:
    TINSEL_WASM &&
    (() => {
      const ring = kernel();
      return ring && pkeOn("wasm", ring);
    }),
  portable: () => pkeOn("portable", portableRing()),
});

function sized(bytes: Uint8Array, size: number, what: string): Uint8Array {
  const { length } = checkBytes(bytes, what);
  return length === size
    ? bytes
    : fail("TINSEL_ERR_MLKEM_BAD_INPUT", `${what} must be ${size} bytes, not ${length}.`);
}

/** ML-KEM.Encaps_internal. */
function encapsulateMessage(
  pke: Pke,
  publicKey: Uint8Array,
  keyHash: Uint8Array,
  message: Uint8Array,
): Encapsulation {
  const derived = sha3_512([message, keyHash]);
  try {
    const ciphertext = pke.encrypt(publicKey, message, derived.subarray(32));
    return { ciphertext, secret: derived.slice(0, 32) };
  } finally {
    wipe(derived, message);
  }
}

function keyPairFrom(seed: Uint8Array): KemKeyPair {
  const pke = currentPke();
  const derived = sha3_512([sized(seed, 64, "The seed").subarray(0, 32), Uint8Array.of(RANK)]);
  const { publicKey, secret } = pke.generate(derived.subarray(0, 32), derived.subarray(32));
  wipe(derived);
  const rejection = copyBytes(seed.subarray(32));
  const keyHash = sha3_256(publicKey);
  let disposed = false;
  const dispose = (): void => {
    wipe(secret, rejection);
    disposed = true;
  };
  return {
    engine: pke.engine,
    publicKey: copyBytes(publicKey),
    decapsulate(ciphertext) {
      if (disposed) fail("TINSEL_ERR_DISPOSED", "This key was disposed.");
      const message = pke.decrypt(secret, sized(ciphertext, CIPHERTEXT_SIZE, "The ciphertext"));
      const again = encapsulateMessage(pke, publicKey, keyHash, message);
      const shared = shake256([rejection, ciphertext], 32);
      copyIf(maskEqualBytes(again.ciphertext, ciphertext), shared, again.secret);
      wipe(again.ciphertext, again.secret);
      return shared;
    },
    [Symbol.dispose]: dispose,
  };
}

/** ML-KEM-768 (FIPS 203). */
export const mlkem768: Kem = {
  publicKeySize: PUBLIC_KEY_SIZE,
  ciphertextSize: CIPHERTEXT_SIZE,
  generateKeyPair({ random = defaultRandom } = {}) {
    const seed = random(64);
    const pair = keyPairFrom(seed);
    wipe(seed);
    return pair;
  },
  keyPairFrom,
  encapsulate(publicKey, { random = defaultRandom } = {}) {
    const keyHash = sha3_256(sized(publicKey, PUBLIC_KEY_SIZE, "The public key"));
    return encapsulateMessage(
      currentPke(),
      publicKey,
      keyHash,
      sized(random(32), 32, "The randomness"),
    );
  },
};
