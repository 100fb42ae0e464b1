import {
  MBEDTLS_PSA_KEY_SLOT_COUNT,
  MBEDTLS_PSA_KEY_STORE_DYNAMIC,
  MBEDTLS_PSA_STATIC_KEY_SLOT_BUFFER_SIZE,
  MBEDTLS_PSA_STATIC_KEY_SLOTS,
} from "@tinsel/config";
import { fail } from "@tinsel/core";
import { MAX_KEY_BITS } from "../encodings/index.ts";
import { type KeyId, keyIdGetId, keyIdGetOwner } from "./attributes.ts";
import type { Key } from "./key.ts";
import { isVolatileId, VolatileKeys } from "./volatile-keys.ts";

/** The most bytes of material that a key may have. */
export const maxMaterial = (): number =>
  MBEDTLS_PSA_STATIC_KEY_SLOTS ? MBEDTLS_PSA_STATIC_KEY_SLOT_BUFFER_SIZE : MAX_KEY_BITS / 8;

const MAX_VOLATILE_KEYS = 0x1000000;

const full = (count: number): never =>
  fail(
    "PSA_ERROR_INSUFFICIENT_MEMORY",
    `All ${count} key slots are taken. Destroy a volatile key.`,
  );

/**
 * The keys in memory. A dynamic store has room for millions of volatile keys, beside a cache of
 * `MBEDTLS_PSA_KEY_SLOT_COUNT` others. Otherwise all keys share that many slots.
 */
export class Slots {
  readonly #volatile = new VolatileKeys();
  readonly #cached = new Map<KeyId, Key>();
  #clock = 0;

  find(id: KeyId): Key | undefined {
    const plain = keyIdGetId(id);
    if (isVolatileId(plain)) {
      const key = this.#volatile.get(plain);
      return key?.attributes.owner === keyIdGetOwner(id) ? key : undefined;
    }
    const key = this.#cached.get(id);
    if (key) key.lastUsed = ++this.#clock;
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
    return this.#volatile.freeId();
  }

  /** Takes over the caller's hold on a key. */
  add(id: KeyId, key: Key): Key {
    this.drop(id);
    key.lastUsed = ++this.#clock;
    if (isVolatileId(key.attributes.id)) this.#volatile.add(key);
    else this.#cached.set(id, key);
    return key;
  }

  /** Forgets a key, if it is here. */
  drop(id: KeyId): void {
    const key = this.find(id);
    if (key && !this.#cached.delete(id)) this.#volatile.delete(key);
    key?.release();
  }

  /** Forgets the keys that can be loaded again, and with `everything` the volatile ones too. */
  clear(everything: boolean): void {
    for (const key of [...this.#cached.values(), ...(everything ? this.#volatile.takeAll() : [])])
      key.release();
    this.#cached.clear();
  }
}
