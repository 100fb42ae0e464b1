import { type Compression, wipe } from "@tinsel/core";
import { sha512Constants } from "../sha2-constants.ts";
import { bigWord } from "./words.ts";

/** One half of a 64-bit rotation right by less than 32. Swap the halves to rotate by 32 more. */
const turn = (half: number, other: number, bits: number): number =>
  (half >>> bits) | (other << (32 - bits));

/** The carry out of `a + b`, whose low 32 bits are `sum`, found without a comparison. */
const carry = (a: number, b: number, sum: number): number => ((a & b) | ((a | b) & ~sum)) >>> 31;

/** Adds a 64-bit value to the word whose high half is `words[at]`. */
function add(words: Int32Array, at: number, high: number, low: number): void {
  const sum = (words[at + 1] + low) | 0;
  words[at] += high + carry(words[at + 1], low, sum);
  words[at + 1] = sum;
}

// The functions of FIPS 180-4, section 4.1.3, one half at a time. A plain shift takes `above`, which
// is the high half when computing the low one, and otherwise zero.
const sum0 = (x: number, y: number): number => turn(x, y, 28) ^ turn(y, x, 2) ^ turn(y, x, 7);
const sum1 = (x: number, y: number): number => turn(x, y, 14) ^ turn(x, y, 18) ^ turn(y, x, 9);
const sigma0 = (x: number, y: number, above: number): number =>
  turn(x, y, 1) ^ turn(x, y, 8) ^ turn(x, above, 7);
const sigma1 = (x: number, y: number, above: number): number =>
  turn(x, y, 19) ^ turn(y, x, 29) ^ turn(x, above, 6);

function extendSchedule(w: Int32Array): void {
  for (let t = 32; t < 160; t += 2) {
    w[t] = w[t - 32];
    w[t + 1] = w[t - 31];
    add(w, t, w[t - 14], w[t - 13]);
    add(w, t, sigma0(w[t - 30], w[t - 29], 0), sigma0(w[t - 29], w[t - 30], w[t - 30]));
    add(w, t, sigma1(w[t - 4], w[t - 3], 0), sigma1(w[t - 3], w[t - 4], w[t - 4]));
  }
}

/** FIPS 180-4, section 6.4.2, on 32-bit halves. */
export function portableSha512(): Compression {
  const constants = new Int32Array(
    sha512Constants().flatMap((word) => [Number(word >> 32n), Number(word & 0xffffffffn)]),
  );
  const w = new Int32Array(160);
  // The working variables a to h are a window on this, which slides down a word each round.
  const v = new Int32Array(176);
  const choose = (e: number): number => v[e + 4] ^ (v[e] & (v[e + 2] ^ v[e + 4]));
  const majority = (a: number): number => (v[a] & v[a + 2]) | (v[a + 4] & (v[a] | v[a + 2]));

  /** Makes T1 in the place of h, and adds it to d. */
  const firstHalf = (t: number, a: number): void => {
    const e = a + 8;
    const h = a + 14;
    add(v, h, constants[t], constants[t + 1]);
    add(v, h, w[t], w[t + 1]);
    add(v, h, choose(e), choose(e + 1));
    add(v, h, sum1(v[e], v[e + 1]), sum1(v[e + 1], v[e]));
    add(v, a + 6, v[h], v[h + 1]);
  };

  /** Makes the next a, which is T1 + T2. */
  const secondHalf = (a: number): void => {
    v[a - 2] = v[a + 14];
    v[a - 1] = v[a + 15];
    add(v, a - 2, majority(a), majority(a + 1));
    add(v, a - 2, sum0(v[a], v[a + 1]), sum0(v[a + 1], v[a]));
  };

  return (state, data, start, end) => {
    for (let at = start; at < end; at += 128) {
      for (let t = 0; t < 32; t++) w[t] = bigWord(data, at + 4 * t);
      extendSchedule(w);
      v.set(state, 160);
      for (let t = 0; t < 160; t += 2) {
        firstHalf(t, 160 - t);
        secondHalf(160 - t);
      }
      for (let i = 0; i < 16; i += 2) add(state, i, v[i], v[i + 1]);
    }
    wipe(w, v);
  };
}
