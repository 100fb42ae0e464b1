// Private keys pass through here, so digits are computed with masks and never looked up.
import { checkBytes, fail, fromLatin1, maskEqual, maskLess, wipe } from "@tinsel/core";

/** The character codes of digits 62 and 63 (RFC 4648, tables 1 and 2). */
type Alphabet = readonly [number, number];
const STANDARD: Alphabet = [43, 47];
const URL_SAFE: Alphabet = [45, 95];
const PAD = 61;

function encode(bytes: Uint8Array, [code62, code63]: Alphabet): string {
  const codes = new Uint8Array(Math.ceil((checkBytes(bytes, "The data").length * 4) / 3));
  for (let i = 0; i < codes.length; i++) {
    const at = Math.floor((i * 3) / 4);
    const pair = (bytes[at] << 8) | (at + 1 < bytes.length ? bytes[at + 1] : 0);
    const value = (pair >> (10 - ((i * 6) & 7))) & 63;
    const alphanumeric = value + 65 + (maskLess(25, value) & 6) - (maskLess(51, value) & 75);
    codes[i] =
      (maskLess(value, 62) & alphanumeric) |
      (maskEqual(value, 62) & code62) |
      (maskEqual(value, 63) & code63);
  }
  const text = fromLatin1(codes);
  wipe(codes);
  return text;
}

function decode(text: string, digits: number, [code62, code63]: Alphabet): Uint8Array {
  const bytes = new Uint8Array(Math.floor((digits * 3) / 4));
  let invalid = maskEqual(digits & 3, 1);
  for (let i = 0, at = 0, bits = 0; i < digits; i++) {
    const code = text.charCodeAt(i);
    // Each range adds its value plus one, which leaves -1 for a character in none of them.
    const value =
      ((((64 - code) & (code - 91)) >> 31) & (code - 64)) +
      ((((96 - code) & (code - 123)) >> 31) & (code - 70)) +
      ((((47 - code) & (code - 58)) >> 31) & (code + 5)) +
      ((((code ^ code62) - 1) >> 31) & 63) +
      ((((code ^ code63) - 1) >> 31) & 64) -
      1;
    invalid |= value;
    bits = (bits << 6) | value;
    if (i & 3) bytes[at++] = bits >> (6 - 2 * (i & 3));
  }
  if (invalid < 0) {
    wipe(bytes);
    notBase64();
  }
  return bytes;
}

const notBase64 = (): never =>
  fail("MBEDTLS_ERR_BASE64_INVALID_CHARACTER", "The base64 has a stray or missing character.");

/** Base64 with padding, on one line. */
export function toBase64(bytes: Uint8Array): string {
  return encode(bytes, STANDARD) + "==".slice(0, (3 - (bytes.length % 3)) % 3);
}

/** Reads padded base64. Lines may end in spaces and in `\n` or `\r\n`. */
export function fromBase64(text: string): Uint8Array {
  // Every run of spaces is matched whole, so a long one is passed over only once.
  const joined = text.replace(/ +(?:\r?\n)?|\r?\n/g, (run, at) =>
    run.endsWith("\n") || at + run.length === text.length ? "" : run,
  );
  let digits = joined.length;
  if (digits & 3) notBase64();
  for (let i = 0; i < 2 && joined.charCodeAt(digits - 1) === PAD; i++) digits--;
  return decode(joined, digits, STANDARD);
}

/** Base64url without padding, as in JWK. */
export function toBase64Url(bytes: Uint8Array): string {
  return encode(bytes, URL_SAFE);
}

/** Reads base64url, padded or not. */
export function fromBase64Url(text: string): Uint8Array {
  const digits = text.replace(/==?$/, "");
  return decode(digits, digits.length, URL_SAFE);
}
