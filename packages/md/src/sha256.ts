import { MBEDTLS_SHA256_ALT, MBEDTLS_SHA256_PROCESS_ALT, TINSEL_WASM } from "@tinsel/config";
import type { Hash } from "@tinsel/core";
import { type BuiltIn, blockHash } from "./blocks.ts";
import { INPUT, INPUT_SIZE, kernel } from "./generated/sha256.ts";
import { portableSha256 } from "./portable/sha256.ts";
import { kernelCompression } from "./wasm.ts";

const builtIn: BuiltIn =
  MBEDTLS_SHA256_ALT || MBEDTLS_SHA256_PROCESS_ALT
    ? {}
    : {
        wasm: TINSEL_WASM && (() => kernelCompression(kernel(), INPUT, INPUT_SIZE)),
        portable: portableSha256,
      };

/** SHA-224 (FIPS 180-4). */
export const sha224: Hash = /* @__PURE__ */ blockHash(
  { id: 8, hashName: "SHA224", size: 28, blockSize: 64 },
  [0xc1059ed8, 0x367cd507, 0x3070dd17, 0xf70e5939, 0xffc00b31, 0x68581511, 0x64f98fa7, 0xbefa4fa4],
  builtIn,
);

/** SHA-256 (FIPS 180-4). */
export const sha256: Hash = /* @__PURE__ */ blockHash(
  { id: 9, hashName: "SHA256", size: 32, blockSize: 64 },
  [0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19],
  builtIn,
);
