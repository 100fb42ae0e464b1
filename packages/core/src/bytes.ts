import { fail } from "./errors.ts";

/** The empty byte string. */
export const EMPTY: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

/** Is this a `Uint8Array` (or `Buffer`), from this realm or another? */
export function isBytes(value: unknown): value is Uint8Array {
  return (
    value instanceof Uint8Array ||
    (ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array")
  );
}

/** Returns `value` if it is a byte string. `what` names it in the error otherwise: "The key". */
export function checkBytes(value: unknown, what: string): Uint8Array {
  return isBytes(value) ? value : fail("TINSEL_ERR_BAD_ARGUMENT", `${what} must be a Uint8Array.`);
}

/** Gives `length` zero bytes. */
export type Allocate = (length: number) => Uint8Array;

/** Zeros in memory of their own. */
export const newBytes: Allocate = (length) => new Uint8Array(length);

/** A copy that shares no memory. `bytes.slice()` is no such thing when `bytes` is a `Buffer`. */
export function copyBytes(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes);
}

/** The parts, one after another, in a new array. */
export function concat(...parts: readonly ArrayLike<number>[]): Uint8Array {
  return concatInto(newBytes, parts);
}

/** {@link concat} for a list of any length. */
export function concatAll(parts: readonly ArrayLike<number>[]): Uint8Array {
  return concatInto(newBytes, parts);
}

/** {@link concatAll} into the array that `allocate` gives. */
export function concatInto(allocate: Allocate, parts: readonly ArrayLike<number>[]): Uint8Array {
  let length = 0;
  for (const part of parts) length += part.length;
  const joined = allocate(length);
  let offset = 0;
  for (const part of parts) {
    const { length } = part;
    // Below this, the call costs more than the copy.
    if (length < 8) for (let i = 0; i < length; i++) joined[offset + i] = part[i];
    else joined.set(part, offset);
    offset += length;
  }
  return joined;
}

/** A `DataView` of just these bytes. */
export function dataView(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** A non-negative integer below 2^53 as `length` big-endian bytes. Higher bytes are dropped. */
export function uintToBytes(value: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let i = length, rest = value; i-- > 0; rest = Math.floor(rest / 256)) bytes[i] = rest;
  return bytes;
}

/** Overwrites secrets with zeros. */
export function wipe(...secrets: readonly ({ fill(value: 0): unknown } | undefined)[]): void {
  for (const secret of secrets) secret?.fill(0);
}
