import {
  MBEDTLS_MD5_C,
  MBEDTLS_RIPEMD160_C,
  MBEDTLS_SHA1_C,
  MBEDTLS_SHA3_C,
  MBEDTLS_SHA224_C,
  MBEDTLS_SHA256_C,
  MBEDTLS_SHA384_C,
  MBEDTLS_SHA512_C,
} from "@tinsel/config";
import type { Hash } from "@tinsel/core";
import { sha3_224, sha3_256, sha3_384, sha3_512 } from "@tinsel/sha3";
import { md5, ripemd160, sha1 } from "./legacy.ts";
import { sha224, sha256 } from "./sha256.ts";
import { sha384, sha512 } from "./sha512.ts";

/** Every hash in this build, in the order of `mbedtls_md_list`. */
export const hashes = (): readonly Hash[] => [
  ...(MBEDTLS_SHA512_C ? [sha512] : []),
  ...(MBEDTLS_SHA384_C ? [sha384] : []),
  ...(MBEDTLS_SHA256_C ? [sha256] : []),
  ...(MBEDTLS_SHA224_C ? [sha224] : []),
  ...(MBEDTLS_SHA1_C ? [sha1] : []),
  ...(MBEDTLS_RIPEMD160_C ? [ripemd160] : []),
  ...(MBEDTLS_MD5_C ? [md5] : []),
  ...(MBEDTLS_SHA3_C ? [sha3_224, sha3_256, sha3_384, sha3_512] : []),
];

const plain = (name: string): string => String(name).toUpperCase().replace(/[-_]/g, "");

/** The hash of this name, if the build has it. Case, `-` and `_` do not matter: `"sha-256"`. */
export function hashByName(name: string): Hash | undefined {
  return hashes().find((hash) => plain(hash.hashName) === plain(name));
}

/** The hash with this `MBEDTLS_MD_*` number, if the build has it. */
export function hashById(id: number): Hash | undefined {
  return hashes().find((hash) => hash.id === id);
}
