// What the kernels of all curves have in common. Slots are little-endian, and wiped after each use.
import { MBEDTLS_ECP_FIXED_POINT_OPTIM } from "@tinsel/config";
import type { Kernel } from "@tinsel/core";
import type { Functions } from "../generated/secp256r1.ts";
import type { Scalars } from "../portable/scalars.ts";
import { SLOT_SCALAR, SLOT_X, SLOT_Y } from "./slots.ts";

type KernelWith<Names extends keyof Functions> = Kernel<Pick<Functions, Names>>;

/** Writes the big-endian number in `bytes` from `start` up to `end` to a slot. */
export function writeSlot(
  heap: Uint8Array,
  slot: number,
  bytes: Uint8Array,
  start = 0,
  end: number = bytes.length,
): void {
  for (let i = end, at = slot; i > start; ) heap[at++] = bytes[--i];
}

/** Reads a slot as a big-endian number into `bytes` from `start` up to `end`. */
export function readSlot(
  heap: Uint8Array,
  slot: number,
  bytes: Uint8Array,
  start = 0,
  end: number = bytes.length,
): void {
  for (let i = end, at = slot; i > start; ) bytes[--i] = heap[at++];
}

/**
 * Adds a row to the generator's table, and says whether it is complete. A row with each use keeps the
 * first from being slow, and spares a program that needs the curve only a few times the whole cost.
 */
export function growTable(kernel: KernelWith<"growTable">): boolean {
  return !!MBEDTLS_ECP_FIXED_POINT_OPTIM && !!kernel.growTable();
}

/** {@link Scalars} for an order of `size` bytes. */
export function wasmScalars(
  kernel: KernelWith<"scalarMultiplyAdd" | "scalarInvert" | "wipeScalars">,
  size: number,
): Scalars {
  const { heap } = kernel;
  function result(out: Uint8Array = new Uint8Array(size)): Uint8Array {
    readSlot(heap, SLOT_X, out);
    kernel.wipeScalars();
    return out;
  }
  return {
    multiplyAdd(a, b, c, out) {
      writeSlot(heap, SLOT_X, a);
      writeSlot(heap, SLOT_Y, b);
      writeSlot(heap, SLOT_SCALAR, c);
      kernel.scalarMultiplyAdd();
      return result(out);
    },
    invert(a, out) {
      writeSlot(heap, SLOT_X, a);
      kernel.scalarInvert();
      return result(out);
    },
  };
}
