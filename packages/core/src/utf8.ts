import { checkBytes } from "./bytes.ts";

interface Codecs {
  TextEncoder?: new () => { encode(text: string): Uint8Array };
}

/** Below this length, the call into the host's encoder costs more than it saves. */
const HOST_ENCODER_FROM = 256;

/** UTF-8, with U+FFFD for a lone surrogate, as `TextEncoder` gives it. */
export function toUtf8(text: string): Uint8Array {
  const { TextEncoder } = globalThis as Codecs;
  if (TextEncoder && text.length >= HOST_ENCODER_FROM) return new TextEncoder().encode(text);
  const bytes: number[] = [];
  for (const character of text) {
    let point = character.codePointAt(0) as number;
    if (point < 0x80) {
      bytes.push(point);
      continue;
    }
    if (point >> 11 === 0x1b) point = 0xfffd;
    let more = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    bytes.push((0xff80 >> more) | (point >> (6 * more)));
    while (more-- > 0) bytes.push(0x80 | ((point >> (6 * more)) & 63));
  }
  return new Uint8Array(bytes);
}

/** The text that these bytes encode, or `undefined` if they are not well-formed UTF-8. */
export function fromUtf8(bytes: Uint8Array): string | undefined {
  const text = fromLatin1(bytes);
  try {
    return text.replace(/[\x80-\xff]+/g, (run) =>
      decodeURIComponent(run.replace(/./gs, (byte) => `%${byte.charCodeAt(0).toString(16)}`)),
    );
  } catch {
    return undefined;
  }
}

/** One character for each byte, or for each UTF-16 code unit. */
export function fromLatin1(units: Uint8Array | Uint16Array): string {
  let text = "";
  for (let i = 0; i < units.length; i += 4096) {
    const part = units.length > 4096 ? units.subarray(i, i + 4096) : units;
    text += Reflect.apply(String.fromCharCode, undefined, part);
  }
  return text;
}

/** Bytes as they are, and a string as UTF-8. */
export function toBytes(data: string | Uint8Array, what = "The data"): Uint8Array {
  return typeof data === "string" ? toUtf8(data) : checkBytes(data, what);
}
