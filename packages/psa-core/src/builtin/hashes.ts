import {
  MBEDTLS_PSA_BUILTIN_ALG_MD5,
  MBEDTLS_PSA_BUILTIN_ALG_RIPEMD160,
  MBEDTLS_PSA_BUILTIN_ALG_SHA_1,
  MBEDTLS_PSA_BUILTIN_ALG_SHA_224,
  MBEDTLS_PSA_BUILTIN_ALG_SHA_256,
  MBEDTLS_PSA_BUILTIN_ALG_SHA_384,
  MBEDTLS_PSA_BUILTIN_ALG_SHA_512,
  MBEDTLS_PSA_BUILTIN_ALG_SHA3_224,
  MBEDTLS_PSA_BUILTIN_ALG_SHA3_256,
  MBEDTLS_PSA_BUILTIN_ALG_SHA3_384,
  MBEDTLS_PSA_BUILTIN_ALG_SHA3_512,
} from "@tinsel/config";
import type { Hash, HashContext as MdContext } from "@tinsel/core";
import { md5, ripemd160, sha1, sha224, sha256, sha384, sha512 } from "@tinsel/md";
import { sha3_224, sha3_256, sha3_384, sha3_512 } from "@tinsel/sha3";
import type { HashContext } from "../drivers/types.ts";
import { ALG_GET_HASH } from "../encodings/index.ts";
import { unsupportedAlgorithm } from "../errors.ts";

const builtinHashes = (): readonly Hash[] => [
  ...(MBEDTLS_PSA_BUILTIN_ALG_SHA_256 ? [sha256] : []),
  ...(MBEDTLS_PSA_BUILTIN_ALG_SHA_384 ? [sha384] : []),
  ...(MBEDTLS_PSA_BUILTIN_ALG_SHA_512 ? [sha512] : []),
  ...(MBEDTLS_PSA_BUILTIN_ALG_SHA_224 ? [sha224] : []),
  ...(MBEDTLS_PSA_BUILTIN_ALG_SHA_1 ? [sha1] : []),
  ...(MBEDTLS_PSA_BUILTIN_ALG_MD5 ? [md5] : []),
  ...(MBEDTLS_PSA_BUILTIN_ALG_RIPEMD160 ? [ripemd160] : []),
  ...(MBEDTLS_PSA_BUILTIN_ALG_SHA3_224 ? [sha3_224] : []),
  ...(MBEDTLS_PSA_BUILTIN_ALG_SHA3_256 ? [sha3_256] : []),
  ...(MBEDTLS_PSA_BUILTIN_ALG_SHA3_384 ? [sha3_384] : []),
  ...(MBEDTLS_PSA_BUILTIN_ALG_SHA3_512 ? [sha3_512] : []),
];

let table: readonly Hash[] | undefined;

/** The built-in hash that an algorithm names. Its low byte is the hash's `MBEDTLS_MD_*` number. */
export function hashIn(algorithm: number): Hash {
  table ??= builtinHashes();
  return table.find((hash) => hash.id === (algorithm & 0xff)) ?? unsupportedAlgorithm(algorithm);
}

/** The built-in hash that is this very algorithm. */
export const builtinHash = (algorithm: number): Hash =>
  algorithm === ALG_GET_HASH(algorithm) ? hashIn(algorithm) : unsupportedAlgorithm(algorithm);

/** A hash or an HMAC of `md` as a driver would give it. */
export const hashContext = (context: MdContext): HashContext => ({
  update: (input) => void context.update(input),
  finish: () => context.digest(),
  clone: () => hashContext(context.clone()),
  abort: () => context[Symbol.dispose](),
});
