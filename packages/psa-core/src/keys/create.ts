// What importing, generating, deriving and copying a key have in common.

import { MBEDTLS_PSA_CRYPTO_SE_C, MBEDTLS_PSA_CRYPTO_STORAGE_C } from "@tinsel/config";
import { checkBytes, copyBytes, fail, type Task, wipe } from "@tinsel/core";
import type { Storage } from "@tinsel/psa-storage";
import { importMaterial } from "../builtin/keys.ts";
import { ask, checkTransparent, driverAt, enter } from "../drivers/dispatch.ts";
import { createInSlot, elementOf, slotMaterial } from "../drivers/secure-element.ts";
import type { Answer, CreatedKey, DriverKey, PsaDriver } from "../drivers/types.ts";
import {
  KEY_ID_USER_MAX,
  KEY_ID_USER_MIN,
  KEY_LIFETIME_GET_LOCATION,
  KEY_LIFETIME_IS_READ_ONLY,
  KEY_LIFETIME_IS_VOLATILE,
  MAX_KEY_BITS,
} from "../encodings/index.ts";
import { checkUint, hasCode, hex, invalid, unsupported } from "../errors.ts";
import { checkUnchanged, type State, state } from "../state.ts";
import { type KeyAttributes, type KeyId, keyIdMake } from "./attributes.ts";
import { Key } from "./key.ts";
import { maxMaterial } from "./slots.ts";
import { writeKey } from "./stored.ts";
import { isVolatileId } from "./volatile-keys.ts";

/** Makes a key's material. The result is the library's own to wipe. */
export type Maker = (attributes: KeyAttributes) => Task<CreatedKey>;

/** The storage, which persistent keys need. */
export function storageOf({ storage }: State): Storage {
  if (!MBEDTLS_PSA_CRYPTO_STORAGE_C) unsupported("A persistent key");
  return (
    storage ??
    fail("PSA_ERROR_NOT_SUPPORTED", "A persistent key needs storage. Pass one to cryptoInit.")
  );
}

function isTaken(storage: Storage, id: KeyId): boolean {
  try {
    return storage.getInfo(BigInt(id)) !== undefined;
  } catch (error) {
    if (hasCode(error, "PSA_ERROR_DOES_NOT_EXIST")) return false;
    if (hasCode(error, "PSA_ERROR_DATA_CORRUPT")) return true;
    throw error;
  }
}

/** Throws unless a persistent key may have this id. */
export function checkNewId(setting: State, { id, owner }: KeyAttributes): void {
  if (id < KEY_ID_USER_MIN || id > KEY_ID_USER_MAX) {
    invalid(`A persistent key needs an id from 1 to ${hex(KEY_ID_USER_MAX)}, not ${hex(id)}.`);
  }
  if (isTaken(storageOf(setting), keyIdMake(owner, id))) {
    fail("PSA_ERROR_ALREADY_EXISTS", `There is already a key ${hex(id)}. Destroy it first.`);
  }
}

function checkDestination(setting: State, attributes: KeyAttributes): void {
  const { lifetime, id, slotNumber } = attributes;
  const location = KEY_LIFETIME_GET_LOCATION(lifetime);
  if (location && !driverAt(location)) invalid(`No driver has the location ${hex(location)}.`);
  if (slotNumber !== undefined && !driverAt(location)?.secureElement) {
    invalid("Only a key in a secure element has a slot number.");
  }
  if (KEY_LIFETIME_IS_READ_ONLY(lifetime)) invalid("A read-only key cannot be created.");
  if (!KEY_LIFETIME_IS_VOLATILE(lifetime)) checkNewId(setting, attributes);
  // The attributes of another volatile key may serve as they are.
  else if (id && !isVolatileId(id)) invalid("A volatile key is given its id. Leave `id` out.");
}

/** A new key's attributes, now that its size is known. */
function withSize(attributes: KeyAttributes, made: CreatedKey, length: number): KeyAttributes {
  const bits = checkUint(made.bits ?? attributes.bits, "The key's size");
  if (bits > MAX_KEY_BITS) unsupported(`A key of more than ${MAX_KEY_BITS} bits`);
  if (length > maxMaterial()) unsupported(`A key of more than ${maxMaterial()} bytes`);
  if (!bits || !length) invalid("A key cannot be empty.");
  if (bits !== (attributes.bits || bits))
    invalid(`The key has ${bits} bits, not ${attributes.bits}.`);
  return { ...attributes, bits };
}

/** Gives a finished key its id, in memory and in storage. Nothing in here waits. */
function admit(setting: State, { attributes, material }: DriverKey, commit?: () => void): KeyId {
  checkUnchanged(setting);
  const volatile = KEY_LIFETIME_IS_VOLATILE(attributes.lifetime);
  setting.slots.makeRoom(volatile);
  const plainId = volatile ? setting.slots.freeVolatileId() : attributes.id;
  const id = keyIdMake(attributes.owner, plainId);
  if (MBEDTLS_PSA_CRYPTO_STORAGE_C && !volatile) {
    writeKey(storageOf(setting), id, { attributes, material });
  }
  commit?.();
  setting.slots.add(id, new Key({ ...attributes, id: plainId }, material));
  return id;
}

function* makeAndAdmit(
  setting: State,
  make: Maker,
  attributes: KeyAttributes,
  commit?: () => void,
): Task<KeyId> {
  const made = yield* make(attributes);
  const { slotNumber, lifetime } = attributes;
  const inSlot = MBEDTLS_PSA_CRYPTO_SE_C && slotNumber !== undefined;
  const material = inSlot ? slotMaterial(slotNumber) : checkBytes(made.material, "A driver's key");
  try {
    const sized = withSize(attributes, made, material.length);
    return admit(setting, { attributes: sized, material }, commit);
  } catch (error) {
    const keeper = inSlot ? undefined : driverAt(KEY_LIFETIME_GET_LOCATION(lifetime));
    try {
      yield* enter(() => keeper?.destroyKey?.({ attributes, material }));
    } finally {
      wipe(material);
    }
    throw error;
  }
}

/** Creates a key from what `make` gives. If it fails, there is no trace of the key. */
export function* createKey(attributes: KeyAttributes, make: Maker): Task<KeyId> {
  const setting = state();
  checkDestination(setting, attributes);
  const fill = (complete: KeyAttributes, commit?: () => void): Task<KeyId> =>
    makeAndAdmit(setting, make, complete, commit);
  const inElement = MBEDTLS_PSA_CRYPTO_SE_C && elementOf(setting, attributes.lifetime);
  return yield* inElement ? createInSlot(setting, attributes, fill) : fill(attributes);
}

/** Has a driver make a key, or else the built-in code. A driver keeps the memory that it returns. */
export function* makeKey(
  { lifetime }: KeyAttributes,
  call: (driver: PsaDriver) => Answer<CreatedKey>,
  builtIn: () => CreatedKey | Task<CreatedKey>,
): Task<CreatedKey> {
  const location = KEY_LIFETIME_GET_LOCATION(lifetime);
  const made = yield* ask(location, call);
  if (made)
    return {
      bits: made.bits,
      material: made.material && copyBytes(checkBytes(made.material, "A driver's key")),
    };
  checkTransparent(location);
  const own = builtIn();
  return "next" in own ? yield* own : own;
}

/** Makes a key of data in its export format. */
export const importInto = (attributes: KeyAttributes, data: Uint8Array): Task<CreatedKey> =>
  makeKey(
    attributes,
    (driver) => driver.importKey?.(attributes, data),
    () => importMaterial(attributes, data),
  );
