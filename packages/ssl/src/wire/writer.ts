import { briefBytes, concatInto } from "@tinsel/core";
import { badConfig } from "../errors.ts";

/** Bytes, or numbers of which the low byte counts. */
export type Part = ArrayLike<number>;

export function u16(value: number): Part {
  return [value >> 8, value & 255];
}

export function u32(value: number): Part {
  return [value >> 24, value >> 16, value >> 8, value & 255];
}

/** The parts, one after another. Like all that is made here, it is not for the application's eyes. */
export function join(...parts: readonly Part[]): Uint8Array {
  return concatInto(briefBytes, parts);
}

/** Writes a big-endian integer of up to six bytes. */
export function putUint(bytes: Uint8Array, offset: number, size: number, value: number): void {
  for (let i = size, rest = value; i-- > 0; rest = Math.floor(rest / 256)) bytes[offset + i] = rest;
}

const LENGTHS = [[], [0], [0, 0], [0, 0, 0]];

/** The parts behind their length in `size` bytes. */
export function vector(size: number, ...parts: readonly Part[]): Uint8Array {
  const bytes = join(LENGTHS[size], ...parts);
  const length = bytes.length - size;
  if (length >>> (8 * size)) badConfig(`A value of ${length} bytes is too long for its field.`);
  putUint(bytes, 0, size, length);
  return bytes;
}

/** A vector of the 16-bit ids of these rows. */
export function idList(rows: readonly { readonly id: number }[]): Uint8Array {
  return vector(2, ...rows.map((row) => u16(row.id)));
}
