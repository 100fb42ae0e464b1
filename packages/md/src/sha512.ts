import { MBEDTLS_SHA512_ALT, MBEDTLS_SHA512_PROCESS_ALT, TINSEL_WASM } from "@tinsel/config";
import type { Hash } from "@tinsel/core";
import { type BuiltIn, blockHash } from "./blocks.ts";
import { INPUT, INPUT_SIZE, kernel } from "./generated/sha512.ts";
import { portableSha512 } from "./portable/sha512.ts";
import { kernelCompression } from "./wasm.ts";

const builtIn: BuiltIn =
  MBEDTLS_SHA512_ALT || MBEDTLS_SHA512_PROCESS_ALT
    ? {}
    : {
        wasm: TINSEL_WASM && (() => kernelCompression(kernel(), INPUT, INPUT_SIZE)),
        portable: portableSha512,
      };

/** SHA-384 (FIPS 180-4). */
export const sha384: Hash = /* @__PURE__ */ blockHash(
  { id: 10, hashName: "SHA384", size: 48, blockSize: 128 },
  [
    0xcbbb9d5d, 0xc1059ed8, 0x629a292a, 0x367cd507, 0x9159015a, 0x3070dd17, 0x152fecd8, 0xf70e5939,
    0x67332667, 0xffc00b31, 0x8eb44a87, 0x68581511, 0xdb0c2e0d, 0x64f98fa7, 0x47b5481d, 0xbefa4fa4,
  ],
  builtIn,
);

/** SHA-512 (FIPS 180-4). */
export const sha512: Hash = /* @__PURE__ */ blockHash(
  { id: 11, hashName: "SHA512", size: 64, blockSize: 128 },
  [
    0x6a09e667, 0xf3bcc908, 0xbb67ae85, 0x84caa73b, 0x3c6ef372, 0xfe94f82b, 0xa54ff53a, 0x5f1d36f1,
    0x510e527f, 0xade682d1, 0x9b05688c, 0x2b3e6c1f, 0x1f83d9ab, 0xfb41bd6b, 0x5be0cd19, 0x137e2179,
  ],
  builtIn,
);
