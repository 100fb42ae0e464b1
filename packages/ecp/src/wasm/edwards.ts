import { kernel as instance } from "../generated/curve25519.ts";
import type { Edwards } from "../portable/edwards.ts";
import { growTable, wasmScalars, writeSlot } from "./kernel.ts";
import { SLOT_SCALAR, SLOT_X, SLOT_Y } from "./slots.ts";

/** {@link Edwards} on the kernel of Curve25519, if the host can run it. */
export function wasmEdwards(): Edwards | undefined {
  const kernel = instance();
  if (!kernel) return undefined;
  const { heap } = kernel;
  const multiplyBase = (s: Uint8Array): void => {
    writeSlot(heap, SLOT_SCALAR, s);
    growTable(kernel);
    kernel.multiplyBase();
  };
  const result = (): Uint8Array => {
    kernel.store();
    const encoded = heap.slice(SLOT_Y, SLOT_Y + 32);
    encoded[31] |= heap[SLOT_X] << 7;
    kernel.wipe();
    return encoded;
  };
  return {
    engine: "wasm",
    scalars: wasmScalars(kernel, 32),
    multiplyBase(s) {
      multiplyBase(s);
      return result();
    },
    commitment(s, h, point) {
      heap.set(point, SLOT_Y);
      heap[SLOT_Y + 31] &= 127;
      // The other parity of x gives the negative.
      if (!kernel.decompress((point[31] >> 7) ^ 1)) {
        kernel.wipe();
        return undefined;
      }
      writeSlot(heap, SLOT_SCALAR, h);
      kernel.multiply();
      kernel.keep();
      multiplyBase(s);
      kernel.addKept();
      return result();
    },
  };
}
