import { readBigWord, writeBigWord } from "../blocks.ts";

/** Folds whole blocks into `sum`, under the hash key `key`. */
export type Ghash = (key: Uint8Array, sum: Uint8Array, blocks: Uint8Array) => void;

/** GHASH by shifts and masks (SP 800-38D, algorithm 1), which needs no table and no multiplier. */
export function portableGhash(key: Uint8Array, sum: Uint8Array, blocks: Uint8Array): void {
  for (let at = 0; at < blocks.length; at += 16) {
    let v0 = readBigWord(key, 0);
    let v1 = readBigWord(key, 4);
    let v2 = readBigWord(key, 8);
    let v3 = readBigWord(key, 12);
    let z0 = 0;
    let z1 = 0;
    let z2 = 0;
    let z3 = 0;
    for (let offset = 0; offset < 16; offset += 4) {
      let x = readBigWord(sum, offset) ^ readBigWord(blocks, at + offset);
      for (let bit = 0; bit < 32; bit++, x <<= 1) {
        const take = x >> 31;
        z0 ^= v0 & take;
        z1 ^= v1 & take;
        z2 ^= v2 & take;
        z3 ^= v3 & take;
        const reduce = (v3 << 31) >> 31;
        v3 = (v3 >>> 1) | (v2 << 31);
        v2 = (v2 >>> 1) | (v1 << 31);
        v1 = (v1 >>> 1) | (v0 << 31);
        v0 = (v0 >>> 1) ^ (0xe1000000 & reduce);
      }
    }
    writeBigWord(sum, 0, z0);
    writeBigWord(sum, 4, z1);
    writeBigWord(sum, 8, z2);
    writeBigWord(sum, 12, z3);
  }
}
