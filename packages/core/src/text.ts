import { fromLatin1, fromUtf8 } from "./utf8.ts";

/** Which byte of each pair is the high one if this is UTF-16: 0, 1, or `undefined` if it is not. */
function utf16HighByte(bytes: Uint8Array): number | undefined {
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 0;
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 1;
  // Without a mark, mostly-ASCII text shows itself by a zero in every other byte.
  const start = bytes.subarray(0, 64);
  return [0, 1].find((high) => {
    const ascii = start.filter((byte, i) => (i % 2 === high) === (byte === 0));
    return start.length >= 4 && ascii.length >= start.length * 0.8;
  });
}

function decode(bytes: Uint8Array): string {
  const high = utf16HighByte(bytes);
  if (high === undefined) {
    return fromUtf8(bytes) ?? fromLatin1(bytes).replace(/\xef\xbb\xbf/g, "");
  }
  const units = new Uint16Array(bytes.length >> 1);
  return fromLatin1(units.map((_, i) => (bytes[2 * i + high] << 8) | bytes[2 * i + 1 - high]));
}

/**
 * A text file as people save it: UTF-8, UTF-16 of either order, or else Latin-1. Byte-order marks
 * go, also those that joining files leaves in the middle, and every line ends in `\n`.
 */
export function readText(file: string | Uint8Array): string {
  const text = typeof file === "string" ? file : decode(file);
  // A run is matched once, whatever ends it. Matching it again from each `\r` takes quadratic time.
  return text
    .replace(/\ufeff/g, "")
    .replace(/\r+\n?/g, (run) => "\n".repeat(run.endsWith("\n") ? 1 : run.length));
}

/** Untrusted text made safe for a message: control and direction characters become escapes. */
export function printable(text: string): string {
  return text.replace(
    /[^ -~\xa0-\u061b\u061d-\u200a\u2010-\u2027\u202f-\u205f\u2070-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
