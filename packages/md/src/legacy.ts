import {
  MBEDTLS_MD5_ALT,
  MBEDTLS_MD5_PROCESS_ALT,
  MBEDTLS_RIPEMD160_ALT,
  MBEDTLS_RIPEMD160_PROCESS_ALT,
  MBEDTLS_SHA1_ALT,
  MBEDTLS_SHA1_PROCESS_ALT,
  TINSEL_WASM,
} from "@tinsel/config";
import type { Hash } from "@tinsel/core";
import { blockHash } from "./blocks.ts";
import { INPUT, INPUT_SIZE, kernel } from "./generated/sha1.ts";
import { portableMd5 } from "./portable/md5.ts";
import { portableRipemd160 } from "./portable/ripemd160.ts";
import { portableSha1 } from "./portable/sha1.ts";
import { kernelCompression } from "./wasm.ts";

const INITIAL = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0];

/** MD5 (RFC 1321). Collisions are easy to make: use it only where an old format demands it. */
export const md5: Hash = /* @__PURE__ */ blockHash(
  { id: 3, hashName: "MD5", size: 16, blockSize: 64 },
  /* @__PURE__ */ INITIAL.slice(0, 4),
  MBEDTLS_MD5_ALT || MBEDTLS_MD5_PROCESS_ALT ? {} : { portable: portableMd5 },
  true,
);

/** RIPEMD-160 (ISO/IEC 10118-3). */
export const ripemd160: Hash = /* @__PURE__ */ blockHash(
  { id: 4, hashName: "RIPEMD160", size: 20, blockSize: 64 },
  INITIAL,
  MBEDTLS_RIPEMD160_ALT || MBEDTLS_RIPEMD160_PROCESS_ALT ? {} : { portable: portableRipemd160 },
  true,
);

/** SHA-1 (FIPS 180-4). Collisions can be made: use it only where an old format demands it. */
export const sha1: Hash = /* @__PURE__ */ blockHash(
  { id: 5, hashName: "SHA1", size: 20, blockSize: 64 },
  INITIAL,
  MBEDTLS_SHA1_ALT || MBEDTLS_SHA1_PROCESS_ALT
    ? {}
    : {
        wasm: TINSEL_WASM && (() => kernelCompression(kernel(), INPUT, INPUT_SIZE)),
        portable: portableSha1,
      },
);
