import { toBase64 } from "./base64.ts";

const LINE_FEED = 10;

/** Each digit's value by character code, and -1 for other characters. */
let values: Int8Array | undefined;

function buildValues(): Int8Array {
  const table = new Int8Array(128).fill(-1);
  for (let value = 0; value < 64; value++)
    table[toBase64(Uint8Array.of(value << 2)).charCodeAt(0)] = value;
  return table;
}

/**
 * Decodes base64 that is no secret by table, which is several times as fast. It goes as far as the
 * text has clean lines of whole groups, and leaves the rest, padding included, to `decodeRest`.
 */
export function fromPublicBase64(
  text: string,
  decodeRest: (rest: string) => Uint8Array,
): Uint8Array {
  values ??= buildValues();
  const table = values;
  const bytes = new Uint8Array((text.length * 3) >> 2);
  let length = 0;
  let at = 0;
  for (; at + 4 < text.length; at += 4) {
    if (text.charCodeAt(at) === LINE_FEED) at++;
    const a = text.charCodeAt(at);
    const b = text.charCodeAt(at + 1);
    const c = text.charCodeAt(at + 2);
    const d = text.charCodeAt(at + 3);
    if ((a | b | c | d) > 127) break;
    const group = (table[a] << 18) | (table[b] << 12) | (table[c] << 6) | table[d];
    if (group < 0) break;
    bytes[length++] = group >> 16;
    bytes[length++] = group >> 8;
    bytes[length++] = group;
  }
  const rest = decodeRest(text.slice(at));
  bytes.set(rest, length);
  return bytes.subarray(0, length + rest.length);
}
