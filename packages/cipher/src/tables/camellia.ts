// Camellia (RFC 3713). Its S-boxes are tables indexed by secrets.
import { MBEDTLS_CAMELLIA_ALT } from "@tinsel/config";
import { fromHex, wipe } from "@tinsel/core";
import { type BlockCipher, blockCipher } from "../block-cipher.ts";
import { readBigWord, rotate, writeBigWord, xorInto } from "../blocks.ts";
import { rotatedByte, twoWayEngine } from "./two-way.ts";

/** SBOX1 (section 2.4.4). The other three are rotations of it. */
const SBOX = /* @__PURE__ */ fromHex(
  "70822cecb327c0e5e4855735ea0cae4123ef6b934519a521ed0e4f4e1d6592bd" +
    "86b8af8f7ceb1fce3e30dc5f5ec50b1aa6e139cad5475d3dd9015ad651566c4d" +
    "8b0d9a66fbccb02d74122b20f0b18499df4ccbc2347e76056db7a931d11704d7" +
    "14583a61de1b111c320f9c165318f222fe44cfb2c3b57a912408e8a860fc6950" +
    "aad0a07da1896297545b1e95e0ff64d210c40048a3f775db8a03e6da093fdd94" +
    "875c8302cd4a90337367f6f39d7fbfe2529bd826c837c63b81966f4b13be632e" +
    "e979a78c9f6ebc8e29f5f9b62ffdb4597898066ae74671bad425ab4288a28dfa" +
    "7207b955f8eeac0a36492a683c38f1a44028d37bbbc943c115e3adf477c7809e",
);

/** Sigma1 to Sigma6 (section 2.2). */
const SIGMA = [
  0xa09e667f, 0x3bcc908b, 0xb67ae858, 0x4caa73b2, 0xc6ef372f, 0xe94f82be, 0x54ff53a5, 0xf1d36f1c,
  0x10e527fa, 0xde682d1d, 0xb05688c2, 0xb3e6c1fd,
];

// The subkeys in order of use, two at a time: which of KL, KR, KA and KB, and how far rotated.
const SHORT_SOURCES = "LALAALAALLALA";
const SHORT_ROTATIONS = [0, 0, 15, 15, 30, 45, 45, 60, 77, 94, 94, 111, 111];
const LONG_SOURCES = "LBRARBLALRBLARALB";
const LONG_ROTATIONS = [0, 0, 15, 15, 30, 30, 45, 45, 60, 60, 60, 77, 77, 94, 94, 111, 111];

const s1 = (byte: number): number => SBOX[byte & 255];
const s2 = (byte: number): number => ((s1(byte) * 0x101) >> 7) & 255;
const s3 = (byte: number): number => ((s1(byte) * 0x101) >> 1) & 255;
const s4 = (byte: number): number => s1(((byte & 255) * 0x101) >> 7);

/** The four big-endian words of a block. */
const state = /* @__PURE__ */ new Int32Array(4);

/** Adds the F-function of the half at `from` to the other half. */
function feistel(from: number, keys: ArrayLike<number>, at: number): void {
  const x = state[from] ^ keys[at];
  const y = state[from + 1] ^ keys[at + 1];
  let left = (s1(x >> 24) << 24) | (s2(x >> 16) << 16) | (s3(x >> 8) << 8) | s4(x);
  let right = (s2(y >> 24) << 24) | (s3(y >> 16) << 16) | (s4(y >> 8) << 8) | s1(y);
  // The P-function, four bytes at a time. It leaves the words swapped.
  left ^= rotate(right, 24);
  right ^= rotate(left, 16);
  left ^= rotate(right, 8);
  right ^= rotate(left, 8);
  state[from ^ 2] ^= right;
  state[from ^ 3] ^= left;
}

function twoRounds(keys: ArrayLike<number>, at: number): void {
  feistel(0, keys, at);
  feistel(2, keys, at + 2);
}

/** `source` after the two rounds of the key schedule that begin at `SIGMA[at]`. */
function scramble(source: Uint8Array, at: number): Uint8Array {
  for (let i = 0; i < 4; i++) state[i] = readBigWord(source, 4 * i);
  twoRounds(SIGMA, at);
  for (let i = 0; i < 4; i++) writeBigWord(source, 4 * i, state[i]);
  return source;
}

function expandKey(key: Uint8Array): Int32Array {
  const [L, R, A, B] = [0, 1, 2, 3].map(() => new Uint8Array(16));
  L.set(key.subarray(0, 16));
  R.set(key.subarray(16));
  if (key.length === 24) for (let i = 0; i < 8; i++) R[8 + i] = ~R[i];
  A.set(L);
  xorInto(A, R);
  xorInto(scramble(A, 0), L);
  B.set(scramble(A, 4));
  xorInto(B, R);
  scramble(B, 8);

  const short = key.length === 16;
  const sources = short ? SHORT_SOURCES : LONG_SOURCES;
  const rotations = short ? SHORT_ROTATIONS : LONG_ROTATIONS;
  const bytes = new Uint8Array(16 * sources.length).map((_, i) => {
    // The one exception: a short key's tenth subkey comes from KL rotated by 60.
    if (short && i >> 3 === 13) return rotatedByte(L, 60, i);
    return rotatedByte([L, R, A, B]["LRAB".indexOf(sources[i >> 4])], rotations[i >> 4], i);
  });
  const keys = new Int32Array(bytes.length / 4).map((_, i) => readBigWord(bytes, 4 * i));
  wipe(L, R, A, B, bytes, state);
  return keys;
}

/** The subkeys backwards, but for the two of each whitening, which keep their order. */
function invert(keys: Int32Array): Int32Array {
  const last = keys.length - 4;
  return keys.map((_, i) => keys[last - (i & ~3) + ((i < 4 || i >= last ? i : i ^ 2) & 3)]);
}

function runBlock(keys: Int32Array, blocks: Uint8Array, offset: number): void {
  const last = keys.length - 4;
  for (let i = 0; i < 4; i++) state[i] = readBigWord(blocks, offset + 4 * i) ^ keys[i];
  for (let at = 4; at < last; at += 4) {
    if (at % 16) twoRounds(keys, at);
    else {
      // FL on the left half, and its inverse on the right.
      state[1] ^= rotate(state[0] & keys[at], 31);
      state[0] ^= state[1] | keys[at + 1];
      state[2] ^= state[3] | keys[at + 3];
      state[3] ^= rotate(state[2] & keys[at + 2], 31);
    }
  }
  for (let i = 0; i < 4; i++) writeBigWord(blocks, offset + 4 * i, state[i ^ 2] ^ keys[last + i]);
  wipe(state);
}

/** Camellia (RFC 3713). It looks up tables by secret values, which a cache can betray. */
export const camellia: BlockCipher = /* @__PURE__ */ blockCipher(
  "CAMELLIA",
  16,
  [16, 24, 32],
  "MBEDTLS_ERR_CAMELLIA_BAD_INPUT_DATA",
  (key) => ({
    portable: !MBEDTLS_CAMELLIA_ALT && (() => twoWayEngine(16, expandKey(key), invert, runBlock)),
  }),
);
