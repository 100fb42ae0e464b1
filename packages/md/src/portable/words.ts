/** A 32-bit rotation to the left. */
export const rotl = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** A 32-bit rotation to the right. */
export const rotr = (word: number, bits: number): number => (word >>> bits) | (word << (32 - bits));

/** The big-endian word at this offset. */
export const bigWord = (data: Uint8Array, at: number): number =>
  (data[at] << 24) | (data[at + 1] << 16) | (data[at + 2] << 8) | data[at + 3];

/** The little-endian word at this offset. */
export const littleWord = (data: Uint8Array, at: number): number =>
  data[at] | (data[at + 1] << 8) | (data[at + 2] << 16) | (data[at + 3] << 24);
