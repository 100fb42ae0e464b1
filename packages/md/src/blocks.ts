// The Merkle-Damgård frame that MD5, RIPEMD-160, SHA-1 and SHA-2 share (FIPS 180-4, section 5).
import { TINSEL_FFI, TINSEL_WASM } from "@tinsel/config";
import type { Compression, Hash, HashInfo, HashState } from "@tinsel/core";
import { defineHash, type HashEngine } from "@tinsel/core";

/** The built-in block functions. An `_ALT` option leaves none. */
export interface BuiltIn {
  readonly wasm?: false | (() => Compression | undefined);
  readonly portable?: () => Compression;
}

function blockStates(
  blockSize: number,
  initial: Int32Array,
  littleEndian: boolean,
  compress: Compression,
): () => HashState {
  const zeros = new Uint8Array(blockSize);
  const spareBlock = new Uint8Array(blockSize);
  const spareState = new Int32Array(initial);
  // XOR with these turns a byte's significance into its place, in a word and in the length.
  const wordOrder = littleEndian ? 0 : 3;
  const lengthOrder = littleEndian ? 0 : 7;

  const end = (state: Int32Array, block: Uint8Array, count: number, out: Uint8Array): void => {
    const used = count & (blockSize - 1);
    block[used] = 0x80;
    // The length takes the last eighth of a block.
    if (8 * used >= 7 * blockSize) {
      compress(state, block, 0, blockSize);
      block.set(zeros);
    }
    for (let i = 0, bits = count * 8; bits > 0; i++, bits = Math.floor(bits / 256)) {
      block[blockSize - 8 + (i ^ lengthOrder)] = bits;
    }
    compress(state, block, 0, blockSize);
    for (let i = 0; i < out.length; i += 4) {
      const word = state[i >> 2];
      out[i ^ wordOrder] = word;
      out[(i + 1) ^ wordOrder] = word >> 8;
      out[(i + 2) ^ wordOrder] = word >> 16;
      out[(i + 3) ^ wordOrder] = word >> 24;
    }
  };

  // `block` holds the `count % blockSize` bytes that wait, and zeros after them.
  const resume = (state: Int32Array, block: Uint8Array, count: number): HashState => {
    const reset = (): void => {
      state.set(initial);
      block.set(zeros);
      count = 0;
    };
    return {
      absorb(data) {
        const { length } = data;
        let used = count & (blockSize - 1);
        let at = 0;
        count += length;
        if (used + length < blockSize) return block.set(data, used);
        if (used) {
          while (used < blockSize) block[used++] = data[at++];
          compress(state, block, 0, blockSize);
          block.set(zeros);
        }
        const whole = length - (count & (blockSize - 1));
        if (at < whole) compress(state, data, at, whole);
        for (at = whole; at < length; at++) block[at - whole] = data[at];
      },
      finish(out, last) {
        if (last) return end(state, block, count, out);
        spareState.set(state);
        spareBlock.set(block);
        end(spareState, spareBlock, count, out);
        spareState.set(initial);
        spareBlock.set(zeros);
      },
      copy: () => resume(new Int32Array(state), new Uint8Array(block), count),
      reset,
      free: reset,
    };
  };
  return () => resume(new Int32Array(initial), new Uint8Array(blockSize), 0);
}

/** Makes a {@link Hash} of a block function, a driver's if there is one. */
export function blockHash(
  info: HashInfo,
  initial: readonly number[],
  { wasm, portable }: BuiltIn,
  littleEndian = false,
): Hash {
  const framed = (name: string, compress: Compression): HashEngine => ({
    name,
    start: blockStates(info.blockSize, new Int32Array(initial), littleEndian, compress),
    frame: (TINSEL_FFI || TINSEL_WASM) &&
      !littleEndian && { hash, initial: new Int32Array(initial), compress },
  });
  const hash = defineHash(info, {
    driver(driver) {
      const start = driver.hash?.(info.hashName);
      if (start) return { name: driver.name, start };
      const compress = driver.compression?.(info.hashName);
      return compress && framed(driver.name, compress);
    },
    wasm() {
      const compress = wasm ? wasm() : undefined;
      return compress && framed("wasm", compress);
    },
    portable: portable && (() => framed("portable", portable())),
  });
  return hash;
}
