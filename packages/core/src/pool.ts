// Small arrays as views of shared blocks. An array with a buffer of its own costs V8 a native
// allocation, some 300 bytes, and work for the collector, and a handshake needs over a hundred.
//
// A view's `buffer` shows its neighbours, which may be other people's secrets. So a pooled array is
// never given to the application. Blocks are not reused: the collector frees each with its last view.
import { TINSEL_FFI, TINSEL_WASM } from "@tinsel/config";
import { type Allocate, copyBytes, newBytes } from "./bytes.ts";

/** A build without a fast engine is a device's, where size counts for more. */
const POOLED = TINSEL_FFI || TINSEL_WASM;

function pool(blockSize: number): Allocate {
  // JavaScriptCore, known by its errors, makes a small array faster than a view.
  if ("line" in new Error()) return newBytes;
  let block: ArrayBuffer;
  let used = blockSize + 1;
  return (length) => {
    // A length that is negative or no number would spoil `used`, and make all later views overlap.
    if (length >>> 0 !== length || 4 * length > blockSize) return new Uint8Array(length);
    if (used + length > blockSize) {
      block = new ArrayBuffer(blockSize);
      used = 0;
    }
    used += length;
    return new Uint8Array(block, used - length, length);
  };
}

/** Pooled zeros, for a value that the library drops soon: at the latest when its handshake ends. */
export const briefBytes: Allocate = POOLED ? /* @__PURE__ */ pool(4096) : newBytes;

/** Pooled zeros, for a value that the library keeps. Its blocks are small, as each view pins one. */
export const lastingBytes: Allocate = POOLED ? /* @__PURE__ */ pool(1024) : newBytes;

function pooledCopy(bytes: Uint8Array): Uint8Array {
  const copy = lastingBytes(bytes.length);
  copy.set(bytes);
  return copy;
}

/** A copy in {@link lastingBytes}. */
export const lastingCopy: (bytes: Uint8Array) => Uint8Array = POOLED ? pooledCopy : copyBytes;
