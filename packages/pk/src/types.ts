import type { MaybePromise, Random, Task } from "@tinsel/core";
import type { Curve } from "@tinsel/ecp";
import type { Hash } from "@tinsel/md";

/** How to sign. ECDSA signatures are in DER. */
export type SignatureAlgorithm =
  | { readonly scheme: "ecdsa" | "rsa-pkcs1"; readonly hash: Hash }
  | {
      readonly scheme: "rsa-pss";
      readonly hash: Hash;
      /** Default: `hash`. */
      readonly mgfHash?: Hash;
      /** Default: the hash's size (or the most that fits) to sign, and any length to verify. */
      readonly saltLength?: number;
    }
  | { readonly scheme: "ed25519" };

/** `"ec"` covers X25519 and X448. */
export type KeyType = "rsa" | "ec" | "ed25519";

/** Where an operation gets its randomness. */
export interface RandomOptions {
  readonly random?: Random;
}

/** The options of an operation that can pause. */
export interface TaskOptions extends RandomOptions {
  /** Offer the caller a turn after about this many field multiplications. */
  readonly maxOps?: number;
}

/** How RSA pads what it encrypts. */
export interface EncryptOptions extends RandomOptions {
  readonly padding: "pkcs1" | "oaep";
  /** OAEP's hash. Default: SHA-256. */
  readonly hash?: Hash;
  /** OAEP's label. */
  readonly label?: Uint8Array;
}

/** How RSA unpads what it decrypts. */
export interface DecryptOptions extends EncryptOptions {
  /** Returned, in constant time, unless the padding is good and the message is just as long. */
  readonly fallback?: Uint8Array;
}

/** The public half of any key. */
export interface PublicKey {
  readonly type: KeyType;
  readonly bits: number;
  /** Of an `"ec"` key. */
  readonly curve?: Curve;
  /** Of an `"ec"` or `"ed25519"` key: uncompressed as in SEC 1, or as in RFC 7748 or RFC 8032. */
  readonly point?: Uint8Array;
  /** Of an `"rsa"` key: the modulus, big-endian, without leading zeros. */
  readonly n?: Uint8Array;
  /** Of an `"rsa"` key: the exponent, likewise. */
  readonly e?: Uint8Array;
  /** False for any signature that is not good, and for an algorithm that does not fit the key. */
  verify(algorithm: SignatureAlgorithm, message: Uint8Array, signature: Uint8Array): boolean;
  /** {@link verify} for a message that is already hashed. Ed25519 has no such form. */
  verifyHash(algorithm: SignatureAlgorithm, digest: Uint8Array, signature: Uint8Array): boolean;
  /** {@link verify} in steps, where the key and the build can pause. */
  verifyTask?(
    algorithm: SignatureAlgorithm,
    message: Uint8Array,
    signature: Uint8Array,
    options?: TaskOptions,
  ): Task<boolean>;
  /** RSA only. */
  encrypt?(plaintext: Uint8Array, options: EncryptOptions): Uint8Array;
}

/** What certificates and TLS need of a private key. Raw keys, PSA keys and remote signers have it. */
export interface PrivateKey {
  readonly publicKey: PublicKey;
  sign(
    algorithm: SignatureAlgorithm,
    message: Uint8Array,
    options?: RandomOptions,
  ): MaybePromise<Uint8Array>;
  /** Does the key's policy allow this algorithm? Without this member, any that fits the key will do. */
  canSign?(algorithm: SignatureAlgorithm): boolean;
  /** {@link sign} in steps, where the key and the build can pause. */
  signTask?(
    algorithm: SignatureAlgorithm,
    message: Uint8Array,
    options?: TaskOptions,
  ): Task<Uint8Array>;
  /** Diffie-Hellman with the peer's point. `"ec"` only. */
  agree?(peerPoint: Uint8Array): MaybePromise<Uint8Array>;
  /** RSA only. */
  decrypt?(ciphertext: Uint8Array, options: DecryptOptions): MaybePromise<Uint8Array>;
}

/** A private key held in this process's memory, so that nothing waits. Disposing of it wipes it. */
export interface LocalPrivateKey extends PrivateKey {
  sign(algorithm: SignatureAlgorithm, message: Uint8Array, options?: RandomOptions): Uint8Array;
  /** {@link sign} for a message that is already hashed. Ed25519 has no such form. */
  signHash(algorithm: SignatureAlgorithm, digest: Uint8Array, options?: RandomOptions): Uint8Array;
  agree?(peerPoint: Uint8Array): Uint8Array;
  decrypt?(ciphertext: Uint8Array, options: DecryptOptions): Uint8Array;
  /** A copy of the secret as {@link RawPrivateKey} has it, for the caller to wipe. */
  exportSecret(): Uint8Array;
  [Symbol.dispose](): void;
}

/** A public key's bare numbers. Any {@link PublicKey} is one. The point may be compressed. */
export type RawPublicKey = Pick<PublicKey, "type" | "curve" | "point" | "n" | "e">;

/** A private key's bare secret, in the form that PSA imports and exports. */
export interface RawPrivateKey {
  readonly type: KeyType;
  /** Of an `"ec"` key. */
  readonly curve?: Curve;
  /** An `RSAPrivateKey` in DER, a scalar as in SEC 1 or RFC 7748, or Ed25519's seed. */
  readonly secret: Uint8Array;
}
