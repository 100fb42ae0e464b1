// ChaCha20 and Poly1305 (RFC 8439) in plain TypeScript.
import {
  type ChaCha20Engine,
  copyBytes,
  type Poly1305Engine,
  select,
  toUtf8,
  wipe,
} from "@tinsel/core";
import { readWord, rotate, writeWord } from "../blocks.ts";

const input = /* @__PURE__ */ new Int32Array(16);
const working = /* @__PURE__ */ new Int32Array(16);

function quarterRound(i: number, j: number, k: number, l: number): void {
  let a = (working[i] + working[j]) | 0;
  let d = rotate(working[l] ^ a, 16);
  let c = (working[k] + d) | 0;
  let b = rotate(working[j] ^ c, 20);
  a = (a + b) | 0;
  d = rotate(d ^ a, 24);
  c = (c + d) | 0;
  b = rotate(b ^ c, 25);
  working[i] = a;
  working[j] = b;
  working[k] = c;
  working[l] = d;
}

/** ChaCha20 under a 32-byte key. */
export function portableChaCha20(key: Uint8Array): ChaCha20Engine {
  const constants = toUtf8("expand 32-byte k");
  const secret = copyBytes(key);
  return {
    engine: "portable",
    xor(nonce, counter, blocks) {
      for (let i = 0; i < 4; i++) input[i] = readWord(constants, 4 * i);
      for (let i = 0; i < 8; i++) input[4 + i] = readWord(secret, 4 * i);
      for (let i = 0; i < 3; i++) input[13 + i] = readWord(nonce, 4 * i);
      input[12] = counter;
      for (let at = 0; at < blocks.length; input[12]++) {
        working.set(input);
        for (let round = 0; round < 20; round++) {
          // Columns in even rounds, diagonals in odd ones.
          const slant = round & 1;
          for (let i = 0; i < 4; i++) {
            quarterRound(i, 4 | ((i + slant) & 3), 8 | ((i + 2 * slant) & 3), 12 | (i + 3 * slant));
          }
        }
        for (let i = 0; i < 16; i++, at += 4) {
          writeWord(blocks, at, readWord(blocks, at) ^ (working[i] + input[i]));
        }
      }
      wipe(input, working);
    },
    dispose: () => wipe(secret),
  };
}

/** Thirteen limbs of ten bits make 130, and keep every sum of products below 2^30. */
const LIMBS = 13;

/** Limb `i` of the little-endian number in the 16 bytes at `at`. */
function limb(bytes: Uint8Array, at: number, i: number): number {
  const first = at + ((10 * i) >> 3);
  const pair = bytes[first] | (i < LIMBS - 1 ? bytes[first + 1] << 8 : 0);
  return (pair >> ((10 * i) & 7)) & 1023;
}

/** Stores `source + carry` in `target` with ten bits to a limb, and gives what overflows. */
function propagate(target: Int32Array, source: Int32Array, carry: number): number {
  for (let i = 0; i < LIMBS; i++) {
    carry += source[i];
    target[i] = carry & 1023;
    carry >>= 10;
  }
  return carry;
}

/** Poly1305 under a 32-byte key. */
export function portablePoly1305(key: Uint8Array): Poly1305Engine {
  const secret = copyBytes(key);
  for (let i = 3; i < 16; i += 4) secret[i] &= 15;
  for (let i = 4; i < 16; i += 4) secret[i] &= 252;
  const r = new Int32Array(LIMBS).map((_, i) => limb(secret, 0, i));
  const sum = new Int32Array(LIMBS);
  const product = new Int32Array(LIMBS);

  /** `top` is the bit above a block's 128, as it stands in the last limb. */
  const absorb = (blocks: Uint8Array, top: number): void => {
    for (let at = 0; at < blocks.length; at += 16) {
      for (let i = 0; i < LIMBS; i++) sum[i] += limb(blocks, at, i);
      sum[LIMBS - 1] += top;
      for (let i = 0; i < LIMBS; i++) {
        // 2^130 is 5, so what passes the last limb returns five times over.
        let column = 0;
        for (let j = i + 1; j < LIMBS; j++) column += Math.imul(sum[j], r[i + LIMBS - j]);
        column *= 5;
        for (let j = 0; j <= i; j++) column += Math.imul(sum[j], r[i - j]);
        product[i] = column;
      }
      const low = 5 * propagate(sum, product, 0) + sum[0];
      sum[0] = low & 1023;
      sum[1] += low >> 10;
    }
  };

  return {
    engine: "portable",
    absorb: (blocks) => absorb(blocks, 256),
    finish(rest) {
      const tag = new Uint8Array(16);
      if (rest.length) {
        tag.set(rest);
        tag[rest.length] = 1;
        absorb(tag, 0);
      }
      propagate(sum, sum, 5 * propagate(sum, sum, 0));
      // The sum is at least 2^130 - 5 exactly if adding 5 overflows.
      const reduce = 0 - propagate(product, sum, 5);
      for (let i = 0; i < LIMBS; i++) {
        sum[i] = select(reduce, product[i], sum[i]) + limb(secret, 16, i);
      }
      propagate(sum, sum, 0);
      return tag.map((_, i) => {
        const index = Math.floor((8 * i) / 10);
        const pair = sum[index] | (index < LIMBS - 1 ? sum[index + 1] << 10 : 0);
        return pair >> ((8 * i) % 10);
      });
    },
    dispose: () => wipe(secret, r, sum, product),
  };
}
