import type { IvCipher } from "@tinsel/cipher";
import {
  copyIf,
  type HashContext,
  maskEqual,
  maskEqualBytes,
  maskLess,
  maskZero,
  type Random,
} from "@tinsel/core";
import { appendMac, stripMac } from "./mac.ts";
import { additionalData, type Protection, type RecordHeader } from "./protection.ts";

const BLOCK = 16;
/** With its length byte. */
const MAX_PADDING = 256;

export interface CbcKeys {
  readonly cipher: IvCipher;
  readonly hmac: HashContext;
  readonly macSize: number;
  readonly random: Random;
}

/** Pads the `length` bytes that follow room for the IV, encrypts them, and gives the new end. */
function encrypt({ cipher, random }: CbcKeys, out: Uint8Array, length: number): number {
  const padding = BLOCK - (length % BLOCK);
  const blocks = out.subarray(BLOCK, BLOCK + length + padding).fill(padding - 1, length);
  const iv = random(BLOCK);
  out.set(iv);
  cipher.encrypt(iv, blocks, blocks);
  return BLOCK + blocks.length;
}

function decrypt({ cipher }: CbcKeys, fragment: Uint8Array, min: number): Uint8Array | undefined {
  if (fragment.length % BLOCK || fragment.length < BLOCK + min) return undefined;
  return cipher.decrypt(fragment.subarray(0, BLOCK), fragment.subarray(BLOCK));
}

/** In constant time, the length of sound padding that leaves `reserved` bytes, or else 0. */
function paddingLength(padded: Uint8Array, reserved: number): number {
  const end = padded.length - 1;
  const last = padded[end];
  let wrong = 0;
  for (let i = Math.min(end, MAX_PADDING - 1); i > 0; i--) {
    wrong |= ~maskLess(last, i) & (padded[end - i] ^ last);
  }
  return (last + 1) & maskZero(wrong) & maskLess(last + reserved, padded.length);
}

/**
 * The mask of the MAC being right that follows a secret `length` of bytes. Bad padding and a bad MAC
 * must take equally long, or the timing reveals plaintext (Lucky Thirteen). So the MAC of every
 * possible length is computed, and the one that counts is picked by a mask.
 */
function macIsRight(
  keys: CbcKeys,
  header: RecordHeader,
  padded: Uint8Array,
  length: number,
): number {
  const { hmac, macSize } = keys;
  const longest = padded.length - macSize;
  const shortest = Math.max(0, longest - MAX_PADDING);
  const [candidate, computed, received] = [0, 1, 2].map(() => new Uint8Array(macSize));
  hmac.reset();
  hmac.update(additionalData(header, length)).update(padded.subarray(0, shortest));
  for (let end = shortest; end <= longest; end++) {
    const here = maskEqual(end, length);
    copyIf(here, computed, hmac.digest(candidate));
    copyIf(here, received, padded.subarray(end, end + macSize));
    hmac.update(padded.subarray(end, end + 1));
  }
  return maskEqualBytes(computed, received);
}

function shared({ cipher, hmac, macSize }: CbcKeys): Omit<Protection, "seal" | "open"> {
  return {
    overhead: 2 * BLOCK + macSize,
    engine: cipher.engine,
    dispose() {
      cipher[Symbol.dispose]();
      hmac[Symbol.dispose]();
    },
  };
}

/** CBC records as RFC 5246, 6.2.3.2, has them. */
export function macThenEncrypt(keys: CbcKeys): Protection {
  return {
    ...shared(keys),
    seal(header, content, out) {
      out.set(content, BLOCK);
      return encrypt(keys, out, appendMac(keys.hmac, header, out.subarray(BLOCK), content.length));
    },
    open(header, fragment) {
      const padded = decrypt(keys, fragment, keys.macSize + 1);
      if (!padded) return undefined;
      const padding = paddingLength(padded, keys.macSize);
      const length = padded.length - keys.macSize - padding;
      const authentic = macIsRight(keys, header, padded, length) & ~maskZero(padding);
      return authentic ? padded.subarray(0, length) : undefined;
    },
  };
}

/** CBC records as RFC 7366 has them. */
export function encryptThenMac(keys: CbcKeys): Protection {
  return {
    ...shared(keys),
    seal(header, content, out) {
      out.set(content, BLOCK);
      return appendMac(keys.hmac, header, out, encrypt(keys, out, content.length));
    },
    open(header, fragment) {
      const encrypted = stripMac(keys.hmac, keys.macSize, header, fragment);
      const padded = encrypted && decrypt(keys, encrypted, 1);
      const padding = padded && paddingLength(padded, 0);
      return padding ? padded.subarray(0, -padding) : undefined;
    },
  };
}
