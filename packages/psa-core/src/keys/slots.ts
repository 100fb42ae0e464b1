import {
  MBEDTLS_PSA_KEY_SLOT_COUNT,
  MBEDTLS_PSA_KEY_STORE_DYNAMIC,
  MBEDTLS_PSA_STATIC_KEY_SLOT_BUFFER_SIZE,
  MBEDTLS_PSA_STATIC_KEY_SLOTS,
} from "@tinsel/config";
import { fail } from "@tinsel/core";
import { KEY_ID_BUILTIN_MIN, KEY_ID_VENDOR_MIN, MAX_KEY_BITS } from "../encodings/index.ts";
import { type KeyId, keyIdGetId, keyIdGetOwner } from "./attributes.ts";
import type { Key } from "./key.ts";

/** The lowest id of a volatile key. */
export const KEY_ID_VOLATILE_MIN: number = KEY_ID_VENDOR_MIN;

/** The highest id of a volatile key. */
export const KEY_ID_VOLATILE_MAX: number = MBEDTLS_PSA_KEY_STORE_DYNAMIC
  ? KEY_ID_BUILTIN_MIN - 1
  : KEY_ID_VOLATILE_MIN + MBEDTLS_PSA_KEY_SLOT_COUNT - 1;

/** The most bytes of material that a key may have. */
export const maxMaterial = (): number =>
  MBEDTLS_PSA_STATIC_KEY_SLOTS ? MBEDTLS_PSA_STATIC_KEY_SLOT_BUFFER_SIZE : MAX_KEY_BITS / 8;

export const isVolatileId = (id: number): boolean =>
  id >= KEY_ID_VOLATILE_MIN && id <= KEY_ID_VOLATILE_MAX;

/** The most that a `Map` holds on V8. */
const MAX_VOLATILE_KEYS = 0x1000000;

/** It goes on counting after `cryptoFree`, so that a stale id does not soon name another key. */
let nextVolatile = 0;

/**
 * The keys in memory. A dynamic store has room for any number of volatile keys, beside a cache of
 * `MBEDTLS_PSA_KEY_SLOT_COUNT` others. Otherwise all keys share that many slots.
 */
export class Slots {
  /** By the distance from the lowest volatile id, which keeps the index a small integer. */
  readonly #volatile = new Map<number, Key>();
  readonly #cached = new Map<KeyId, Key>();
  #clock = 0;

  find(id: KeyId): Key | undefined {
    const plain = keyIdGetId(id);
    const key = isVolatileId(plain)
      ? this.#volatile.get(plain - KEY_ID_VOLATILE_MIN)
      : this.#cached.get(id);
    if (!key || key.attributes.owner !== keyIdGetOwner(id)) return undefined;
    key.lastUsed = ++this.#clock;
    return key;
  }

  /** Makes room for one more key, by forgetting the least recently used that can be loaded again. */
  makeRoom(volatile: boolean): void {
    const dynamic = MBEDTLS_PSA_KEY_STORE_DYNAMIC;
    const taken = this.#cached.size + (dynamic ? 0 : this.#volatile.size);
    if (dynamic && volatile) {
      if (this.#volatile.size >= MAX_VOLATILE_KEYS) full(MAX_VOLATILE_KEYS);
    } else if (taken >= MBEDTLS_PSA_KEY_SLOT_COUNT) {
      const idle = [...this.#cached].filter(([, key]) => dynamic || key.calls === 0);
      const oldest = idle.sort(([, a], [, b]) => a.lastUsed - b.lastUsed)[0];
      this.drop(oldest?.[0] ?? full(MBEDTLS_PSA_KEY_SLOT_COUNT));
    }
  }

  /** An id for the volatile key that {@link makeRoom} has just made room for. */
  freeVolatileId(): number {
    do nextVolatile = (nextVolatile + 1) % (KEY_ID_VOLATILE_MAX - KEY_ID_VOLATILE_MIN + 1);
    while (this.#volatile.has(nextVolatile));
    return KEY_ID_VOLATILE_MIN + nextVolatile;
  }

  /** Takes over the caller's hold on a key. */
  add(id: KeyId, key: Key): Key {
    this.drop(id);
    key.lastUsed = ++this.#clock;
    const plain = key.attributes.id;
    if (isVolatileId(plain)) this.#volatile.set(plain - KEY_ID_VOLATILE_MIN, key);
    else this.#cached.set(id, key);
    return key;
  }

  /** Forgets a key, if it is here. */
  drop(id: KeyId): void {
    const key = this.find(id);
    if (!key) return;
    const plain = key.attributes.id;
    if (isVolatileId(plain)) this.#volatile.delete(plain - KEY_ID_VOLATILE_MIN);
    else this.#cached.delete(id);
    key.release();
  }

  /** Forgets the keys that can be loaded again, and with `everything` the volatile ones too. */
  clear(everything: boolean): void {
    for (const keys of everything ? [this.#cached, this.#volatile] : [this.#cached]) {
      for (const key of keys.values()) key.release();
      keys.clear();
    }
  }
}

const full = (count: number): never =>
  fail(
    "PSA_ERROR_INSUFFICIENT_MEMORY",
    `All ${count} key slots are taken. Destroy a volatile key.`,
  );
