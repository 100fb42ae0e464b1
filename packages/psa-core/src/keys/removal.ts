import { MBEDTLS_PSA_CRYPTO_SE_C } from "@tinsel/config";
import type { Task } from "@tinsel/core";
import { type Async, later, now, type Sync } from "../call.ts";
import { driverAt, enter } from "../drivers/dispatch.ts";
import { destroyInSlot } from "../drivers/secure-element.ts";
import { KEY_LIFETIME_IS_READ_ONLY, KEY_LIFETIME_IS_VOLATILE } from "../encodings/index.ts";
import { hex, notPermitted, unsupported } from "../errors.ts";
import { state } from "../state.ts";
import { type KeyId, keyIdGetId } from "./attributes.ts";
import type { Key } from "./key.ts";
import { findKey, noSuchKey } from "./lookup.ts";
import { isDamage, removeKey } from "./stored.ts";

function* destroyHeld(id: KeyId, key: Key): Task<void> {
  const setting = state();
  const { attributes, location } = key;
  const { lifetime, slotNumber } = attributes;
  if (KEY_LIFETIME_IS_READ_ONLY(lifetime)) notPermitted(`The key ${hex(id)} is read-only.`);
  // Without its driver, the key would lose its id and live on in the hardware.
  if (location && !driverAt(location)) unsupported(`Destroying a key in location ${hex(location)}`);
  if (MBEDTLS_PSA_CRYPTO_SE_C && slotNumber !== undefined) {
    return yield* destroyInSlot(setting, { ...attributes, slotNumber }, () => {
      const present = setting.slots.find(id) === key;
      if (present) setting.slots.drop(id);
      return present;
    });
  }
  if (!KEY_LIFETIME_IS_VOLATILE(lifetime)) removeKey(setting.storage, id);
  setting.slots.drop(id);
  if (location) yield* enter(() => driverAt(location)?.destroyKey?.(key));
}

function* destroy(key: KeyId): Task<void> {
  if (keyIdGetId(key) === 0) return;
  let found: Key;
  try {
    found = (yield* findKey(key)) ?? noSuchKey(key);
  } catch (error) {
    if (!isDamage(error)) throw error;
    // Nothing else could free the id of a damaged key.
    return removeKey(state().storage, key);
  }
  try {
    yield* destroyHeld(key, found.hold());
  } finally {
    found.release();
  }
}

function* purge(key: KeyId): Task<void> {
  const { attributes } = (yield* findKey(key)) ?? noSuchKey(key);
  if (!KEY_LIFETIME_IS_VOLATILE(attributes.lifetime)) state().slots.drop(key);
}

function* close(key: KeyId): Task<void> {
  if (keyIdGetId(key) === 0) return;
  const { attributes } = (yield* findKey(key)) ?? noSuchKey(key);
  yield* KEY_LIFETIME_IS_VOLATILE(attributes.lifetime) ? destroy(key) : purge(key);
}

/**
 * Destroys a key, even a damaged one, and frees its id at once. Calls and operations that are
 * using it go on, and the last of them wipes the material.
 */
export const destroyKey: Sync<typeof destroy> = /* @__PURE__ */ now(destroy);

/** {@link destroyKey} for drivers that answer later. */
export const destroyKeyAsync: Async<typeof destroyKey> = /* @__PURE__ */ later(destroy);

/** Wipes the copy in memory of a persistent key. The next use loads it again. */
export const purgeKey: Sync<typeof purge> = /* @__PURE__ */ now(purge);

/** {@link purgeKey} for drivers that answer later. */
export const purgeKeyAsync: Async<typeof purgeKey> = /* @__PURE__ */ later(purge);

/** Purges a persistent key, and destroys a volatile one. Only old code needs this. */
export const closeKey: Sync<typeof close> = /* @__PURE__ */ now(close);

/** {@link closeKey} for drivers that answer later. */
export const closeKeyAsync: Async<typeof closeKey> = /* @__PURE__ */ later(close);
