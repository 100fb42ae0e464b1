import { maskAllZero } from "@tinsel/bignum";
import type { CurveEngine, Kernel } from "@tinsel/core";
import type { Accelerated, Curve } from "../curve.ts";
import { kernel as curve448Kernel, type Functions } from "../generated/curve448.ts";
import { kernel as curve25519Kernel } from "../generated/curve25519.ts";
import { growTable } from "./kernel.ts";
import { SLOT_SCALAR, SLOT_X } from "./slots.ts";

/** `byTable` multiplies the generator by a faster way than the ladder, if it can, and says so. */
function engineOf(curve: Curve, kernel: Kernel<Functions>, byTable?: () => boolean): CurveEngine {
  const { heap } = kernel;
  const { size, generator } = curve;
  return {
    engine: "wasm",
    multiply(scalar, point) {
      heap.set(scalar, SLOT_SCALAR);
      if (point || !byTable?.()) {
        heap.set(point ?? generator, SLOT_X);
        kernel.ladder();
      }
      const u = heap.slice(SLOT_X, SLOT_X + size);
      kernel.wipe();
      return maskAllZero(u) ? undefined : u;
    },
  };
}

/** Curve25519 on its kernel. */
export function wasmCurve25519(curve: Curve): Accelerated {
  return {
    engine() {
      const kernel = curve25519Kernel();
      return (
        kernel &&
        engineOf(curve, kernel, () => {
          if (!growTable(kernel)) return false;
          kernel.multiplyBase();
          kernel.storeMontgomery();
          return true;
        })
      );
    },
  };
}

/** Curve448 on its kernel. */
export function wasmCurve448(curve: Curve): Accelerated {
  return {
    engine() {
      const kernel = curve448Kernel();
      return kernel && engineOf(curve, kernel);
    },
  };
}
