import { copyBytes, type Poly1305Engine, wipe } from "@tinsel/core";
import { CAPACITY, DATA, KEY, kernel, NONCE, POLY_KEY, TAG } from "../generated/chacha.ts";
import { copyOut, inParts, kernelPass, type Layout } from "../kernel-memory.ts";
import type { ChaChaEngine } from "./engines.ts";

const layout: Layout = { KEY, TAG, DATA, CAPACITY };

/** ChaCha20 in WebAssembly, if the host runs it. */
export function wasmChaCha20(key: Uint8Array): ChaChaEngine | undefined {
  const chacha = kernel();
  if (!chacha) return undefined;
  const { heap } = chacha;
  const secret = copyBytes(key);
  return {
    engine: "wasm",
    xor: (nonce, counter, blocks) =>
      inParts(heap, layout, blocks, true, (length, offset) => {
        heap.set(secret, KEY);
        heap.set(nonce, NONCE);
        chacha.xor(counter + offset / 64, length);
      }),
    chachaPoly: kernelPass(heap, layout, secret, NONCE, chacha.pass),
    dispose: () => wipe(secret),
  };
}

/** Poly1305 in WebAssembly, if the host runs it. */
export function wasmPoly1305(key: Uint8Array): Poly1305Engine | undefined {
  const poly = kernel();
  if (!poly) return undefined;
  const { heap } = poly;
  // The key and the running sum, which lie side by side in the kernel.
  const state = new Uint8Array(TAG - POLY_KEY);
  state.set(key);
  return {
    engine: "wasm",
    absorb: (blocks) =>
      inParts(heap, layout, blocks, false, (length) => {
        heap.set(state, POLY_KEY);
        poly.absorb(DATA, DATA + length, 1);
        copyOut(heap, POLY_KEY, state);
      }),
    finish(rest) {
      const tag = new Uint8Array(16);
      heap.set(state, POLY_KEY);
      heap.set(rest, DATA);
      heap[DATA + rest.length] = 1;
      poly.absorb(DATA, DATA + rest.length, 0);
      poly.finish();
      copyOut(heap, TAG, tag);
      heap.fill(0, KEY, DATA + 16);
      return tag;
    },
    dispose: () => wipe(state),
  };
}
