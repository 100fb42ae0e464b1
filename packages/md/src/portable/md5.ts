import type { Compression } from "@tinsel/core";
import { littleWord, rotl } from "./words.ts";

/** The functions F, G, H and I. */
function mix(round: number, b: number, c: number, d: number): number {
  if (round === 0) return d ^ (b & (c ^ d));
  if (round === 1) return c ^ (d & (b ^ c));
  return round === 2 ? b ^ c ^ d : c ^ (b | ~d);
}

/** RFC 1321, section 3.4. */
export function portableMd5(): Compression {
  const table = (entry: (step: number, round: number) => number): Int32Array =>
    new Int32Array(64).map((_, step) => entry(step, step >> 4));
  const shifts = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];
  const sines = table((step) => Math.abs(Math.sin(step + 1)) * 2 ** 32);
  const offsets = table(
    (step, round) => 4 * ([step, 5 * step + 1, 3 * step + 5, 7 * step][round] & 15),
  );
  const rotations = table((step, round) => shifts[4 * round + (step & 3)]);
  return (state, data, start, end) => {
    for (let at = start; at < end; at += 64) {
      let a = state[0];
      let b = state[1];
      let c = state[2];
      let d = state[3];
      for (let step = 0; step < 64; step++) {
        const word = littleWord(data, at + offsets[step]);
        const sum = (a + sines[step] + word + mix(step >> 4, b, c, d)) | 0;
        a = d;
        d = c;
        c = b;
        b = (b + rotl(sum, rotations[step])) | 0;
      }
      state[0] += a;
      state[1] += b;
      state[2] += c;
      state[3] += d;
    }
  };
}
