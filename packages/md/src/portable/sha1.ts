import type { Compression } from "@tinsel/core";
import { bigWord, rotl } from "./words.ts";

/** The round function plus the round constant (FIPS 180-4, sections 4.1.1 and 4.2.1). */
function mix(t: number, b: number, c: number, d: number): number {
  if (t < 20) return ((d ^ (b & (c ^ d))) + 0x5a827999) | 0;
  if (t < 40) return ((b ^ c ^ d) + 0x6ed9eba1) | 0;
  if (t < 60) return (((b & c) | (d & (b | c))) + (0x8f1bbcdc | 0)) | 0;
  return ((b ^ c ^ d) + (0xca62c1d6 | 0)) | 0;
}

/** FIPS 180-4, section 6.1.2. */
export function portableSha1(): Compression {
  const w = new Int32Array(80);
  return (state, data, start, end) => {
    for (let at = start; at < end; at += 64) {
      let a = state[0];
      let b = state[1];
      let c = state[2];
      let d = state[3];
      let e = state[4];
      for (let t = 0; t < 16; t++) w[t] = bigWord(data, at + 4 * t);
      for (let t = 16; t < 80; t++) w[t] = rotl(w[t - 3] ^ w[t - 8] ^ w[t - 14] ^ w[t - 16], 1);
      for (let t = 0; t < 80; t++) {
        const next = (e + w[t] + mix(t, b, c, d) + rotl(a, 5)) | 0;
        e = d;
        d = c;
        c = rotl(b, 30);
        b = a;
        a = next;
      }
      state[0] += a;
      state[1] += b;
      state[2] += c;
      state[3] += d;
      state[4] += e;
    }
    w.fill(0);
  };
}
