import { wipe } from "@tinsel/core";
import type { DriverKey } from "../drivers/types.ts";
import { KEY_LIFETIME_GET_LOCATION } from "../encodings/index.ts";
import type { KeyAttributes } from "./attributes.ts";

/** A key in memory. The store and each call or operation hold it, and the last to let go wipes it. */
export class Key implements DriverKey {
  readonly attributes: KeyAttributes;
  readonly location: number;
  /** The calls in progress, during which a store with fixed slots does not evict it. */
  calls = 0;
  /** When it was last looked up, by the store's own count. */
  lastUsed = 0;
  readonly #material: Uint8Array;
  #holders = 1;
  #prepared: Map<number, object> | undefined;

  /** Takes `material` over. The creator is the first holder. */
  constructor(attributes: KeyAttributes, material: Uint8Array) {
    this.attributes = Object.freeze(attributes);
    this.location = KEY_LIFETIME_GET_LOCATION(attributes.lifetime);
    this.#material = material;
  }

  get material(): Uint8Array {
    return this.#material;
  }

  /** What `make` gives, such as a key schedule, kept under an algorithm (or 0) until the key is wiped. */
  prepared<T extends object>(purpose: number, make: (key: Key, purpose: number) => T): T {
    this.#prepared ??= new Map();
    let value = this.#prepared.get(purpose) as T | undefined;
    if (!value) {
      value = make(this, purpose);
      this.#prepared.set(purpose, value);
    }
    return value;
  }

  hold(): this {
    this.#holders++;
    return this;
  }

  release(): void {
    if (--this.#holders > 0) return;
    wipe(this.#material);
    for (const value of this.#prepared?.values() ?? []) {
      (value as Partial<Disposable>)[Symbol.dispose]?.();
    }
    this.#prepared = undefined;
  }
}
