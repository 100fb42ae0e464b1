// DES and triple DES (FIPS 46-3). Bits are numbered as there: from 1, the highest first.
import {
  MBEDTLS_DES_ALT,
  MBEDTLS_DES_CRYPT_ECB_ALT,
  MBEDTLS_DES_SETKEY_ALT,
  MBEDTLS_DES3_CRYPT_ECB_ALT,
} from "@tinsel/config";
import type { BlockEngine } from "@tinsel/core";
import { type BlockCipher, blockCipher } from "../block-cipher.ts";
import { rotate } from "../blocks.ts";
import { BAD_INPUT } from "../checks.ts";
import { twoWayEngine } from "./two-way.ts";

/** S1 to S8, row after row. */
const SBOXES = [
  "e4d12fb83a6c59070f74e2d1a6cb953841e8d62bfc973a50fc8249175b3ea06d",
  "f18e6b34972dc05a3d47f28ec01a69b50e7ba4d158c6932fd8a13f42b67c05e9",
  "a09e63f51dc7b428d709346a285ecbf1d6498f30b12c5ae71ad069874fe3b52c",
  "7de3069a1285bc4fd8b56f03472c1ae9a690cb7df13e52843f06a1d8945bc72e",
  "2c417ab6853fd0e9eb2c47d150fa3986421bad78f9c5630eb8c71e2d6f09a453",
  "c1af92680d34e75baf427c9561de0b389ef528c3704a1db6432c95fabe17608d",
  "4b2ef08d3c975a61d0b7491ae35c2f8614bdc37eaf6805926bd814a7950fe23c",
  "d2846fb1a93e50c71fd8a374c56b0e927b419ce206adf35821e74a8dfc90356b",
];
const P = [
  16, 7, 20, 21, 29, 12, 28, 17, 1, 15, 23, 26, 5, 18, 31, 10, 2, 8, 24, 14, 32, 27, 3, 9, 19, 13,
  30, 6, 22, 11, 4, 25,
];
const PC1 = [
  57, 49, 41, 33, 25, 17, 9, 1, 58, 50, 42, 34, 26, 18, 10, 2, 59, 51, 43, 35, 27, 19, 11, 3, 60,
  52, 44, 36, 63, 55, 47, 39, 31, 23, 15, 7, 62, 54, 46, 38, 30, 22, 14, 6, 61, 53, 45, 37, 29, 21,
  13, 5, 28, 20, 12, 4,
];
const PC2 = [
  14, 17, 11, 24, 1, 5, 3, 28, 15, 6, 21, 10, 23, 19, 12, 4, 26, 8, 16, 7, 27, 20, 13, 2, 41, 52,
  31, 37, 47, 55, 30, 40, 51, 45, 33, 48, 44, 49, 39, 56, 34, 53, 46, 42, 50, 36, 29, 32,
];

/** The round keys of one DES: sixteen rounds of eight six-bit groups. */
const SCHEDULE = 128;

let boxes: Int32Array | undefined;

/** Each S-box with P applied to its output. */
function makeBoxes(): Int32Array {
  return new Int32Array(512).map((_, i) => {
    const row = ((i >> 4) & 2) | (i & 1);
    const digit = SBOXES[i >> 6][16 * row + ((i >> 1) & 15)];
    const output = Number.parseInt(digit, 16) << (28 - 4 * (i >> 6));
    return P.reduce((word, bit) => (word << 1) | ((output >>> (32 - bit)) & 1), 0);
  });
}

/** One, or for triple DES three, schedules; the middle one runs backwards. */
function expandKey(key: Uint8Array): Uint8Array {
  const keys = new Uint8Array(key.length > 8 ? 3 * SCHEDULE : SCHEDULE);
  for (let stage = 0; stage * SCHEDULE < keys.length; stage++) {
    for (let round = 0, shift = 0; round < 16; round++) {
      shift += round < 2 || round === 8 || round === 15 ? 1 : 2;
      const at = stage * SCHEDULE + 8 * (stage === 1 ? 15 - round : round);
      for (let i = 0; i < 48; i++) {
        const half = PC2[i] > 28 ? 28 : 0;
        const bit = PC1[half + ((PC2[i] - 1 + shift) % 28)] - 1;
        const byte = key[(8 * stage + (bit >> 3)) % key.length];
        keys[at + Math.floor(i / 6)] |= ((byte >> (7 - (bit & 7))) & 1) << (5 - (i % 6));
      }
    }
  }
  return keys;
}

function invert(keys: Uint8Array): Uint8Array {
  return keys.map((_, i) => keys[keys.length - 8 - (i & ~7) + (i & 7)]);
}

function runBlock(keys: Uint8Array, blocks: Uint8Array, offset: number): void {
  boxes ??= makeBoxes();
  // The initial permutation makes a column of each byte: its even bits left, its odd bits right.
  let left = 0;
  let right = 0;
  for (let i = 0; i < 8; i++) {
    for (let pair = 0; pair < 4; pair++) {
      const bits = blocks[offset + i] >> (2 * pair);
      left |= (bits & 1) << (8 * pair + i);
      right |= ((bits >> 1) & 1) << (8 * pair + i);
    }
  }
  for (let at = 0; at < keys.length; at += 8) {
    let mixed = left;
    for (let box = 0; box < 8; box++) {
      mixed ^= boxes[64 * box + ((rotate(right, (27 - 4 * box) & 31) & 63) ^ keys[at + box])];
    }
    // The last round of each DES leaves the halves where they are.
    if ((at + 8) % SCHEDULE) {
      left = right;
      right = mixed;
    } else left = mixed;
  }
  for (let i = 0; i < 8; i++) {
    let byte = 0;
    for (let shift = 24 + i; shift >= 0; shift -= 8) {
      byte = (byte << 2) | (((right >> shift) & 1) << 1) | ((left >> shift) & 1);
    }
    blocks[offset + i] = byte;
  }
}

const portableDes = (key: Uint8Array): BlockEngine =>
  twoWayEngine(8, expandKey(key), invert, runBlock);

/** DES, for old formats only: its keys can be searched, and it looks up tables by secret values. */
export const des: BlockCipher = /* @__PURE__ */ blockCipher("DES", 8, [8], BAD_INPUT, (key) => ({
  portable:
    !(MBEDTLS_DES_ALT || MBEDTLS_DES_SETKEY_ALT || MBEDTLS_DES_CRYPT_ECB_ALT) &&
    (() => portableDes(key)),
}));

/** Triple DES with two keys or three, for old formats only. It looks up tables by secret values. */
export const des3: BlockCipher = /* @__PURE__ */ blockCipher(
  "3DES",
  8,
  [16, 24],
  BAD_INPUT,
  (key) => ({
    portable:
      !(MBEDTLS_DES_ALT || MBEDTLS_DES_SETKEY_ALT || MBEDTLS_DES3_CRYPT_ECB_ALT) &&
      (() => portableDes(key)),
  }),
);
