import { type AeadLengths, checkBytes, copyBytes, type Task } from "@tinsel/core";
import { aeadContext, builtinAead } from "../builtin/symmetric.ts";
import { type Async, later, now, type Sync } from "../call.ts";
import { dispatch, enter } from "../drivers/dispatch.ts";
import type { AeadContext, AeadEnding, Direction } from "../drivers/types.ts";
import {
  AEAD_NONCE_LENGTH,
  ALG_IS_AEAD,
  KEY_USAGE_DECRYPT,
  KEY_USAGE_ENCRYPT,
} from "../encodings/index.ts";
import { badState, checkKind, checkValid, invalid } from "../errors.ts";
import type { KeyId } from "../keys/attributes.ts";
import { withKey } from "../keys/lookup.ts";
import { random } from "../state.ts";
import { checkLengths, checkNonce, checkTagLength, isCcm } from "./aead-rules.ts";
import { usageOf } from "./cipher.ts";
import { type Begun, beginWithKey, type Operation, operation } from "./operation.ts";

/**
 * The calls of an AEAD message in progress: the nonce and perhaps the lengths, in either order, then
 * the additional data, then the text.
 */
export interface AeadCalls {
  /** Announces how much will follow. CCM needs it. */
  setLengths(adLength: number, plaintextLength: number): void;
  /** Makes a random nonce for an encryption, sets it and gives it. */
  generateNonce(): Uint8Array;
  setNonce(nonce: Uint8Array): void;
  updateAd(input: Uint8Array): void;
  /** Gives what is ready. Decrypted bytes are not to be trusted until `verify` has returned. */
  update(input: Uint8Array): Uint8Array;
  /** Ends an encryption. */
  finish(): AeadEnding;
  /** Ends a decryption and gives the rest of the plaintext, or throws `PSA_ERROR_INVALID_SIGNATURE`. */
  verify(tag: Uint8Array): Uint8Array;
}

/** An AEAD message in progress. */
export type AeadOperation = Operation<AeadCalls>;

function checkMessage(
  algorithm: number,
  nonce: Uint8Array,
  additionalData: Uint8Array,
  text: Uint8Array,
): number {
  checkKind(algorithm, ALG_IS_AEAD, "an AEAD");
  checkNonce(algorithm, nonce);
  checkBytes(additionalData, "The additional data");
  checkBytes(text, "The text");
  return checkTagLength(algorithm);
}

function encrypt(
  key: KeyId,
  algorithm: number,
  nonce: Uint8Array,
  additionalData: Uint8Array,
  plaintext: Uint8Array,
): Task<Uint8Array> {
  return withKey(key, KEY_USAGE_ENCRYPT, algorithm, (found) => {
    checkMessage(algorithm, nonce, additionalData, plaintext);
    return dispatch(
      found.location,
      (driver) => driver.aeadEncrypt?.(found, algorithm, nonce, additionalData, plaintext),
      () => builtinAead(found, algorithm).seal(nonce, plaintext, additionalData),
    );
  });
}

function decrypt(
  key: KeyId,
  algorithm: number,
  nonce: Uint8Array,
  additionalData: Uint8Array,
  ciphertext: Uint8Array,
): Task<Uint8Array> {
  return withKey(key, KEY_USAGE_DECRYPT, algorithm, (found) => {
    const tagLength = checkMessage(algorithm, nonce, additionalData, ciphertext);
    if (ciphertext.length < tagLength) invalid("The ciphertext is shorter than its tag.");
    return dispatch(
      found.location,
      (driver) => driver.aeadDecrypt?.(found, algorithm, nonce, additionalData, ciphertext),
      () => builtinAead(found, algorithm).open(nonce, ciphertext, additionalData),
    );
  });
}

function aeadOperation(
  { key, context, life }: Begun<AeadContext>,
  algorithm: number,
  direction: Direction,
): AeadOperation {
  let nonce: Uint8Array | undefined;
  let lengths: AeadLengths | undefined;
  let stage: "setup" | "additional data" | "text" = "setup";
  const seen = { aadLength: 0, textLength: 0 };

  const only = (allowed: Direction, call: string): void => {
    if (direction !== allowed) badState(`${call} is for an operation that ${allowed}s.`);
  };

  const setNonce = (given: Uint8Array): void => {
    if (nonce) badState("The nonce has been set already.");
    checkNonce(algorithm, given);
    nonce = copyBytes(given);
  };

  /** Moves on to a stage. The context starts only now, when it is known whether there are lengths. */
  function* reach(next: typeof stage): Task<void> {
    const given = nonce ?? badState("Set or generate the nonce first.");
    if (isCcm(algorithm) && !lengths) badState("CCM needs setLengths first.");
    if (stage === "text" && next !== "text") badState("All additional data comes before the text.");
    if (next === "text") checkComplete("aadLength");
    if (stage === "setup") yield* enter(() => context.start(given, lengths));
    stage = next;
  }

  function checkComplete(part: keyof AeadLengths): void {
    if (lengths && seen[part] < lengths[part])
      invalid("There is less input than setLengths announced.");
  }

  function count(part: keyof AeadLengths, input: Uint8Array): void {
    seen[part] += checkBytes(input, "The input").length;
    if (lengths && seen[part] > lengths[part])
      invalid("There is more input than setLengths announced.");
  }

  function* conclude(): Task<void> {
    yield* reach("text");
    checkComplete("textLength");
    life.end();
  }

  return operation<AeadCalls>(life, {
    setLengths(aadLength: number, textLength: number) {
      if (lengths || stage !== "setup") badState("The lengths come once, before any input.");
      checkLengths(algorithm, aadLength, textLength);
      lengths = { aadLength, textLength };
    },
    generateNonce() {
      only("encrypt", "generateNonce");
      const fresh = random(AEAD_NONCE_LENGTH(key.attributes.type, algorithm));
      setNonce(fresh);
      return fresh;
    },
    setNonce,
    *updateAd(input: Uint8Array) {
      yield* reach("additional data");
      count("aadLength", input);
      yield* enter(() => context.updateAd(input));
    },
    *update(input: Uint8Array) {
      yield* reach("text");
      count("textLength", input);
      return yield* enter(() => context.update(input));
    },
    *finish() {
      only("encrypt", "finish");
      yield* conclude();
      return yield* enter(() => context.finish());
    },
    *verify(tag: Uint8Array) {
      only("decrypt", "verify");
      yield* conclude();
      checkValid(checkBytes(tag, "The tag").length === checkTagLength(algorithm), "The tag");
      return yield* enter(() => context.verify(tag));
    },
  });
}

function* setup(id: KeyId, algorithm: number, direction: Direction): Task<AeadOperation> {
  checkKind(algorithm, ALG_IS_AEAD, "an AEAD");
  const begun = yield* beginWithKey(id, usageOf(direction), algorithm, (key) => {
    checkTagLength(algorithm);
    return dispatch(
      key.location,
      (driver) => driver.aeadSetup?.(key, algorithm, direction),
      () => aeadContext(key, algorithm, direction),
    );
  });
  return aeadOperation(begun, algorithm, direction);
}

const encryptSetup = (key: KeyId, algorithm: number): Task<AeadOperation> =>
  setup(key, algorithm, "encrypt");

const decryptSetup = (key: KeyId, algorithm: number): Task<AeadOperation> =>
  setup(key, algorithm, "decrypt");

/** Gives the ciphertext followed by the tag. Never use a nonce twice with one key. */
export const aeadEncrypt: Sync<typeof encrypt> = /* @__PURE__ */ now(encrypt);

/** {@link aeadEncrypt} for drivers that answer later. */
export const aeadEncryptAsync: Async<typeof aeadEncrypt> = /* @__PURE__ */ later(encrypt);

/** Gives the plaintext, or throws `PSA_ERROR_INVALID_SIGNATURE` and gives none of it. */
export const aeadDecrypt: Sync<typeof decrypt> = /* @__PURE__ */ now(decrypt);

/** {@link aeadDecrypt} for drivers that answer later. */
export const aeadDecryptAsync: Async<typeof aeadDecrypt> = /* @__PURE__ */ later(decrypt);

/** Begins an authenticated encryption in parts. */
export const aeadEncryptSetup: Sync<typeof encryptSetup> = /* @__PURE__ */ now(encryptSetup);

/** {@link aeadEncryptSetup} for drivers that answer later. */
export const aeadEncryptSetupAsync: Async<typeof aeadEncryptSetup> =
  /* @__PURE__ */ later(encryptSetup);

/** Begins an authenticated decryption in parts. */
export const aeadDecryptSetup: Sync<typeof decryptSetup> = /* @__PURE__ */ now(decryptSetup);

/** {@link aeadDecryptSetup} for drivers that answer later. */
export const aeadDecryptSetupAsync: Async<typeof aeadDecryptSetup> =
  /* @__PURE__ */ later(decryptSetup);
