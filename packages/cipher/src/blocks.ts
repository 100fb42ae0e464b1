import { wipe } from "@tinsel/core";
import { head } from "./checks.ts";

/** Adds `source`, from `offset` on, to the whole of `target`. */
export function xorInto(target: Uint8Array, source: Uint8Array, offset = 0): void {
  for (let i = 0; i < target.length; i++) target[i] ^= source[offset + i];
}

/** The little-endian 32-bit word at `at`. */
export function readWord(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

/** Stores a little-endian 32-bit word. */
export function writeWord(bytes: Uint8Array, at: number, word: number): void {
  for (let i = 0; i < 4; i++) bytes[at + i] = word >> (8 * i);
}

/** The big-endian 32-bit word at `at`. */
export function readBigWord(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
}

/** Stores a big-endian 32-bit word. */
export function writeBigWord(bytes: Uint8Array, at: number, word: number): void {
  for (let i = 0; i < 4; i++) bytes[at + i] = word >> (24 - 8 * i);
}

/** Rotates a 32-bit word to the right. */
export function rotate(word: number, bits: number): number {
  return (word >>> bits) | (word << (32 - bits));
}

/** Turns parts of any size into whole blocks. */
export interface BlockBuffer {
  update(data: Uint8Array): void;
  /** Passes on what is left, if anything, filled up with zeros. */
  pad(): void;
  /** Gives up what is left. The view is good until the next call. */
  rest(): Uint8Array;
  dispose(): void;
}

/** Feeds `absorb` whole blocks. With `holdLast`, a full block waits until more data follows it. */
export function blockBuffer(
  size: number,
  absorb: (blocks: Uint8Array) => void,
  holdLast = false,
): BlockBuffer {
  const block = new Uint8Array(size);
  let used = 0;
  return {
    update(data) {
      for (let at = 0; at < data.length; ) {
        if (used === size) {
          absorb(block);
          used = 0;
        }
        // At least a byte always goes through `block`, so that the last block can be held.
        const direct = used ? 0 : data.length - at - 1 - ((data.length - at - 1) % size);
        if (direct) absorb(data.subarray(at, at + direct));
        at += direct;
        while (used < size && at < data.length) block[used++] = data[at++];
      }
      if (used === size && !holdLast) this.pad();
    },
    pad() {
      if (used) absorb(block.fill(0, used));
      used = 0;
    },
    rest() {
      const rest = head(block, used);
      used = 0;
      return rest;
    },
    dispose: () => wipe(block),
  };
}

/** A cipher that works in place on parts of any size. */
export interface ByteStream {
  text(data: Uint8Array): void;
  dispose(): void;
}

/** Makes a {@link ByteStream} of a function that adds a key stream to whole blocks. */
export function keyStream(size: number, xorBlocks: (blocks: Uint8Array) => void): ByteStream {
  const spare = new Uint8Array(size);
  let used = size;
  return {
    text(data) {
      for (let at = 0; at < data.length; ) {
        const left = data.length - at;
        if (used < size) data[at++] ^= spare[used++];
        else if (left < size) {
          xorBlocks(spare.fill(0));
          used = 0;
        } else {
          const end = data.length - (left % size);
          xorBlocks(at ? data.subarray(at, end) : head(data, end));
          at = end;
        }
      }
    },
    dispose: () => wipe(spare),
  };
}
