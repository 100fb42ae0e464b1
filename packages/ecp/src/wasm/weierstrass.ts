import type { CurveEngine, Kernel } from "@tinsel/core";
import type { Accelerated, Curve } from "../curve.ts";
import type { Functions } from "../generated/secp256r1.ts";
import { growTable, readSlot, wasmScalars, writeSlot } from "./kernel.ts";
import { SLOT_SCALAR, SLOT_X, SLOT_Y } from "./slots.ts";

function engineOf({ size }: Curve, kernel: Kernel<Functions>): CurveEngine {
  const { heap } = kernel;

  function multiply(scalar: Uint8Array, point: Uint8Array | undefined): void {
    writeSlot(heap, SLOT_SCALAR, scalar);
    if (point) {
      writeSlot(heap, SLOT_X, point, 1, 1 + size);
      writeSlot(heap, SLOT_Y, point, 1 + size);
      kernel.load();
      kernel.multiply();
    } else {
      growTable(kernel);
      kernel.multiplyBase();
    }
  }

  function result(): Uint8Array | undefined {
    const finite = kernel.store();
    const point = new Uint8Array(1 + 2 * size);
    point[0] = 4;
    readSlot(heap, SLOT_X, point, 1, 1 + size);
    readSlot(heap, SLOT_Y, point, 1 + size);
    kernel.wipe();
    return finite ? point : undefined;
  }

  return {
    engine: "wasm",
    multiply(scalar, point) {
      multiply(scalar, point);
      return result();
    },
    multiplyAdd(m, p, n, q) {
      multiply(m, p);
      kernel.keep();
      multiply(n, q);
      kernel.addKept();
      return result();
    },
  };
}

/** A Weierstrass curve on its kernel. They all have the same functions. */
export function wasmWeierstrass(
  curve: Curve,
  instance: () => Kernel<Functions> | undefined,
): Accelerated {
  return {
    engine() {
      const kernel = instance();
      return kernel && engineOf(curve, kernel);
    },
    scalars() {
      const kernel = instance();
      return kernel && wasmScalars(kernel, curve.secretSize);
    },
  };
}
