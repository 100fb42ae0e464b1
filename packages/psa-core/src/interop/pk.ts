// Keys going both ways between pk and PSA. These calls report with pk's codes, as in Mbed TLS.

import { messageOf, type Task, wipe } from "@tinsel/core";
import * as pk from "@tinsel/pk";
import { type Async, later, now, runEagerly, type Sync } from "../call.ts";
import {
  ALG_ECDH,
  KEY_TYPE_IS_ASYMMETRIC,
  KEY_TYPE_IS_KEY_PAIR,
  KEY_TYPE_PUBLIC_KEY_OF_KEY_PAIR,
  KEY_USAGE_EXPORT,
} from "../encodings/index.ts";
import { failAsPk, hasCode, hex } from "../errors.ts";
import {
  type KeyAttributes,
  type KeyId,
  keyIdMake,
  type NewKeyAttributes,
} from "../keys/attributes.ts";
import {
  copyKeySteps,
  exportKeySteps,
  exportPublicKeySteps,
  getKeyAttributesSteps,
  importKeySteps,
} from "../keys/management.ts";
import { agreeSteps, decryptSteps } from "../operations/asymmetric.ts";
import { signMessageSteps } from "../operations/signature.ts";
import { mismatch, opaqueKeys, type PkKey, publicOf, publicType, sizeOf } from "./pk-attributes.ts";
import { pkKind, privateKeyOver, publicKeyFrom } from "./private-key.ts";

function* attributesOf(key: KeyId): Task<KeyAttributes> {
  try {
    return yield* getKeyAttributesSteps(key);
  } catch (error) {
    if (!hasCode(error, "PSA_ERROR_INVALID_HANDLE")) throw error;
    return failAsPk("MBEDTLS_ERR_PK_BAD_INPUT_DATA", messageOf(error), error);
  }
}

function* setupOpaque(key: KeyId): Task<pk.PrivateKey> {
  const attributes = yield* attributesOf(key);
  pkKind(attributes);
  const wrapped = privateKeyOver(attributes, yield* exportPublicKeySteps(key), {
    signMessage: (algorithm, message) => runEagerly(signMessageSteps(key, algorithm, message)),
    rawKeyAgreement: (peerKey) => runEagerly(agreeSteps(ALG_ECDH, key, peerKey)),
    asymmetricDecrypt: (...args) => runEagerly(decryptSteps(key, ...args)),
  });
  opaqueKeys.set(wrapped, attributes);
  return wrapped;
}

function* copyPublic(key: KeyId): Task<pk.PublicKey> {
  const attributes = yield* attributesOf(key);
  pkKind(attributes);
  return publicKeyFrom(attributes, yield* exportPublicKeySteps(key));
}

function* copyPrivate(key: KeyId): Task<pk.LocalPrivateKey> {
  const attributes = yield* attributesOf(key);
  const kind = pkKind(attributes);
  if (!KEY_TYPE_IS_KEY_PAIR(attributes.type))
    mismatch("That is a public key. Use pkCopyPublicFromPsa.");
  if (!(attributes.usage & KEY_USAGE_EXPORT))
    mismatch("That key cannot be exported. Use pkSetupOpaque.");
  const secret = yield* exportKeySteps(key);
  try {
    return pk.importPrivateKey({ ...kind, secret });
  } finally {
    wipe(secret);
  }
}

/** A key pair that is in PSA already: by export where that is allowed, since it limits no policy. */
function* importOpaque(source: KeyAttributes, attributes: NewKeyAttributes): Task<KeyId> {
  const id = keyIdMake(source.owner, source.id);
  if (source.usage & KEY_USAGE_EXPORT)
    return yield* importSecret(attributes, yield* exportKeySteps(id));
  try {
    return yield* copyKeySteps(id, attributes);
  } catch (error) {
    if (!hasCode(error, "PSA_ERROR_NOT_PERMITTED", "PSA_ERROR_INVALID_ARGUMENT")) throw error;
    return failAsPk("MBEDTLS_ERR_PK_TYPE_MISMATCH", messageOf(error), error);
  }
}

function* importSecret(attributes: NewKeyAttributes, secret: Uint8Array): Task<KeyId> {
  try {
    return yield* importKeySteps(attributes, secret);
  } finally {
    wipe(secret);
  }
}

function* importPk(key: PkKey, attributes: NewKeyAttributes): Task<KeyId> {
  const publicKey = publicOf(key);
  const opaque = opaqueKeys.get(key);
  const { type = 0, bits } = attributes;
  const pair = KEY_TYPE_IS_KEY_PAIR(type);
  if (
    !KEY_TYPE_IS_ASYMMETRIC(type) ||
    KEY_TYPE_PUBLIC_KEY_OF_KEY_PAIR(type) !== publicType(publicKey)
  ) {
    mismatch(`This key is not of the type ${hex(type)}.`);
  }
  // The codes for the next two faults depend on the key, as they do in Mbed TLS.
  const isRsa = publicKey.type === "rsa";
  if (bits && bits !== sizeOf(publicKey)) {
    const code = (opaque ? !pair : isRsa)
      ? "MBEDTLS_ERR_PK_INVALID_ALG"
      : "MBEDTLS_ERR_PK_TYPE_MISMATCH";
    failAsPk(code, `This key has ${sizeOf(publicKey)} bits, not ${bits}.`);
  }
  if (!pair) return yield* importKeySteps(attributes, pk.exportPublicKey(publicKey));
  if (opaque) return yield* importOpaque(opaque, attributes);
  if ("exportSecret" in key)
    return yield* importSecret(attributes, (key as pk.LocalPrivateKey).exportSecret());
  const code = isRsa ? "MBEDTLS_ERR_RSA_BAD_INPUT_DATA" : "MBEDTLS_ERR_PK_TYPE_MISMATCH";
  return failAsPk(code, "This key has no private part that can be read.");
}

/**
 * A PSA key pair as a `PrivateKey`, for certificates and TLS. The material stays where it is, and
 * the key's policy decides what it can do.
 */
export const pkSetupOpaque: Sync<typeof setupOpaque> = /* @__PURE__ */ now(setupOpaque);

/** {@link pkSetupOpaque} for drivers that answer later. */
export const pkSetupOpaqueAsync: Async<typeof pkSetupOpaque> = /* @__PURE__ */ later(setupOpaque);

/** An exportable PSA key pair as an independent key of pk. */
export const pkCopyFromPsa: Sync<typeof copyPrivate> = /* @__PURE__ */ now(copyPrivate);

/** {@link pkCopyFromPsa} for drivers that answer later. */
export const pkCopyFromPsaAsync: Async<typeof pkCopyFromPsa> = /* @__PURE__ */ later(copyPrivate);

/** The public half of any PSA key as a key of pk. */
export const pkCopyPublicFromPsa: Sync<typeof copyPublic> = /* @__PURE__ */ now(copyPublic);

/** {@link pkCopyPublicFromPsa} for drivers that answer later. */
export const pkCopyPublicFromPsaAsync: Async<typeof pkCopyPublicFromPsa> =
  /* @__PURE__ */ later(copyPublic);

/** Creates a PSA key from a key of pk, or from its public half if `attributes.type` says so. */
export const pkImportIntoPsa: Sync<typeof importPk> = /* @__PURE__ */ now(importPk);

/** {@link pkImportIntoPsa} for drivers that answer later. */
export const pkImportIntoPsaAsync: Async<typeof pkImportIntoPsa> = /* @__PURE__ */ later(importPk);
