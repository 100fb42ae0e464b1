import {
  MBEDTLS_PSA_BUILTIN_ALG_ECDH,
  MBEDTLS_PSA_BUILTIN_ALG_FFDH,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_KEY_PAIR_BASIC,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_PUBLIC_KEY,
} from "@tinsel/config";
import { checkBytes, EMPTY, type Task } from "@tinsel/core";
import { agreeFfdh } from "../builtin/dh.ts";
import { agreeEcdh } from "../builtin/ecc.ts";
import { decryptRsa, encryptRsa } from "../builtin/rsa.ts";
import { type Async, later, now, type Sync } from "../call.ts";
import { dispatch } from "../drivers/dispatch.ts";
import {
  ALG_ECDH,
  ALG_FFDH,
  ALG_IS_ASYMMETRIC_ENCRYPTION,
  ALG_IS_KEY_AGREEMENT,
  ALG_IS_RAW_KEY_AGREEMENT,
  ALG_IS_RSA_OAEP,
  ALG_KEY_AGREEMENT_GET_BASE,
  KEY_TYPE_IS_DH,
  KEY_TYPE_IS_ECC,
  KEY_TYPE_IS_RSA,
  KEY_USAGE_DECRYPT,
  KEY_USAGE_DERIVE,
  KEY_USAGE_ENCRYPT,
} from "../encodings/index.ts";
import { checkKind, invalid, unfit, unsupported, unsupportedAlgorithm } from "../errors.ts";
import type { KeyId } from "../keys/attributes.ts";
import type { Key } from "../keys/key.ts";
import { withKey } from "../keys/lookup.ts";
import { keyPair } from "./signature.ts";

function checkEncryption(algorithm: number, input: Uint8Array, salt: Uint8Array): void {
  checkKind(algorithm, ALG_IS_ASYMMETRIC_ENCRYPTION, "public-key encryption");
  checkBytes(input, "The input");
  if (checkBytes(salt, "The salt").length > 0 && !ALG_IS_RSA_OAEP(algorithm)) {
    invalid("Only OAEP takes a salt, as its label.");
  }
}

const isRsa = ({ attributes: { type } }: Key, algorithm: number): boolean =>
  KEY_TYPE_IS_RSA(type) || unfit(type, algorithm);

function* encrypt(
  key: KeyId,
  algorithm: number,
  input: Uint8Array,
  salt: Uint8Array = EMPTY,
): Task<Uint8Array> {
  checkEncryption(algorithm, input, salt);
  return yield* withKey(key, KEY_USAGE_ENCRYPT, algorithm, (found) =>
    dispatch(
      found.location,
      (driver) => driver.asymmetricEncrypt?.(found, algorithm, input, salt),
      () =>
        MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_PUBLIC_KEY && isRsa(found, algorithm)
          ? encryptRsa(found, algorithm, input, salt)
          : unsupportedAlgorithm(algorithm),
    ),
  );
}

/** The built-in code gives `fallback`, if there is one, in place of an error for bad padding. */
export function* decryptSteps(
  key: KeyId,
  algorithm: number,
  input: Uint8Array,
  salt: Uint8Array,
  fallback?: Uint8Array,
): Task<Uint8Array> {
  checkEncryption(algorithm, input, salt);
  return yield* withKey(key, KEY_USAGE_DECRYPT, algorithm, (found) =>
    dispatch(
      keyPair(found).location,
      (driver) => driver.asymmetricDecrypt?.(found, algorithm, input, salt),
      () =>
        MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_KEY_PAIR_BASIC && isRsa(found, algorithm)
          ? decryptRsa(found, algorithm, input, salt, fallback)
          : unsupportedAlgorithm(algorithm),
    ),
  );
}

const decrypt = (
  key: KeyId,
  algorithm: number,
  input: Uint8Array,
  salt: Uint8Array = EMPTY,
): Task<Uint8Array> => decryptSteps(key, algorithm, input, salt);

function builtinAgreement(key: Key, algorithm: number, peerKey: Uint8Array): Uint8Array {
  const { type } = key.attributes;
  if (MBEDTLS_PSA_BUILTIN_ALG_ECDH && algorithm === ALG_ECDH) {
    return KEY_TYPE_IS_ECC(type) ? agreeEcdh(key, peerKey) : unfit(type, algorithm);
  }
  if (MBEDTLS_PSA_BUILTIN_ALG_FFDH && algorithm === ALG_FFDH) {
    return KEY_TYPE_IS_DH(type) ? agreeFfdh(key, peerKey) : unfit(type, algorithm);
  }
  return unsupportedAlgorithm(algorithm);
}

/** The shared secret of an agreement, which may be one that a derivation follows. */
export function* agreeSteps(
  algorithm: number,
  privateKey: KeyId,
  peerKey: Uint8Array,
): Task<Uint8Array> {
  checkKind(algorithm, ALG_IS_KEY_AGREEMENT, "a key agreement");
  checkBytes(peerKey, "The peer's key");
  const raw = ALG_KEY_AGREEMENT_GET_BASE(algorithm);
  return yield* withKey(privateKey, KEY_USAGE_DERIVE, algorithm, (key) =>
    dispatch(
      keyPair(key).location,
      (driver) => driver.keyAgreement?.(key, raw, peerKey),
      () => builtinAgreement(key, raw, peerKey),
    ),
  );
}

function* agree(algorithm: number, privateKey: KeyId, peerKey: Uint8Array): Task<Uint8Array> {
  checkKind(algorithm, ALG_IS_KEY_AGREEMENT, "a key agreement");
  if (!ALG_IS_RAW_KEY_AGREEMENT(algorithm)) {
    unsupported("A derivation in rawKeyAgreement");
  }
  return yield* agreeSteps(algorithm, privateKey, peerKey);
}

/** Encrypts a short message to a public key. `salt` is OAEP's label. */
export const asymmetricEncrypt: Sync<typeof encrypt> = /* @__PURE__ */ now(encrypt);

/** {@link asymmetricEncrypt} for drivers that answer later. */
export const asymmetricEncryptAsync: Async<typeof asymmetricEncrypt> =
  /* @__PURE__ */ later(encrypt);

/**
 * Decrypts a short message. With PKCS#1 v1.5, whoever learns whether this threw
 * `PSA_ERROR_INVALID_PADDING` can in time decrypt anything.
 */
export const asymmetricDecrypt: Sync<typeof decrypt> = /* @__PURE__ */ now(decrypt);

/** {@link asymmetricDecrypt} for drivers that answer later. */
export const asymmetricDecryptAsync: Async<typeof asymmetricDecrypt> =
  /* @__PURE__ */ later(decrypt);

/** The secret shared with the owner of `peerKey`. Derive keys from it; it is not one itself. */
export const rawKeyAgreement: Sync<typeof agree> = /* @__PURE__ */ now(agree);

/** {@link rawKeyAgreement} for drivers that answer later. */
export const rawKeyAgreementAsync: Async<typeof rawKeyAgreement> = /* @__PURE__ */ later(agree);
