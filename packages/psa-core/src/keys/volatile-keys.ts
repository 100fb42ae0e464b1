import { MBEDTLS_PSA_KEY_SLOT_COUNT, MBEDTLS_PSA_KEY_STORE_DYNAMIC } from "@tinsel/config";
import { KEY_ID_BUILTIN_MIN, KEY_ID_VENDOR_MIN } from "../encodings/index.ts";
import type { Key } from "./key.ts";

/** The lowest id of a volatile key. */
export const KEY_ID_VOLATILE_MIN: number = KEY_ID_VENDOR_MIN;

/** The highest id of a volatile key. */
export const KEY_ID_VOLATILE_MAX: number = MBEDTLS_PSA_KEY_STORE_DYNAMIC
  ? KEY_ID_BUILTIN_MIN - 1
  : KEY_ID_VOLATILE_MIN + MBEDTLS_PSA_KEY_SLOT_COUNT - 1;

export const isVolatileId = (id: number): boolean =>
  id >= KEY_ID_VOLATILE_MIN && id <= KEY_ID_VOLATILE_MAX;

/** Ids count up, even across `cryptoFree`, so that a stale one does not soon name another key. */
let lastId = KEY_ID_VOLATILE_MAX;

/**
 * The volatile keys, each in the cell that the low bits of its id name. Only ids with a free cell are
 * given out, so a look-up reads one cell however many keys there are.
 */
export class VolatileKeys {
  size = 0;
  #cells: (Key | undefined)[] = [undefined];

  #cellOf(id: number): number {
    return id & (this.#cells.length - 1);
  }

  get(id: number): Key | undefined {
    const key = this.#cells[this.#cellOf(id)];
    return key?.attributes.id === id ? key : undefined;
  }

  /** An id for one more key. The caller has made sure that not all ids are taken. */
  freeId(): number {
    const fewest = MBEDTLS_PSA_KEY_STORE_DYNAMIC ? 2 * (this.size + 1) : MBEDTLS_PSA_KEY_SLOT_COUNT;
    // Ids that differ in their low bits still do when more bits count.
    while (this.#cells.length < fewest) {
      const keys = this.takeAll(2 * this.#cells.length);
      for (const key of keys) this.add(key);
    }
    do lastId = lastId < KEY_ID_VOLATILE_MAX ? lastId + 1 : KEY_ID_VOLATILE_MIN;
    while (this.#cells[this.#cellOf(lastId)]);
    return lastId;
  }

  add(key: Key): void {
    this.#cells[this.#cellOf(key.attributes.id)] = key;
    this.size++;
  }

  delete(key: Key): void {
    this.#cells[this.#cellOf(key.attributes.id)] = undefined;
    this.size--;
  }

  /** Gives all the keys, and leaves this many empty cells: a power of two. */
  takeAll(cells = 1): Key[] {
    const keys = this.#cells.filter((key) => key !== undefined);
    this.#cells = Array.from({ length: cells }, () => undefined);
    this.size = 0;
    return keys;
  }
}
