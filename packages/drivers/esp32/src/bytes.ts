import { copyBytes, uintToBytes } from "@tinsel/core";

/** A number as `length` little-endian bytes. */
export const littleEndian = (value: number, length: number): Uint8Array =>
  uintToBytes(value, length).reverse();

/** A copy in the other byte order. */
export const reversed = (bytes: Uint8Array): Uint8Array => copyBytes(bytes).reverse();

/** Two numbers of one length, such as `x ‖ y` or `r ‖ s`, each in the other byte order. */
export function reversedPair(pair: Uint8Array): Uint8Array {
  const copy = copyBytes(pair);
  copy.subarray(0, pair.length / 2).reverse();
  copy.subarray(pair.length / 2).reverse();
  return copy;
}

/** Bytes as erased flash holds them. */
export const blank = (length: number): Uint8Array => new Uint8Array(length).fill(0xff);

/** Is this erased flash? */
export const isBlank = (bytes: Uint8Array): boolean =>
  bytes.reduce((all, byte) => all & byte, 0xff) === 0xff;

/**
 * CRC-32 as `esp_rom_crc32_le(0xffffffff, ...)` gives it, which starts the register at 0. It has no
 * table, because keys pass through it.
 */
export function crc32(...parts: readonly Uint8Array[]): number {
  let crc = 0;
  for (const part of parts) {
    for (const byte of part) {
      crc ^= byte;
      for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
    }
  }
  return ~crc >>> 0;
}
