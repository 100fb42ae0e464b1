import { fail } from "@tinsel/core";
import type { Pointer } from "./symbols.ts";

type Free = (pointer: Pointer) => unknown;

/** What outlives a collected owner. Emptying it is much cheaper than unregistering. */
interface Slot {
  pointer: Pointer | null;
  readonly free: Free;
}

function release(slot: Slot): void {
  const { pointer } = slot;
  slot.pointer = null;
  if (pointer !== null) slot.free(pointer);
}

/** The most owners that wait to be registered. */
const MAX_YOUNG = 256;

/**
 * Owns one object of libcrypto's, and frees it once: on disposal, or else some time after the owner
 * is collected. Finalizers run between turns of the event loop, so never during a call. `free` must
 * not refer to the owner.
 */
export class Native {
  // Registering costs more than most objects' whole use, and most are disposed of at once. So an
  // owner is registered only if it still has its object after a collection, or MAX_YOUNG others.
  static #young: Native[] = [];
  static #registry: FinalizationRegistry<Slot | undefined> | undefined;
  static #watching = false;

  readonly #slot: Slot;

  constructor(pointer: Pointer, free: Free) {
    this.#slot = { pointer, free };
    Native.#registry ??= new FinalizationRegistry(Native.#collected);
    if (Native.#young.push(this) >= MAX_YOUNG) Native.#registerYoung();
    // The end of an object that nothing holds tells that a collection has taken place.
    if (!Native.#watching) Native.#registry.register({}, undefined);
    Native.#watching = true;
  }

  static #collected(slot: Slot | undefined): void {
    if (slot) release(slot);
    else {
      Native.#watching = false;
      Native.#registerYoung();
    }
  }

  static #registerYoung(): void {
    for (const owner of Native.#young.splice(0)) {
      if (owner.#slot.pointer !== null) Native.#registry?.register(owner, owner.#slot);
    }
  }

  /** The object. After disposal this throws, so that no freed pointer reaches C. */
  get pointer(): Pointer {
    return this.#slot.pointer ?? fail("TINSEL_ERR_DISPOSED", "This key or context was disposed.");
  }

  [Symbol.dispose](): void {
    release(this.#slot);
  }
}
