import { concat, copyBytes, fail, maskEqual, maskLess, maskZero, select, wipe } from "@tinsel/core";
import type { BlockCipher, InPlace } from "../block-cipher.ts";
import { head, place } from "../checks.ts";
import { blockTransform, wantFullBlock } from "./ecb.ts";
import type { Transform } from "./iv-cipher.ts";

/** A way to fill the last block. Each adds at least one byte. */
export interface Padding {
  /** Pads a block that holds `length` bytes of data and then zeros. */
  add(block: Uint8Array, length: number): void;
  /** How much of a padded block is data, or -1 if the padding is wrong. In constant time. */
  dataLength(block: Uint8Array): number;
}

/** For paddings that end in their own length, after bytes that are that length under `mask`. */
function countedLength(block: Uint8Array, mask: number): number {
  const count = block[block.length - 1];
  let bad = maskZero(count) | maskLess(block.length, count);
  for (let i = 2; i <= block.length; i++) {
    bad |= ~maskLess(count, i) & ~maskEqual(block[block.length - i], count & mask);
  }
  return (block.length - count) | bad;
}

/** The place of the last byte that is not zero, times 256, plus that byte. -256 if there is none. */
function lastNonZero(block: Uint8Array): number {
  let found = -256;
  for (let i = 0; i < block.length; i++) {
    found = select(maskZero(block[i]), found, (i << 8) | block[i]);
  }
  return found;
}

/** PKCS#7 (RFC 5652, section 6.3): n bytes of the value n. */
export const pkcs7Padding: Padding = {
  add: (block, length) => void block.fill(block.length - length, length),
  dataLength: (block) => countedLength(block, -1),
};

/** ANSI X9.23: zeros, then the length of the padding. */
export const zerosAndLengthPadding: Padding = {
  add: (block, length) => void block.fill(block.length - length, -1),
  dataLength: (block) => countedLength(block, 0),
};

/** ISO/IEC 7816-4: the byte 0x80, then zeros. */
export const oneAndZerosPadding: Padding = {
  add: (block, length) => void block.fill(0x80, length, length + 1),
  dataLength(block) {
    const found = lastNonZero(block);
    return (found >> 8) | ~maskEqual(found & 255, 0x80);
  },
};

/** Zeros. Removing them also removes any zeros in which the last block's data ends. */
export const zerosPadding: Padding = {
  add: (block, length) => void block.fill(0, length),
  dataLength: (block) => (lastNonZero(block) >> 8) + 1,
};

/** Refuses what is not a padding. */
export function checkPadding(padding: Padding): void {
  if (typeof padding?.dataLength !== "function") {
    fail("MBEDTLS_ERR_CIPHER_FEATURE_UNAVAILABLE", "Expected a padding, such as pkcs7Padding.");
  }
}

/** The transform of a mode on whole blocks, with padding added or removed at the end. */
export function paddedTransform(
  cipher: BlockCipher,
  run: InPlace,
  encrypt: boolean,
  padding: Padding,
): Transform {
  const add = (rest: Uint8Array): Uint8Array => {
    const block = new Uint8Array(cipher.blockSize);
    block.set(rest);
    padding.add(block, rest.length);
    run(block);
    return block;
  };
  const remove = (block: Uint8Array): Uint8Array => {
    if (block.length < cipher.blockSize) wantFullBlock();
    run(block);
    const length = padding.dataLength(block);
    if (length < 0) {
      fail(
        "MBEDTLS_ERR_CIPHER_INVALID_PADDING",
        "The padding is wrong: the data was altered, or the key or IV is not the right one.",
      );
    }
    return copyBytes(head(block, length));
  };
  const parts = blockTransform(cipher, run, encrypt ? add : remove, !encrypt);
  return {
    ...parts,
    whole(data, out) {
      // `out` is written last, so that a failure leaves nothing in it.
      const body = parts.update(data);
      let all: Uint8Array;
      try {
        const rest = parts.finish();
        all = concat(body, rest);
        wipe(rest);
      } finally {
        wipe(body);
      }
      if (!out) return all;
      const result = place(all, out);
      wipe(all);
      return result;
    },
  };
}
