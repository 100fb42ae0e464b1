// ARIA (RFC 5794). Its S-boxes are tables indexed by secrets.
import { MBEDTLS_ARIA_ALT } from "@tinsel/config";
import { concat, copyBytes, fromHex, wipe } from "@tinsel/core";
import { type BlockCipher, blockCipher } from "../block-cipher.ts";
import { xorInto } from "../blocks.ts";
import { rotatedByte, twoWayEngine } from "./two-way.ts";

/** C1, C2 and C3 (section 2.2). */
const CONSTANTS = /* @__PURE__ */ fromHex(
  "517cc1b727220a94fe13abe8fa9a6ee0" +
    "6db14acc9e21c820ff28b1d5ef5de2b0" +
    "db92371d2126e9700324977504e8c90e",
);

/** How far left a word is rotated for each four round keys. */
const ROTATIONS = [109, 97, 61, 31, 19];

/** The diffusion layer (section 2.4.3): for each output byte, the seven input bytes that it sums. */
const DIFFUSION = [
  "34689de 25789cf 146abcf 057abde",
  "0258bef 1349aef 0279acd 1368bcd",
  "0147adf 0156bce 23568df 23479ce",
  "12679bc 03678ad 03459be 12458af",
];

let boxes: Uint8Array | undefined;
let terms: Uint8Array | undefined;

/** SB1 to SB4. The first two are affine maps of x^-1 and x^247 in AES's field; the others undo them. */
function makeBoxes(): Uint8Array {
  const powers = new Uint8Array(255);
  for (let i = 0, x = 1; i < 255; i++, x ^= (x << 1) ^ ((x >> 7) * 0x11b)) powers[i] = x;
  const tables = new Uint8Array(1024);
  const define = (box: number, exponent: number, constant: number, columns: number[]): void => {
    for (let x = 0; x < 256; x++) {
      const power = x && powers[(powers.indexOf(x) * exponent) % 255];
      const y = columns.reduce(
        (sum, column, bit) => sum ^ (column * ((power >> bit) & 1)),
        constant,
      );
      tables[256 * box + x] = y;
      tables[256 * (box + 2) + y] = x;
    }
  };
  define(0, 254, 0x63, [0x1f, 0x3e, 0x7c, 0xf8, 0xf1, 0xe3, 0xc7, 0x8f]);
  define(1, 247, 0xe2, [0xac, 0xc5, 0x12, 0xcf, 0x5b, 0x5f, 0x85, 0xee]);
  return tables;
}

const state = /* @__PURE__ */ new Uint8Array(16);

/** Sets `state` to the block at `at`, plus a round key, through SL1 in even rounds or SL2 in odd. */
function substitute(
  blocks: Uint8Array,
  at: number,
  keys: Uint8Array,
  keyAt: number,
  round: number,
): void {
  boxes ??= makeBoxes();
  for (let i = 0; i < 16; i++) {
    state[i] = boxes[256 * ((i + 2 * round) & 3) + (blocks[at + i] ^ keys[keyAt + i])];
  }
}

/** Writes the diffusion of `state` at `at`. */
function diffuse(blocks: Uint8Array, at: number): void {
  terms ??= Uint8Array.from(DIFFUSION.join("").replace(/ /g, ""), (digit) =>
    Number.parseInt(digit, 16),
  );
  for (let i = 0, term = 0; i < 16; i++) {
    let sum = 0;
    for (let j = 0; j < 7; j++) sum ^= state[terms[term++]];
    blocks[at + i] = sum;
  }
}

function expandKey(key: Uint8Array): Uint8Array {
  const variant = key.length / 8 - 2;
  const padded = concat(key, new Uint8Array(32 - key.length));
  const right = padded.subarray(16);
  const words: Uint8Array[] = [padded.subarray(0, 16)];
  for (let i = 0; i < 3; i++) {
    const word = new Uint8Array(16);
    substitute(words[i], 0, CONSTANTS, 16 * ((variant + i) % 3), i);
    diffuse(word, 0);
    xorInto(word, i ? words[i - 1] : right);
    words.push(word);
  }
  const keys = new Uint8Array(16 * (13 + 2 * variant)).map(
    (_, i) =>
      words[(i >> 4) & 3][i & 15] ^ rotatedByte(words[((i >> 4) + 1) & 3], ROTATIONS[i >> 6], i),
  );
  wipe(padded, state, ...words);
  return keys;
}

/** The round keys backwards, all but the outer two diffused. */
function invert(keys: Uint8Array): Uint8Array {
  const last = keys.length - 16;
  const inverse = copyBytes(keys);
  for (let at = 0; at <= last; at += 16) {
    state.set(keys.subarray(last - at, last - at + 16));
    if (at % last) diffuse(inverse, at);
    else inverse.set(state, at);
  }
  return inverse;
}

function runBlock(keys: Uint8Array, blocks: Uint8Array, at: number): void {
  const rounds = keys.length / 16 - 1;
  for (let round = 0; round < rounds; round++) {
    if (round) diffuse(blocks, at);
    substitute(blocks, at, keys, 16 * round, round);
  }
  for (let i = 0; i < 16; i++) blocks[at + i] = state[i] ^ keys[16 * rounds + i];
  wipe(state);
}

/** ARIA (RFC 5794). It looks up tables by secret values, which a cache can betray. */
export const aria: BlockCipher = /* @__PURE__ */ blockCipher(
  "ARIA",
  16,
  [16, 24, 32],
  "MBEDTLS_ERR_ARIA_BAD_INPUT_DATA",
  (key) => ({
    portable: !MBEDTLS_ARIA_ALT && (() => twoWayEngine(16, expandKey(key), invert, runBlock)),
  }),
);
