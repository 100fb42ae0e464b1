import { copyBytes, EMPTY } from "@tinsel/core";
import { uintAt } from "../wire/reader.ts";

/** Joins pieces in linear time, and copies nothing while they come whole. */
export class ByteQueue {
  length = 0;
  #buffer = EMPTY;
  #start = 0;
  #borrowed = false;

  /** An empty queue keeps `bytes` itself, and never writes to it. */
  push(bytes: Uint8Array): void {
    const { length } = this;
    if (!bytes.length) return;
    if (!length) this.#use(bytes, true);
    else {
      if (this.#start + length + bytes.length > this.#buffer.length) {
        const larger = new Uint8Array(length + Math.max(length, bytes.length));
        larger.set(this.peek(length));
        this.#use(larger, false);
      }
      this.#buffer.set(bytes, this.#start + length);
    }
    this.length += bytes.length;
  }

  /** Stops referring to memory that was pushed. */
  retain(): void {
    if (this.#borrowed) this.#use(copyBytes(this.peek(this.length)), false);
  }

  uint(offset: number, size: number): number {
    return uintAt(this.#buffer, this.#start + offset, size);
  }

  peek(length: number): Uint8Array {
    return this.#buffer.subarray(this.#start, this.#start + length);
  }

  /** Removes `length` bytes, and gives those after the first `skip`. They are never overwritten. */
  take(length: number, skip = 0): Uint8Array {
    const taken = this.#buffer.subarray(this.#start + skip, this.#start + length);
    this.#start += length;
    this.length -= length;
    if (!this.length) this.#use(EMPTY, false);
    return taken;
  }

  #use(buffer: Uint8Array, borrowed: boolean): void {
    this.#buffer = buffer;
    this.#start = 0;
    this.#borrowed = borrowed;
  }
}
