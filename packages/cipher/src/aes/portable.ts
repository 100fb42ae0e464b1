// AES (FIPS 197), bitsliced so that no table is indexed by a secret. Two blocks lie in eight
// words: word i holds bit i of every byte, at position 8 * row + 2 * column + block.
import { MBEDTLS_BLOCK_CIPHER_NO_DECRYPT } from "@tinsel/config";
import { type BlockEngine, wipe } from "@tinsel/core";
import { readWord, rotate, writeWord } from "../blocks.ts";
import { substitute } from "./sbox.ts";

/** The S-box's constant passes through the other steps unchanged, so the round keys carry it. */
const AFFINE_CONSTANT = 0x63636363;

const state = /* @__PURE__ */ new Int32Array(8);

/** Swaps the index of a word with the index of a bit within its byte: into planes, and back. */
function transpose(): void {
  for (let step = 4, mask = 0x0f0f0f0f; step; step >>= 1, mask ^= mask << step) {
    for (let i = 0; i < 8; i = (i + step + 1) & ~step) {
      const swap = ((state[i] >>> step) ^ state[i + step]) & mask;
      state[i] ^= swap << step;
      state[i + step] ^= swap;
    }
  }
}

function shiftRows(): void {
  for (let i = 0; i < 8; i++) {
    // Rows 1 and 3 move by one column, then rows 2 and 3 by two.
    const plane = state[i];
    const odd = (plane & 0xff00ff) | ((plane >> 2) & 0x3f003f00) | ((plane & 0x3000300) << 6);
    const swap = (odd ^ (odd >> 4)) & 0xf0f0000;
    state[i] = odd ^ swap ^ (swap << 4);
  }
}

function mixColumns(): void {
  // Doubling moves each plane up by one, and the top one returns at the bits of 0x1b.
  const top = state[7] ^ rotate(state[7], 8);
  for (let i = 0, below = 0; i < 8; i++) {
    const next = rotate(state[i], 8);
    const pair = state[i] ^ next;
    state[i] = below ^ (top & -((0x1b >> i) & 1)) ^ next ^ rotate(pair, 16);
    below = pair;
  }
}

function addRoundKey(keys: Int32Array, at: number): void {
  for (let i = 0; i < 8; i++) state[i] ^= keys[at + i];
}

/** Undoes the S-box's linear map, which is to multiply each byte by x + x^3 + x^6 mod x^8 + 1. */
function unmap(): void {
  const [a, b, c, d, e, f, g, h] = state;
  state.set([
    h ^ f ^ c,
    a ^ g ^ d,
    b ^ h ^ e,
    c ^ a ^ f,
    d ^ b ^ g,
    e ^ c ^ h,
    f ^ d ^ a,
    g ^ e ^ b,
  ]);
}

function encryptState(keys: Int32Array): void {
  addRoundKey(keys, 0);
  for (let at = 8; at < keys.length; at += 8) {
    substitute(state);
    shiftRows();
    if (at < keys.length - 8) mixColumns();
    addRoundKey(keys, at);
  }
}

function decryptState(keys: Int32Array): void {
  for (let at = keys.length - 8; at; at -= 8) {
    addRoundKey(keys, at);
    // Both steps have order four, so three of each undo it.
    for (let i = 0; i < 3 && at < keys.length - 8; i++) mixColumns();
    for (let i = 0; i < 3; i++) shiftRows();
    unmap();
    substitute(state);
    unmap();
  }
  addRoundKey(keys, 0);
}

function subWord(word: number): number {
  state[0] = word;
  transpose();
  substitute(state);
  transpose();
  return state[0] ^ AFFINE_CONSTANT;
}

function expandKey(key: Uint8Array): Int32Array {
  const size = key.length / 4;
  // Each word stands twice, once for each block.
  const keys = new Int32Array(8 * (size + 7));
  for (let i = 0, word = 0, constant = 1; 2 * i < keys.length; i++) {
    if (i < size) word = readWord(key, 4 * i);
    else {
      if (i % size === 0) {
        word = subWord(rotate(word, 8)) ^ constant;
        constant = (constant << 1) ^ ((constant >> 7) * 0x11b);
      } else if (size === 8 && i % 4 === 0) word = subWord(word);
      word ^= keys[2 * (i - size)];
    }
    keys[2 * i] = keys[2 * i + 1] = word;
  }
  for (let at = 0; at < keys.length; at += 8) {
    state.fill(at && AFFINE_CONSTANT);
    addRoundKey(keys, at);
    transpose();
    keys.set(state, at);
  }
  wipe(state);
  return keys;
}

function run(rounds: typeof encryptState, keys: Int32Array, blocks: Uint8Array): void {
  for (let at = 0; at < blocks.length; at += 32) {
    // A lone last block fills both places.
    const second = at + 16 < blocks.length ? 16 : 0;
    for (let i = 0; i < 8; i++) state[i] = readWord(blocks, at + (i & 1) * second + 2 * (i & 6));
    transpose();
    rounds(keys);
    transpose();
    for (let i = 0; i < 8; i++) writeWord(blocks, at + (i & 1) * second + 2 * (i & 6), state[i]);
  }
  wipe(state);
}

/** AES in plain TypeScript, under a key of 16, 24 or 32 bytes. */
export function portableAes(key: Uint8Array): BlockEngine {
  const keys = expandKey(key);
  return {
    engine: "portable",
    encrypt: (blocks) => run(encryptState, keys, blocks),
    decrypt: !MBEDTLS_BLOCK_CIPHER_NO_DECRYPT && ((blocks) => run(decryptState, keys, blocks)),
    dispose: () => wipe(keys),
  };
}
