import type { Compression } from "@tinsel/core";
import { sha256Constants } from "../sha2-constants.ts";
import { bigWord, rotr } from "./words.ts";

/** FIPS 180-4, section 6.2.2. */
export function portableSha256(): Compression {
  const constants = sha256Constants();
  const w = new Int32Array(64);
  return (state, data, start, end) => {
    for (let at = start; at < end; at += 64) {
      let a = state[0];
      let b = state[1];
      let c = state[2];
      let d = state[3];
      let e = state[4];
      let f = state[5];
      let g = state[6];
      let h = state[7];
      for (let t = 0; t < 16; t++) w[t] = bigWord(data, at + 4 * t);
      for (let t = 16; t < 64; t++) {
        const x = w[t - 15];
        const y = w[t - 2];
        const sigma0 = rotr(x, 7) ^ rotr(x, 18) ^ (x >>> 3);
        const sigma1 = rotr(y, 17) ^ rotr(y, 19) ^ (y >>> 10);
        w[t] = w[t - 16] + sigma0 + w[t - 7] + sigma1;
      }
      for (let t = 0; t < 64; t++) {
        const sum1 = rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25);
        const t1 = (h + constants[t] + w[t] + (g ^ (e & (f ^ g))) + sum1) | 0;
        const t2 = ((rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + ((a & b) | (c & (a | b)))) | 0;
        h = g;
        g = f;
        f = e;
        e = (d + t1) | 0;
        d = c;
        c = b;
        b = a;
        a = (t1 + t2) | 0;
      }
      state[0] += a;
      state[1] += b;
      state[2] += c;
      state[3] += d;
      state[4] += e;
      state[5] += f;
      state[6] += g;
      state[7] += h;
    }
    w.fill(0);
  };
}
