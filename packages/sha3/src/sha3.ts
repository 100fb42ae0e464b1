import { defineHash, type Hash } from "@tinsel/core";
import { allEngines } from "./engines.ts";

function sha3(id: number, size: number): Hash {
  const hashName = `SHA3-${8 * size}`;
  const blockSize = 200 - 2 * size;
  return defineHash({ id, hashName, size, blockSize }, allEngines(hashName, blockSize, 0x06));
}

/** SHA3-224 (FIPS 202). */
export const sha3_224: Hash = /* @__PURE__ */ sha3(16, 28);

/** SHA3-256 (FIPS 202). */
export const sha3_256: Hash = /* @__PURE__ */ sha3(17, 32);

/** SHA3-384 (FIPS 202). */
export const sha3_384: Hash = /* @__PURE__ */ sha3(18, 48);

/** SHA3-512 (FIPS 202). */
export const sha3_512: Hash = /* @__PURE__ */ sha3(19, 64);
