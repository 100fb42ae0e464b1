import { MBEDTLS_PSA_CRYPTO_SE_C } from "@tinsel/config";
import { checkBytes, copyBytes, EMPTY, fail, type Task, wipe } from "@tinsel/core";
import { generateMaterial, isExportable, publicMaterial } from "../builtin/keys.ts";
import { type Async, later, now, runLater, type Sync } from "../call.ts";
import { ask, checkTransparent, dispatch } from "../drivers/dispatch.ts";
import { elementOf, registerSlot, slotMaterial } from "../drivers/secure-element.ts";
import {
  KEY_LIFETIME_GET_LOCATION,
  KEY_LIFETIME_IS_VOLATILE,
  KEY_TYPE_IS_ASYMMETRIC,
  KEY_TYPE_IS_PUBLIC_KEY,
  KEY_TYPE_RSA_KEY_PAIR,
  KEY_USAGE_COPY,
  KEY_USAGE_EXPORT,
} from "../encodings/index.ts";
import { hex, invalid, unsupported } from "../errors.ts";
import { state } from "../state.ts";
import {
  completeAttributes,
  type KeyAttributes,
  type KeyId,
  keyIdGetId,
  keyIdGetOwner,
  keyIdMake,
  type NewKeyAttributes,
} from "./attributes.ts";
import { checkNewId, createKey, importInto, makeKey, storageOf } from "./create.ts";
import type { Key } from "./key.ts";
import { findKey, noSuchKey, withKey } from "./lookup.ts";
import { checkPolicy, intersect } from "./policy.ts";
import { isStorableId, writeKey } from "./stored.ts";

/** Says how to make a key in other than the default way. No flag is defined, so `flags` is 0. */
export interface CustomKeyParameters {
  readonly flags?: number;
}

/** Throws for parameters that mean nothing. Only RSA generation takes data. */
export function checkCustom(
  custom: CustomKeyParameters,
  data: Uint8Array,
  takesData: boolean,
): void {
  if (custom?.flags) invalid("No flag is defined for custom keys.");
  if (checkBytes(data, "The custom data").length > 0 && !takesData) {
    invalid("Only the generation of an RSA key takes custom data.");
  }
}

export function* importKeySteps(attributes: NewKeyAttributes, data: Uint8Array): Task<KeyId> {
  state();
  const own = copyBytes(checkBytes(data, "The key"));
  try {
    if (own.length === 0) invalid("A key cannot be empty.");
    return yield* createKey(completeAttributes(attributes), (key) => importInto(key, own));
  } finally {
    wipe(own);
  }
}

function* generateCustom(
  attributes: NewKeyAttributes,
  custom: CustomKeyParameters,
  customData: Uint8Array,
): Task<KeyId> {
  const wanted = completeAttributes(attributes);
  if (!wanted.bits) invalid("Say how many `bits` the key is to have.");
  if (KEY_TYPE_IS_PUBLIC_KEY(wanted.type)) invalid("A public key cannot be generated alone.");
  checkCustom(custom, customData, wanted.type === KEY_TYPE_RSA_KEY_PAIR);
  return yield* createKey(wanted, (key) =>
    makeKey(
      key,
      (driver) => driver.generateKey?.(key, customData),
      () => generateMaterial(key, customData),
    ),
  );
}

const generate = (attributes: NewKeyAttributes): Task<KeyId> =>
  generateCustom(attributes, {}, EMPTY);

export function copyKeySteps(sourceKey: KeyId, attributes: NewKeyAttributes): Task<KeyId> {
  return withKey(sourceKey, KEY_USAGE_COPY, undefined, (key) => {
    const source = key.attributes;
    const wanted = completeAttributes(attributes);
    const { type, bits } = source;
    if ((wanted.type || type) !== type || (wanted.bits || bits) !== bits) {
      invalid("A copy has the type and the size of its source.");
    }
    const target = {
      ...wanted,
      type,
      bits,
      usage: source.usage & wanted.usage,
      algorithm: intersect(type, source.algorithm, wanted.algorithm),
      enrollmentAlgorithm: intersect(type, source.enrollmentAlgorithm, wanted.enrollmentAlgorithm),
    };
    return createKey(target, (copy) => {
      if (KEY_LIFETIME_GET_LOCATION(copy.lifetime) !== key.location) {
        unsupported("Copying a key to another location");
      }
      return makeKey(
        copy,
        (driver) => (key.location ? driver.copyKey?.(key, copy) : undefined),
        () => ({ material: copyBytes(key.material) }),
      );
    });
  });
}

function* materialOf(key: Key): Task<Uint8Array> {
  const exported = key.location && (yield* ask(key.location, (driver) => driver.exportKey?.(key)));
  if (!exported) checkTransparent(key.location);
  return copyBytes(exported || key.material);
}

export function exportKeySteps(key: KeyId): Task<Uint8Array> {
  return withKey(key, 0, undefined, (found) => {
    const { attributes } = found;
    if (!KEY_TYPE_IS_PUBLIC_KEY(attributes.type)) checkPolicy(attributes, KEY_USAGE_EXPORT);
    if (!isExportable(attributes.type)) unsupported("Exporting this type of key pair");
    return materialOf(found);
  });
}

export function exportPublicKeySteps(key: KeyId): Task<Uint8Array> {
  return withKey(key, 0, undefined, function* (found) {
    const { type } = found.attributes;
    if (!KEY_TYPE_IS_ASYMMETRIC(type)) invalid(`A key of type ${hex(type)} has no public part.`);
    const publicKey = yield* dispatch(
      found.location,
      (driver) => driver.exportPublicKey?.(found),
      () => (KEY_TYPE_IS_PUBLIC_KEY(type) ? found.material : publicMaterial(found)),
    );
    return copyBytes(publicKey);
  });
}

export function* getKeyAttributesSteps(key: KeyId): Task<KeyAttributes> {
  return { ...((yield* findKey(key)) ?? noSuchKey(key)).attributes };
}

function* open(key: KeyId): Task<KeyId> {
  storageOf(state());
  const found = isStorableId(key) && (yield* findKey(key));
  return found ? key : fail("PSA_ERROR_DOES_NOT_EXIST", "There is no stored key with that id.");
}

function* register(attributes: NewKeyAttributes): Task<KeyId> {
  const setting = state();
  const key = completeAttributes(attributes);
  const { slotNumber = invalid("Say which `slotNumber` holds the key."), lifetime } = key;
  if (!key.type || !key.bits) invalid("Say which `type` and `bits` the key has.");
  if (
    KEY_LIFETIME_IS_VOLATILE(lifetime) ||
    !(MBEDTLS_PSA_CRYPTO_SE_C && elementOf(setting, lifetime))
  ) {
    invalid("The lifetime must be a persistent one in a secure element.");
  }
  checkNewId(setting, key);
  const id = keyIdMake(key.owner, key.id);
  yield* registerSlot(setting, key, () =>
    writeKey(storageOf(setting), id, { attributes: key, material: slotMaterial(slotNumber) }),
  );
  return id;
}

/** Creates a key from data in the export format of its type. `bits` may be left out. */
export const importKey: Sync<typeof importKeySteps> = /* @__PURE__ */ now(importKeySteps);

/** {@link importKey} for drivers that answer later. */
export const importKeyAsync: Async<typeof importKey> = (attributes, data) =>
  runLater(importKeySteps(attributes, data));

/** Creates a random key. */
export const generateKey: Sync<typeof generate> = /* @__PURE__ */ now(generate);

/** {@link generateKey} for drivers that answer later. */
export const generateKeyAsync: Async<typeof generateKey> = /* @__PURE__ */ later(generate);

/** {@link generateKey} with, for an RSA key, a public exponent in big-endian `customData`. */
export const generateKeyCustom: Sync<typeof generateCustom> = /* @__PURE__ */ now(generateCustom);

/** {@link generateKeyCustom} for drivers that answer later. */
export const generateKeyCustomAsync: Async<typeof generateKeyCustom> =
  /* @__PURE__ */ later(generateCustom);

/** Creates a key with the same material, allowed only what both policies allow. */
export const copyKey: Sync<typeof copyKeySteps> = /* @__PURE__ */ now(copyKeySteps);

/** {@link copyKey} for drivers that answer later. */
export const copyKeyAsync: Async<typeof copyKey> = /* @__PURE__ */ later(copyKeySteps);

/** A key in the export format of its type. All but public keys need `KEY_USAGE_EXPORT`. */
export const exportKey: Sync<typeof exportKeySteps> = /* @__PURE__ */ now(exportKeySteps);

/** {@link exportKey} for drivers that answer later. */
export const exportKeyAsync: Async<typeof exportKey> = /* @__PURE__ */ later(exportKeySteps);

/** A public key, or that of a key pair. No policy forbids this. */
export const exportPublicKey: Sync<typeof exportPublicKeySteps> =
  /* @__PURE__ */ now(exportPublicKeySteps);

/** {@link exportPublicKey} for drivers that answer later. */
export const exportPublicKeyAsync: Async<typeof exportPublicKey> =
  /* @__PURE__ */ later(exportPublicKeySteps);

/** A key's attributes, with the usage flags that others imply. */
export const getKeyAttributes: Sync<typeof getKeyAttributesSteps> =
  /* @__PURE__ */ now(getKeyAttributesSteps);

/** {@link getKeyAttributes} for drivers that answer later. */
export const getKeyAttributesAsync: Async<typeof getKeyAttributes> =
  /* @__PURE__ */ later(getKeyAttributesSteps);

/** Loads a persistent key and gives its id. Only old code needs this: any call loads a key. */
export const openKey: Sync<typeof open> = /* @__PURE__ */ now(open);

/** {@link openKey} for drivers that answer later. */
export const openKeyAsync: Async<typeof openKey> = /* @__PURE__ */ later(open);

/** Gives an id to a key that is already in a slot of a secure element. It may be read-only. */
export const registerSeKey: Sync<typeof register> = /* @__PURE__ */ now(register);

/** {@link registerSeKey} for drivers that answer later. */
export const registerSeKeyAsync: Async<typeof registerSeKey> = /* @__PURE__ */ later(register);

/** The ids in the storage that can name a key, in ascending order. Not part of the specification. */
export function listKeys(): KeyId[] {
  return storageOf(state())
    .list()
    .map((uid) => keyIdMake(keyIdGetOwner(uid), keyIdGetId(uid)))
    .filter(isStorableId);
}
