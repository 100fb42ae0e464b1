// Moving data through a kernel. Nothing stays there: each helper clears what the call has touched.
import { type AeadPass, maskZero } from "@tinsel/core";
import { head } from "./checks.ts";

/** Where a kernel keeps things. All that is secret lies from `KEY` on, and `DATA` comes last. */
export interface Layout {
  readonly KEY: number;
  readonly TAG: number;
  readonly DATA: number;
  /** How much fits at `DATA`. */
  readonly CAPACITY: number;
}

/** Fills `target` from the heap. */
export function copyOut(heap: Uint8Array, at: number, target: Uint8Array): void {
  if (target.length > 64) target.set(heap.subarray(at, at + target.length));
  else for (let i = 0; i < target.length; i++) target[i] = heap[at + i];
}

/** Calls `run` with each part of `data` in turn at `DATA`. With `transforms`, reads the parts back. */
export function inParts(
  heap: Uint8Array,
  { KEY, DATA, CAPACITY }: Layout,
  data: Uint8Array,
  transforms: boolean,
  run: (length: number, offset: number) => void,
): void {
  for (let at = 0; at < data.length; at += CAPACITY) {
    const part = at
      ? data.subarray(at, at + CAPACITY)
      : head(data, Math.min(data.length, CAPACITY));
    heap.set(part, DATA);
    run(part.length, at);
    if (transforms) copyOut(heap, DATA, part);
    heap.fill(0, KEY, DATA + part.length);
  }
}

/** An AEAD in one call of a kernel, for messages that fit and have a 12-byte nonce. */
export function kernelPass(
  heap: Uint8Array,
  { KEY, TAG, DATA, CAPACITY }: Layout,
  key: Uint8Array,
  nonceAt: number,
  run: (encrypt: number, aadLength: number, length: number) => void,
): AeadPass {
  return (encrypt, nonce, aad, data, tag) => {
    if (nonce.length !== 12 || aad.length + data.length > CAPACITY) return undefined;
    const aadAt = DATA + data.length + 16;
    heap.set(key, KEY);
    heap.set(nonce, nonceAt);
    heap.set(data, DATA);
    heap.set(aad, aadAt);
    run(Number(encrypt), aad.length, data.length);
    if (encrypt) copyOut(heap, TAG, tag);
    let difference = 0;
    for (let i = 0; i < tag.length; i++) difference |= tag[i] ^ heap[TAG + i];
    const right = maskZero(difference) !== 0;
    if (right) copyOut(heap, DATA, data);
    heap.fill(0, KEY, aadAt + aad.length);
    return right;
  };
}
