import { checkBytes, copyBytes, type ErrorCode, fail } from "@tinsel/core";

/** Which way a multi-part operation runs. */
export type Direction = "encrypt" | "decrypt";

/** The code of a mistake that belongs to no one algorithm. */
export const BAD_INPUT = "MBEDTLS_ERR_CIPHER_BAD_INPUT_DATA";

/** Is this the encrypting direction? Anything but the two words is an error. */
export function isEncrypt(direction: Direction): boolean {
  if (direction === "encrypt" || direction === "decrypt") return direction === "encrypt";
  return fail(BAD_INPUT, 'The direction must be "encrypt" or "decrypt".');
}

/** Refuses a size in bytes that is not on the list. `what` names it: "The key". */
export function checkSize(
  size: number,
  sizes: readonly number[],
  what: string,
  code: ErrorCode,
): void {
  if (!sizes.includes(size)) {
    fail(code, `${what} must be ${sizes.join(" or ")} bytes, not ${size}.`);
  }
}

/** Returns `value` if it is a byte string of one of these sizes. */
export function sized(
  value: Uint8Array,
  sizes: readonly number[],
  what: string,
  code: ErrorCode,
): Uint8Array {
  checkSize(checkBytes(value, what).length, sizes, what, code);
  return value;
}

/** Refuses a size in bytes that is not a whole number from `min` to `max`. */
export function checkRange(
  size: number,
  min: number,
  max: number,
  what: string,
  code: ErrorCode,
): void {
  if (!(size >= min && size <= max && Number.isInteger(size))) {
    fail(code, `${what} must be ${min < max ? `${min} to ` : ""}${max} bytes, not ${size}.`);
  }
}

/** The first `length` bytes, without a new view where that is all of them. */
export function head(bytes: Uint8Array, length: number): Uint8Array {
  return bytes.length === length ? bytes : bytes.subarray(0, length);
}

/** Returns `out` if it is a byte string with room for `length` bytes. */
export function checkRoom(out: Uint8Array, length: number): Uint8Array {
  return checkBytes(out, "The output").length < length
    ? fail(BAD_INPUT, `The output needs room for ${length} bytes.`)
    : out;
}

/**
 * Moves `data` to where its result belongs, with `extra` bytes of room behind it. Working in place
 * from there makes any overlap of `data` and `out` harmless.
 */
export function place(data: Uint8Array, out?: Uint8Array, extra = 0): Uint8Array {
  const length = checkBytes(data, "The data").length + extra;
  if (!out && !extra) return copyBytes(data);
  const room = checkRoom(out ?? new Uint8Array(length), length);
  // Asking a short array for its buffer costs more than the copy.
  const there = length > 1024 && room.buffer === data.buffer && room.byteOffset === data.byteOffset;
  if (!there) room.set(data);
  return head(room, length);
}
