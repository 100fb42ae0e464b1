// From Dobbertin, Bosselaers and Preneel, "RIPEMD-160: A Strengthened Version of RIPEMD".
import { type Compression, wipe } from "@tinsel/core";
import { littleWord, rotl } from "./words.ts";

/** The permutation of the message words from one round to the next. */
const RHO = "74d1a6f3c0952eb8";

/** The rotation for each round and message word. */
const SHIFTS = [
  "befc5879bdef6798",
  "cdbf6997cfbd7877",
  "dfeb7768dedc5569",
  "ebce8655fcfe9986",
  "fcdd9586ebcb8655",
];

const digit = (digits: string, index: number): number => Number.parseInt(digits[index], 16);

function mix(kind: number, x: number, y: number, z: number): number {
  if (kind === 0) return x ^ y ^ z;
  if (kind === 1) return z ^ (x & (y ^ z));
  if (kind === 2) return (x | ~y) ^ z;
  return kind === 3 ? y ^ (z & (x ^ y)) : x ^ (y | ~z);
}

type Line = (state: Int32Array, data: Uint8Array, at: number, result: Int32Array) => void;

/** One of the two parallel lines of 80 steps. */
function line(right: boolean): Line {
  const roots = right ? [2, 3, 5, 7, 0].map(Math.cbrt) : [0, 2, 3, 5, 7].map(Math.sqrt);
  const constants = Int32Array.from(roots, (root) => root * 2 ** 30);
  const words = new Uint8Array(80);
  for (let i = 0; i < 16; i++) words[i] = right ? (9 * i + 5) & 15 : i;
  for (let i = 16; i < 80; i++) words[i] = digit(RHO, words[i - 16]);
  const shifts = words.map((word, step) => digit(SHIFTS[step >> 4], word));
  return (state, data, at, result) => {
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let d = state[3];
    let e = state[4];
    for (let step = 0; step < 80; step++) {
      const round = step >> 4;
      const word = littleWord(data, at + 4 * words[step]);
      const sum = (a + word + constants[round] + mix(right ? 4 - round : round, b, c, d)) | 0;
      a = e;
      e = d;
      d = rotl(c, 10);
      c = b;
      b = (rotl(sum, shifts[step]) + a) | 0;
    }
    result[0] = a;
    result[1] = b;
    result[2] = c;
    result[3] = d;
    result[4] = e;
  };
}

/** The block function of RIPEMD-160. */
export function portableRipemd160(): Compression {
  const [leftLine, rightLine] = [false, true].map(line);
  const left = new Int32Array(5);
  const right = new Int32Array(5);
  return (state, data, start, end) => {
    for (let at = start; at < end; at += 64) {
      leftLine(state, data, at, left);
      rightLine(state, data, at, right);
      const first = state[0];
      for (let i = 0; i < 5; i++) {
        state[i] = (i < 4 ? state[i + 1] : first) + left[(i + 2) % 5] + right[(i + 3) % 5];
      }
    }
    wipe(left, right);
  };
}
