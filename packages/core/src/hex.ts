import { maskLess } from "./constant-time.ts";
import { fail } from "./errors.ts";
import { briefBytes } from "./pool.ts";
import { fromLatin1 } from "./utf8.ts";

const digit = (nibble: number): number => nibble + 48 + (maskLess(9, nibble) & 39);

/** The value of a hexadecimal digit, or -1. */
function nibbleOf(code: number): number {
  const lower = code | 32;
  const decimal = maskLess(47, code) & maskLess(code, 58);
  const letter = maskLess(96, lower) & maskLess(lower, 103);
  return (decimal & (code - 48)) | (letter & (lower - 87)) | ~(decimal | letter);
}

/** Lower-case hexadecimal. */
export function toHex(bytes: Uint8Array): string {
  // Joined digit by digit, the text would stay a chain of pieces, 50 times its size on V8.
  const digits = briefBytes(2 * bytes.length);
  let at = 0;
  for (const byte of bytes) {
    digits[at++] = digit(byte >> 4);
    digits[at++] = digit(byte & 15);
  }
  const text = fromLatin1(digits);
  digits.fill(0);
  return text;
}

/** Reads hexadecimal of either case. */
export function fromHex(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length >> 1);
  let invalid = -(text.length & 1);
  for (let i = 0; i < bytes.length; i++) {
    const byte = (nibbleOf(text.charCodeAt(2 * i)) << 4) | nibbleOf(text.charCodeAt(2 * i + 1));
    invalid |= byte;
    bytes[i] = byte;
  }
  if (invalid < 0) fail("TINSEL_ERR_BAD_ARGUMENT", "Expected pairs of hexadecimal digits.");
  return bytes;
}
