// The derivations a block at a time: joined at once here, and read in pieces by `@tinsel/psa-core`.
import { briefBytes, concat, type Hash, uintToBytes } from "@tinsel/core";
import { hmac } from "@tinsel/md";

/** Overwrites `block`, which holds the one before, with the block of this index, counted from 0. */
export type NextBlock = (block: Uint8Array, index: number) => void;

/** A keyed function whose result fills `out`, which may be `data`. */
export type Prf = (data: Uint8Array, out: Uint8Array) => unknown;

/** HKDF-Expand (RFC 5869, section 2.3), for up to 255 blocks. */
export function hkdfBlocks(hash: Hash, prk: Uint8Array, info: string | Uint8Array): NextBlock {
  const counter = briefBytes(1);
  return (block, index) => {
    counter[0] = index + 1;
    hmac(hash, prk, index ? [block, info, counter] : [info, counter], block);
  };
}

/** The TLS 1.2 PRF (RFC 5246, section 5). `chain` is room for a digest, which the caller wipes. */
export function tls12Blocks(
  hash: Hash,
  secret: Uint8Array,
  label: string | Uint8Array,
  seed: Uint8Array,
  chain: Uint8Array,
): NextBlock {
  return (block, index) => {
    hmac(hash, secret, index ? chain : [label, seed], chain);
    hmac(hash, secret, [chain, label, seed], block);
  };
}

/** PBKDF2 (RFC 8018, section 5.2). */
export function pbkdf2Blocks(prf: Prf, salt: Uint8Array, iterations: number): NextBlock {
  return (block, index) => {
    const link = new Uint8Array(block.length);
    try {
      prf(concat(salt, uintToBytes(index + 1, 4)), link);
      block.set(link);
      for (let round = 1; round < iterations; round++) {
        prf(link, link);
        for (let i = 0; i < link.length; i++) block[i] ^= link[i];
      }
    } finally {
      link.fill(0);
    }
  };
}
