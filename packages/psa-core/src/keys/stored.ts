// A key as Mbed TLS stores it (version 0 of its format). All numbers are little-endian.

import { concat, copyBytes, dataView, fail, fromLatin1, toUtf8, wipe } from "@tinsel/core";
import type { Storage } from "@tinsel/psa-storage";
import {
  EXPORT_KEY_OUTPUT_SIZE,
  KEY_ID_VENDOR_MAX,
  KEY_LIFETIME_GET_LOCATION,
  KEY_LIFETIME_IS_VOLATILE,
  KEY_TYPE_IS_RSA,
} from "../encodings/index.ts";
import { hasCode, hex, unless } from "../errors.ts";
import {
  type KeyAttributes,
  type KeyId,
  keyIdGetId,
  keyIdGetOwner,
  withImpliedUsage,
} from "./attributes.ts";
import { maxMaterial } from "./slots.ts";
import { isVolatileId } from "./volatile-keys.ts";

/** The mark, and the version. */
const PREFIX = "PSA\0KEY\0\0\0\0\0";

const AT = {
  lifetime: 12,
  type: 16,
  bits: 18,
  usage: 20,
  algorithm: 24,
  enrollmentAlgorithm: 28,
  length: 32,
  material: 36,
};

/** A key that has been read from storage. */
export interface StoredKey {
  readonly attributes: KeyAttributes;
  readonly material: Uint8Array;
}

/** Can this id name a stored key? The rest of the storage holds the seed and the drivers' data. */
export function isStorableId(key: KeyId): boolean {
  const id = keyIdGetId(key);
  return Number.isInteger(id) && id > 0 && id <= KEY_ID_VENDOR_MAX && !isVolatileId(id);
}

/** Stores a new key. Of several who race to the same id, one succeeds. */
export function writeKey(storage: Storage, id: KeyId, { attributes, material }: StoredKey): void {
  const record = concat(toUtf8(PREFIX), new Uint8Array(AT.material - PREFIX.length), material);
  const view = dataView(record);
  for (const field of ["lifetime", "usage", "algorithm", "enrollmentAlgorithm"] as const) {
    view.setUint32(AT[field], attributes[field], true);
  }
  view.setUint16(AT.type, attributes.type, true);
  view.setUint16(AT.bits, attributes.bits, true);
  view.setUint32(AT.length, material.length, true);
  try {
    storage.create(BigInt(id), record);
  } finally {
    wipe(record);
  }
}

/** Does the material have the length that its attributes call for, where they call for one? */
function isPlausible({ type, bits, lifetime }: KeyAttributes, length: number): boolean {
  if (!length || KEY_LIFETIME_IS_VOLATILE(lifetime)) return false;
  if (KEY_LIFETIME_GET_LOCATION(lifetime) || KEY_TYPE_IS_RSA(type)) return true;
  return length === (EXPORT_KEY_OUTPUT_SIZE(type, bits) || length);
}

function parseKey(id: KeyId, record: Uint8Array): StoredKey {
  const refuse = (why: string): never =>
    fail("PSA_ERROR_DATA_INVALID", `The stored key ${hex(id)} ${why}.`);
  const length = record.length - AT.material;
  if (length < 0 || fromLatin1(record.subarray(0, PREFIX.length)) !== PREFIX) {
    refuse("is damaged, or in a newer format");
  }
  const view = dataView(record);
  const word = (at: number): number => view.getUint32(at, true);
  const attributes = {
    type: view.getUint16(AT.type, true),
    bits: view.getUint16(AT.bits, true),
    usage: withImpliedUsage(word(AT.usage)),
    algorithm: word(AT.algorithm),
    enrollmentAlgorithm: word(AT.enrollmentAlgorithm),
    id: keyIdGetId(id),
    owner: keyIdGetOwner(id),
    lifetime: word(AT.lifetime),
  };
  if (word(AT.length) !== length || !isPlausible(attributes, length)) refuse("is damaged");
  if (length > maxMaterial()) refuse("is too large for this build's key slots");
  return { attributes, material: copyBytes(record.subarray(AT.material)) };
}

/** The stored key with this id, if there is one. */
export function readKey(storage: Storage, id: KeyId): StoredKey | undefined {
  if (!isStorableId(id)) return undefined;
  const record = unless("PSA_ERROR_DOES_NOT_EXIST", () => storage.get(BigInt(id)));
  try {
    return record && parseKey(id, record);
  } finally {
    wipe(record);
  }
}

/** Is this how reading a damaged key fails? */
export const isDamage = (error: unknown): boolean =>
  hasCode(error, "PSA_ERROR_DATA_CORRUPT", "PSA_ERROR_DATA_INVALID");

/** Removes a stored key, unless another process has already done so. */
export function removeKey(storage: Storage | undefined, id: KeyId): void {
  unless("PSA_ERROR_DOES_NOT_EXIST", () => storage?.remove(BigInt(id)));
}
