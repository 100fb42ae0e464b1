import type { AeadLengths, MaybePromise } from "@tinsel/core";
import type { KeyAttributes } from "../keys/attributes.ts";

/**
 * What an entry point gives, at once or as a promise. It declines by giving `undefined` or by
 * throwing `PSA_ERROR_NOT_SUPPORTED`. The bytes of a result pass to the library, which may wipe them.
 */
export type Answer<T> = MaybePromise<T | undefined>;

/** A key, as a driver sees it. Its policy has been checked. */
export interface DriverKey {
  readonly attributes: KeyAttributes;
  /**
   * The export format for a transparent key, and whatever the driver made for an opaque one. It is
   * not to be changed, and is valid until the call or the operation ends.
   */
  readonly material: Uint8Array;
}

/** What a driver made of a new key. */
export interface CreatedKey {
  /** What to keep. A secure element, whose keys are known by their slots, leaves it out. */
  readonly material?: Uint8Array;
  /** The key's size. Needed where the attributes say 0. */
  readonly bits?: number;
}

/** The state of a multi-part operation inside a driver. Calls come one at a time, in a valid order. */
export interface Context {
  /** Called once, however the operation ended. */
  abort?(): void;
}

/** A MAC in progress. The result may be longer than the algorithm asks for. */
export interface MacContext extends Context {
  update(input: Uint8Array): MaybePromise<void>;
  finish(): MaybePromise<Uint8Array>;
}

/** A hash in progress. */
export interface HashContext extends MacContext {
  clone(): MaybePromise<HashContext>;
}

/** A cipher in progress. `setIv` is not called for an algorithm that has none. */
export interface CipherContext extends Context {
  setIv(iv: Uint8Array): MaybePromise<void>;
  update(input: Uint8Array): MaybePromise<Uint8Array>;
  finish(): MaybePromise<Uint8Array>;
}

/** The end of an AEAD encryption. */
export interface AeadEnding {
  /** What `update` had held back. */
  readonly ciphertext: Uint8Array;
  readonly tag: Uint8Array;
}

/** An AEAD message in progress. */
export interface AeadContext extends Context {
  /** Comes first. CCM always gets `lengths`. */
  start(nonce: Uint8Array, lengths?: AeadLengths): MaybePromise<void>;
  updateAd(input: Uint8Array): MaybePromise<void>;
  update(input: Uint8Array): MaybePromise<Uint8Array>;
  finish(): MaybePromise<AeadEnding>;
  /** Gives what `update` had held back, or throws `PSA_ERROR_INVALID_SIGNATURE`. */
  verify(tag: Uint8Array): MaybePromise<Uint8Array>;
}

/** A signature or verification that is done a part at a time. */
export interface InterruptibleContext<Result> extends Context {
  /** Does up to about `maxOps` units of work. `result` is there once all is done. */
  complete(maxOps: number): MaybePromise<{ readonly ops: number; readonly result?: Result }>;
}

/** One input of a derivation: bytes, the cost, or a key of the driver's location. */
export interface DerivationInput {
  readonly step: number;
  readonly value: Uint8Array | number | DriverKey;
}

/** A derivation that has all its inputs. */
export interface DerivationContext extends Context {
  /** The next `length` bytes. They are within the capacity. */
  output(length: number): MaybePromise<Uint8Array>;
}

/** What a PAKE runs on. */
export interface PakeCipherSuite {
  /** `ALG_JPAKE`. */
  readonly algorithm: number;
  /** A `PAKE_PRIMITIVE`. */
  readonly primitive: number;
  readonly hash: number;
}

/** What the first stage of a PAKE collects, and the second hands to a driver. */
export interface PakeInputs {
  readonly cipherSuite: PakeCipherSuite;
  readonly password: DriverKey;
  readonly user: Uint8Array;
  readonly peer: Uint8Array;
}

/** Where in J-PAKE a value belongs. */
export interface PakeStep {
  /** Round one has the shares `"x1"` and `"x2"`, and round two has `"x2s"`. */
  readonly share: "x1" | "x2" | "x2s";
  /** A `PAKE_STEP_*`. */
  readonly step: number;
}

/** A PAKE in its second stage. */
export interface PakeContext extends Context {
  output(step: PakeStep): MaybePromise<Uint8Array>;
  input(step: PakeStep, input: Uint8Array): MaybePromise<void>;
  getImplicitKey(): MaybePromise<Uint8Array>;
}

/** Bytes from a source of entropy. */
export interface Entropy {
  readonly bytes: Uint8Array;
  /** How many bits of entropy they are known to hold. */
  readonly estimateBits: number;
}

/** The slots of a secure element. `data` is the driver's own, and is stored after each change. */
export interface SecureElement {
  /** The length of `data`, which starts as zeros. */
  readonly persistentDataSize?: number;
  /** Chooses a free slot. */
  allocate(attributes: KeyAttributes, data: Uint8Array): MaybePromise<number>;
  /**
   * Throws unless the application may have `attributes.slotNumber`: a free slot to create a key in,
   * or to `"register"` one that holds a key already. Without it, no slot can be chosen.
   */
  validate?(
    attributes: KeyAttributes,
    data: Uint8Array,
    purpose: "create" | "register",
  ): MaybePromise<void>;
  /** Erases and frees a slot. After a crash it may get an empty one, which is no error. */
  destroy(slotNumber: number, data: Uint8Array): MaybePromise<void>;
}

/** Which way a cipher or an AEAD runs. */
export type Direction = "encrypt" | "decrypt";

/** An accelerator, or a keeper of keys. Every entry point is optional. */
export interface PsaDriver {
  readonly name: string;
  /**
   * With a location the driver is opaque, and alone serves the keys there. Without one it is
   * transparent: it is asked about ordinary keys, and what it declines falls back to the next driver
   * and last to the built-in code.
   */
  readonly location?: number;
  /** Makes an opaque driver a secure element, whose keys have an `attributes.slotNumber`. */
  readonly secureElement?: SecureElement;
  init?(): MaybePromise<void>;
  /** About `length` bytes for the random generator. It is asked again until the estimates suffice. */
  getEntropy?(length: number): Entropy;

  /** A key that the device was made with. Its id is from `KEY_ID_BUILTIN_MIN` to `_MAX`. */
  getBuiltinKey?(
    id: number,
    owner: number,
  ): Answer<{ readonly attributes: Partial<KeyAttributes>; readonly material: Uint8Array }>;
  importKey?(attributes: KeyAttributes, data: Uint8Array): Answer<CreatedKey>;
  /** `customData` is an RSA exponent, or empty. */
  generateKey?(attributes: KeyAttributes, customData: Uint8Array): Answer<CreatedKey>;
  /** Opaque drivers only. */
  copyKey?(key: DriverKey, attributes: KeyAttributes): Answer<CreatedKey>;
  /** Opaque drivers only. */
  exportKey?(key: DriverKey): Answer<Uint8Array>;
  exportPublicKey?(key: DriverKey): Answer<Uint8Array>;
  /** Opaque drivers only: the key's id has been freed, or could not be had. */
  destroyKey?(key: DriverKey): MaybePromise<void>;

  hashCompute?(algorithm: number, input: Uint8Array): Answer<Uint8Array>;
  hashSetup?(algorithm: number): Answer<HashContext>;
  macCompute?(key: DriverKey, algorithm: number, input: Uint8Array): Answer<Uint8Array>;
  macSetup?(key: DriverKey, algorithm: number): Answer<MacContext>;
  /** The IV is part of neither the input nor the result. */
  cipherEncrypt?(
    key: DriverKey,
    algorithm: number,
    iv: Uint8Array,
    input: Uint8Array,
  ): Answer<Uint8Array>;
  cipherDecrypt?(
    key: DriverKey,
    algorithm: number,
    iv: Uint8Array,
    input: Uint8Array,
  ): Answer<Uint8Array>;
  cipherSetup?(key: DriverKey, algorithm: number, direction: Direction): Answer<CipherContext>;
  aeadEncrypt?(
    key: DriverKey,
    algorithm: number,
    nonce: Uint8Array,
    additionalData: Uint8Array,
    plaintext: Uint8Array,
  ): Answer<Uint8Array>;
  aeadDecrypt?(
    key: DriverKey,
    algorithm: number,
    nonce: Uint8Array,
    additionalData: Uint8Array,
    ciphertext: Uint8Array,
  ): Answer<Uint8Array>;
  aeadSetup?(key: DriverKey, algorithm: number, direction: Direction): Answer<AeadContext>;

  signHash?(key: DriverKey, algorithm: number, hash: Uint8Array): Answer<Uint8Array>;
  verifyHash?(
    key: DriverKey,
    algorithm: number,
    hash: Uint8Array,
    signature: Uint8Array,
  ): Answer<boolean>;
  /** If it declines, the message is hashed for `signHash`. */
  signMessage?(key: DriverKey, algorithm: number, message: Uint8Array): Answer<Uint8Array>;
  /** If it declines, the message is hashed for `verifyHash`. */
  verifyMessage?(
    key: DriverKey,
    algorithm: number,
    message: Uint8Array,
    signature: Uint8Array,
  ): Answer<boolean>;
  signHashStart?(
    key: DriverKey,
    algorithm: number,
    hash: Uint8Array,
  ): Answer<InterruptibleContext<Uint8Array>>;
  verifyHashStart?(
    key: DriverKey,
    algorithm: number,
    hash: Uint8Array,
    signature: Uint8Array,
  ): Answer<InterruptibleContext<boolean>>;
  asymmetricEncrypt?(
    key: DriverKey,
    algorithm: number,
    input: Uint8Array,
    salt: Uint8Array,
  ): Answer<Uint8Array>;
  asymmetricDecrypt?(
    key: DriverKey,
    algorithm: number,
    input: Uint8Array,
    salt: Uint8Array,
  ): Answer<Uint8Array>;
  /** `algorithm` is a raw agreement. */
  keyAgreement?(key: DriverKey, algorithm: number, peerKey: Uint8Array): Answer<Uint8Array>;
  /** Called for the first output. An opaque driver gets the derivations that one of its keys entered. */
  keyDerivation?(algorithm: number, inputs: readonly DerivationInput[]): Answer<DerivationContext>;
  /** Called for the first step, on the driver that has the password. */
  pakeSetup?(inputs: PakeInputs): Answer<PakeContext>;
}
