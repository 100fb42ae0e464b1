import { type Power, wipe } from "@tinsel/core";
import { BYTES, kernel, MAX_LIMBS, MODULUS, R_SQUARED, SHAPE } from "./generated/montgomery.ts";
import { bitAt, bitLength } from "./limbs.ts";

/** Exponentiation in the kernel, if the host runs it and the modulus fits. */
export function wasmPower(modulus: Uint8Array): Power | undefined {
  const size = modulus.length;
  // The widest limbs for which a column of products fits 64 bits. R is above 16 times any base.
  const limbsOf = (width: number): number => 4 * Math.ceil((8 * size + 4) / (4 * width));
  const width = [29, 28].find((bits) => limbsOf(bits) < 2 ** (64 - 2 * bits)) ?? 27;
  const count = limbsOf(width);
  const wasm = count <= MAX_LIMBS && kernel();
  if (!wasm) return undefined;
  const { heap } = wasm;
  const put = (number: Uint8Array): void => {
    for (let i = 0; i < number.length; i++) heap[BYTES + i] = number[number.length - 1 - i];
  };

  // Every modulus shares the kernel, whose memory is all zeros between calls.
  put(modulus);
  wasm.prepare(bitLength(modulus), count, width);
  const shapeAndModulus = heap.slice(SHAPE, MODULUS + 4 * count);
  const rSquared = heap.slice(R_SQUARED, R_SQUARED + 4 * count);
  wipe(heap);

  const raise = (base: Uint8Array, steps: () => void): Uint8Array => {
    try {
      heap.set(shapeAndModulus, SHAPE);
      heap.set(rSquared, R_SQUARED);
      put(base);
      wasm.start();
      steps();
      wasm.finish();
      return heap.slice(BYTES, BYTES + size).reverse();
    } finally {
      wipe(heap);
    }
  };
  return {
    engine: "wasm",
    pow: (base, exponent) =>
      raise(base, () => {
        wasm.tabulate();
        for (const byte of exponent) {
          wasm.step(byte >> 4);
          wasm.step(byte & 15);
        }
      }),
    powPublic: (base, exponent) =>
      raise(base, () => {
        const bits = bitLength(exponent);
        if (!bits) wasm.tabulate();
        for (let i = bits - 2; i >= 0; i--) wasm.stepPublic(bitAt(exponent, i));
      }),
    [Symbol.dispose]: () => wipe(shapeAndModulus, rSquared),
  };
}
