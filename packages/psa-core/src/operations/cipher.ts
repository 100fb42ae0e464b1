import { checkBytes, concat, type Task } from "@tinsel/core";
import { builtinCipher, cipherContext } from "../builtin/symmetric.ts";
import { type Async, later, now, type Sync } from "../call.ts";
import { dispatch, enter } from "../drivers/dispatch.ts";
import type { CipherContext, Direction } from "../drivers/types.ts";
import {
  ALG_IS_CIPHER,
  CIPHER_IV_LENGTH,
  KEY_USAGE_DECRYPT,
  KEY_USAGE_ENCRYPT,
} from "../encodings/index.ts";
import { badState, checkKind, invalid } from "../errors.ts";
import type { KeyId } from "../keys/attributes.ts";
import { withKey } from "../keys/lookup.ts";
import { random } from "../state.ts";
import { beginWithKey, type Operation, operation } from "./operation.ts";

/** The calls of a cipher in progress. The IV comes first, unless the algorithm has none. */
export interface CipherCalls {
  /** Makes a random IV for an encryption, sets it and gives it. */
  generateIv(): Uint8Array;
  setIv(iv: Uint8Array): void;
  /** Gives what is ready. A block mode may keep back up to a block. */
  update(input: Uint8Array): Uint8Array;
  /** Ends the operation, and gives the rest. */
  finish(): Uint8Array;
}

/** A cipher in progress. */
export type CipherOperation = Operation<CipherCalls>;

export const usageOf = (direction: Direction): number =>
  direction === "encrypt" ? KEY_USAGE_ENCRYPT : KEY_USAGE_DECRYPT;

function* encrypt(key: KeyId, algorithm: number, input: Uint8Array): Task<Uint8Array> {
  checkKind(algorithm, ALG_IS_CIPHER, "a cipher");
  checkBytes(input, "The input");
  return yield* withKey(key, KEY_USAGE_ENCRYPT, algorithm, function* (found) {
    const iv = random(CIPHER_IV_LENGTH(found.attributes.type, algorithm));
    const ciphertext = yield* dispatch(
      found.location,
      (driver) => driver.cipherEncrypt?.(found, algorithm, iv, input),
      () => builtinCipher(found, algorithm).encrypt(iv, input),
    );
    return concat(iv, ciphertext);
  });
}

function* decrypt(key: KeyId, algorithm: number, input: Uint8Array): Task<Uint8Array> {
  checkKind(algorithm, ALG_IS_CIPHER, "a cipher");
  checkBytes(input, "The input");
  return yield* withKey(key, KEY_USAGE_DECRYPT, algorithm, (found) => {
    const ivLength = CIPHER_IV_LENGTH(found.attributes.type, algorithm);
    if (input.length < ivLength) invalid(`The input must begin with an IV of ${ivLength} bytes.`);
    const [iv, ciphertext] = [input.subarray(0, ivLength), input.subarray(ivLength)];
    return dispatch(
      found.location,
      (driver) => driver.cipherDecrypt?.(found, algorithm, iv, ciphertext),
      () => builtinCipher(found, algorithm).decrypt(iv, ciphertext),
    );
  });
}

function* setup(id: KeyId, algorithm: number, direction: Direction): Task<CipherOperation> {
  checkKind(algorithm, ALG_IS_CIPHER, "a cipher");
  const { key, context, life } = yield* beginWithKey(id, usageOf(direction), algorithm, (key) =>
    dispatch(
      key.location,
      (driver) => driver.cipherSetup?.(key, algorithm, direction),
      () => cipherContext(key, algorithm, direction),
    ),
  );
  const ivLength = CIPHER_IV_LENGTH(key.attributes.type, algorithm);
  let needsIv = ivLength > 0;

  function* setIv(iv: Uint8Array): Task<void> {
    if (!needsIv) badState("The IV has been set already, or this algorithm has none.");
    if (checkBytes(iv, "The IV").length !== ivLength)
      invalid(`The IV must have ${ivLength} bytes.`);
    needsIv = false;
    yield* enter(() => context.setIv(iv));
  }
  const ready = (): CipherContext =>
    needsIv ? badState("Set or generate the IV first.") : context;

  return operation<CipherCalls>(life, {
    *generateIv() {
      if (direction !== "encrypt") badState("A decryption needs the IV of its encryption.");
      const iv = random(ivLength);
      yield* setIv(iv);
      return iv;
    },
    setIv,
    update: (input: Uint8Array) => enter(() => ready().update(checkBytes(input, "The input"))),
    finish() {
      life.end();
      return enter(() => ready().finish());
    },
  });
}

const encryptSetup = (key: KeyId, algorithm: number): Task<CipherOperation> =>
  setup(key, algorithm, "encrypt");

const decryptSetup = (key: KeyId, algorithm: number): Task<CipherOperation> =>
  setup(key, algorithm, "decrypt");

/** Encrypts under a random IV, and gives the IV followed by the ciphertext. */
export const cipherEncrypt: Sync<typeof encrypt> = /* @__PURE__ */ now(encrypt);

/** {@link cipherEncrypt} for drivers that answer later. */
export const cipherEncryptAsync: Async<typeof cipherEncrypt> = /* @__PURE__ */ later(encrypt);

/** Decrypts an IV followed by a ciphertext. It authenticates nothing. */
export const cipherDecrypt: Sync<typeof decrypt> = /* @__PURE__ */ now(decrypt);

/** {@link cipherDecrypt} for drivers that answer later. */
export const cipherDecryptAsync: Async<typeof cipherDecrypt> = /* @__PURE__ */ later(decrypt);

/** Begins an encryption in parts. */
export const cipherEncryptSetup: Sync<typeof encryptSetup> = /* @__PURE__ */ now(encryptSetup);

/** {@link cipherEncryptSetup} for drivers that answer later. */
export const cipherEncryptSetupAsync: Async<typeof cipherEncryptSetup> =
  /* @__PURE__ */ later(encryptSetup);

/** Begins a decryption in parts. */
export const cipherDecryptSetup: Sync<typeof decryptSetup> = /* @__PURE__ */ now(decryptSetup);

/** {@link cipherDecryptSetup} for drivers that answer later. */
export const cipherDecryptSetupAsync: Async<typeof cipherDecryptSetup> =
  /* @__PURE__ */ later(decryptSetup);
