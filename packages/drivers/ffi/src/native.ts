import { fail } from "@tinsel/core";
import type { Pointer } from "./symbols.ts";

type Free = (pointer: Pointer) => unknown;

let registry: FinalizationRegistry<Slot> | undefined;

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

/**
 * Owns one object of libcrypto's, and frees it once: on disposal, or else some time after the owner
 * is collected. Finalizers run between turns of the event loop, so never during a call. `free` must
 * not refer to the owner.
 */
export class Native {
  readonly #slot: Slot;

  constructor(pointer: Pointer, free: Free) {
    this.#slot = { pointer, free };
    registry ??= new FinalizationRegistry(release);
    registry.register(this, this.#slot);
  }

  /** The object. After disposal this throws, so that no freed pointer reaches C. */
  get pointer(): Pointer {
    return this.#slot.pointer ?? fail("TINSEL_ERR_DISPOSED", "This key or context was disposed.");
  }

  [Symbol.dispose](): void {
    release(this.#slot);
  }
}
