// The HMAC of a short message in two calls to the block function. Key derivation is made of these,
// and the buffering of the general way costs it several times the hashing.
import { type BlockFrame, dataView, type HashInfo, isBytes, type Message } from "@tinsel/core";

export const INNER_PAD = 0x36363636;
export const OUTER_PAD = 0x5c5c5c5c;

/** The key's block, the message and its padding fit in this many bytes. */
const ROOM = 512;

/** Fills the start of `out`, or gives `false` for what it leaves to the general way. */
export type ShortHmac = (key: Uint8Array, data: Message, out: Uint8Array) => boolean;

export function shortHmac({ size, blockSize }: HashInfo, frame: BlockFrame): ShortHmac {
  const { initial, compress } = frame;
  const buffer = new Uint8Array(ROOM);
  const words = new Int32Array(buffer.buffer);
  const view = dataView(buffer);
  const state = new Int32Array(initial.length);
  // A 1 bit follows the message, and the length takes the last eighth of a block.
  const padding = 1 + blockSize / 8;

  /** Gives where the part ends, or `ROOM` if it is too long, or neither bytes nor ASCII. */
  const append = (part: unknown, at: number): number => {
    if (typeof part === "string") {
      if (at + part.length > ROOM) return ROOM;
      let bits = 0;
      for (let i = 0; i < part.length; i++) {
        bits |= part.charCodeAt(i);
        buffer[at + i] = part.charCodeAt(i);
      }
      return bits < 0x80 ? at + part.length : ROOM;
    }
    if (!isBytes(part) || at + part.length > ROOM) return ROOM;
    buffer.set(part, at);
    return at + part.length;
  };

  /** Hashes `length` bytes with `pad` on the key, and leaves the digest in the message's place. */
  const pass = (pad: number, length: number): void => {
    const end = (length + padding + blockSize - 1) & -blockSize;
    for (let i = 0; i < blockSize >> 2; i++) words[i] ^= pad;
    buffer[length] = 0x80;
    view.setInt32(end - 4, 8 * length);
    for (let i = 0; i < state.length; i++) state[i] = initial[i];
    compress(state, buffer, 0, end);
    for (let i = blockSize >> 2; i < end >> 2; i++) words[i] = 0;
    for (let i = 0; i < state.length; i++) {
      if (4 * i < size) view.setInt32(blockSize + 4 * i, state[i]);
      state[i] = 0;
    }
  };

  return (key, data, out) => {
    let length = blockSize;
    try {
      if (Array.isArray(data)) for (const part of data) length = append(part, length);
      else length = append(data, length);
      if (key.length > blockSize || length + padding > ROOM) return false;
      buffer.set(key);
      pass(INNER_PAD, length);
      pass(INNER_PAD ^ OUTER_PAD, blockSize + size);
      for (let i = 0; i < size; i++) out[i] = buffer[blockSize + i];
      return true;
    } finally {
      buffer.fill(0);
    }
  };
}
