import {
  MBEDTLS_PSA_CRYPTO_BUILTIN_KEYS,
  MBEDTLS_PSA_CRYPTO_KEY_ID_ENCODES_OWNER,
  MBEDTLS_PSA_CRYPTO_SE_C,
  MBEDTLS_PSA_CRYPTO_STORAGE_C,
} from "@tinsel/config";
import { copyBytes, fail, type Task } from "@tinsel/core";
import { enter } from "../drivers/dispatch.ts";
import { elementOf, slotOf } from "../drivers/secure-element.ts";
import {
  KEY_ID_BUILTIN_MAX,
  KEY_ID_BUILTIN_MIN,
  KEY_LIFETIME_FROM_PERSISTENCE_AND_LOCATION,
  KEY_PERSISTENCE_READ_ONLY,
} from "../encodings/index.ts";
import { hex } from "../errors.ts";
import { checkUnchanged, type State, state } from "../state.ts";
import { completeAttributes, type KeyId, keyIdGetId, keyIdGetOwner } from "./attributes.ts";
import { Key } from "./key.ts";
import { checkPolicy } from "./policy.ts";
import { readKey, type StoredKey } from "./stored.ts";

const isKeyId = (id: unknown): id is KeyId =>
  typeof id === "bigint"
    ? MBEDTLS_PSA_CRYPTO_KEY_ID_ENCODES_OWNER && id >> 32n > 0n && id >> 64n === 0n
    : Number.isInteger(id);

export const noSuchKey = (id: KeyId): never =>
  fail(
    "PSA_ERROR_INVALID_HANDLE",
    isKeyId(id) ? `There is no key ${hex(id)}.` : "That is not the id of a key.",
  );

function* builtinKey({ drivers }: State, key: KeyId): Task<StoredKey | undefined> {
  const [id, owner] = [keyIdGetId(key), keyIdGetOwner(key)];
  if (id < KEY_ID_BUILTIN_MIN || id > KEY_ID_BUILTIN_MAX) return undefined;
  for (const driver of drivers) {
    const found = yield* enter(() => driver.getBuiltinKey?.(id, owner));
    if (!found) continue;
    const location = driver.location ?? 0;
    const lifetime = KEY_LIFETIME_FROM_PERSISTENCE_AND_LOCATION(
      KEY_PERSISTENCE_READ_ONLY,
      location,
    );
    const attributes = completeAttributes({ ...found.attributes, id, owner, lifetime });
    return { attributes, material: copyBytes(found.material) };
  }
  return undefined;
}

function storedKey(setting: State, id: KeyId): StoredKey | undefined {
  const key = setting.storage && readKey(setting.storage, id);
  if (!(MBEDTLS_PSA_CRYPTO_SE_C && key && elementOf(setting, key.attributes.lifetime))) return key;
  return { ...key, attributes: { ...key.attributes, slotNumber: slotOf(key.material) } };
}

/** The key with this id, from memory, a driver or the storage. It is not held. */
export function* findKey(id: KeyId): Task<Key | undefined> {
  const setting = state();
  if (!isKeyId(id)) return undefined;
  const inMemory = setting.slots.find(id);
  if (inMemory) return inMemory;
  const builtin = MBEDTLS_PSA_CRYPTO_BUILTIN_KEYS ? yield* builtinKey(setting, id) : undefined;
  checkUnchanged(setting);
  const found = builtin ?? (MBEDTLS_PSA_CRYPTO_STORAGE_C ? storedKey(setting, id) : undefined);
  if (!found) return undefined;
  const key = new Key(found.attributes, found.material);
  try {
    setting.slots.makeRoom(false);
  } catch (error) {
    key.release();
    throw error;
  }
  return setting.slots.add(id, key);
}

/** Runs `use` with a key whose policy allows it. The material lasts even if the key is destroyed. */
export function* withKey<T>(
  id: KeyId,
  usage: number,
  algorithm: number | undefined,
  use: (key: Key) => Task<T>,
): Task<T> {
  const inMemory = typeof id === "number" ? state().slots.find(id) : undefined;
  const key = inMemory ?? (yield* findKey(id)) ?? noSuchKey(id);
  checkPolicy(key.attributes, usage, algorithm);
  key.hold().calls++;
  try {
    return yield* use(key);
  } finally {
    key.calls--;
    key.release();
  }
}

/** A key whose policy allows this use, for an operation to hold until it ends. */
export function* holdKey(id: KeyId, usage: number, algorithm: number): Task<Key> {
  const key = (yield* findKey(id)) ?? noSuchKey(id);
  checkPolicy(key.attributes, usage, algorithm);
  return key.hold();
}
