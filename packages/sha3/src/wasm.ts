import { INPUT, INPUT_SIZE, kernel } from "./generated/keccak.ts";
import type { Keccak } from "./sponge.ts";

/** The permutation in WebAssembly, where the host runs it. */
export function wasmKeccak(): Keccak | undefined {
  const instance = kernel();
  if (!instance) return undefined;
  const { heap, permute, absorb } = instance;
  const inside = heap.subarray(0, 200);
  // The state and the permutation's working copy are all that lies below the input.
  const zeros = new Uint8Array(INPUT);
  const leave = (state: Uint8Array): void => {
    state.set(inside);
    heap.set(zeros);
  };
  return {
    permute(state) {
      heap.set(state);
      permute();
      leave(state);
    },
    absorb(state, blocks, rate) {
      const most = INPUT_SIZE - (INPUT_SIZE % rate);
      heap.set(state);
      for (let at = 0; at < blocks.length; at += most) {
        const part = blocks.subarray(at, at + most);
        heap.set(part, INPUT);
        absorb(part.length, rate);
      }
      leave(state);
    },
  };
}
