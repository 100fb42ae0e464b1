import type { Compression, Kernel } from "@tinsel/core";

/** The block function of a kernel that has its state at address 0 and its input at `input`. */
export function kernelCompression(
  kernel: Kernel<{ compress(length: number): void }> | undefined,
  input: number,
  inputSize: number,
): Compression | undefined {
  if (!kernel) return undefined;
  const { heap, compress } = kernel;
  const words = new Int32Array(heap.buffer);
  return (state, data, start, end) => {
    for (let i = 0; i < state.length; i++) words[i] = state[i];
    for (let at = start; at < end; at += inputSize) {
      const length = Math.min(end - at, inputSize);
      heap.set(length === data.length ? data : data.subarray(at, at + length), input);
      compress(length);
    }
    for (let i = 0; i < state.length; i++) {
      state[i] = words[i];
      words[i] = 0;
    }
  };
}
