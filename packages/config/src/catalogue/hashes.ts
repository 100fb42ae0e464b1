import type { Options } from "./types.ts";

const SMALL = "The portable code is already a loop. TINSEL_WASM=0 leaves out the unrolled kernel.";

/** Hashes, key derivation and random generators. */
export const hashOptions: Options = {
  MBEDTLS_MD_C: {
    about: "HMAC, and the look-up of hashes by name.",
    stock: true,
    needs: [
      "HAS_SHA256 || HAS_SHA384 || HAS_SHA512 || HAS_SHA224 || HAS_SHA1 || HAS_SHA3 || HAS_MD5 || HAS_RIPEMD160",
    ],
  },
  MBEDTLS_MD5_C: { about: "MD5, which is broken. Old key files need it.", stock: true },
  MBEDTLS_RIPEMD160_C: { about: "RIPEMD-160.", stock: true },
  MBEDTLS_SHA1_C: { about: "SHA-1, whose collisions are practical.", stock: true },
  MBEDTLS_SHA224_C: { about: "SHA-224.", stock: true },
  MBEDTLS_SHA256_C: { about: "SHA-256.", stock: true },
  MBEDTLS_SHA384_C: { about: "SHA-384.", stock: true },
  MBEDTLS_SHA512_C: { about: "SHA-512.", stock: true },
  MBEDTLS_SHA3_C: { about: "SHA-3 in its four sizes, and SHAKE.", stock: true },
  MBEDTLS_SHA256_SMALLER: { about: "Trades SHA-256's speed for size.", byDesign: SMALL },
  MBEDTLS_SHA512_SMALLER: { about: "Trades SHA-512's speed for size.", byDesign: SMALL },
  MBEDTLS_HKDF_C: { about: "HKDF (RFC 5869).", stock: true, needs: ["MBEDTLS_MD_C"] },
  MBEDTLS_PKCS5_C: {
    about: "PBKDF2, and PBES2 for encrypted keys (RFC 8018).",
    stock: true,
    implies: ["MBEDTLS_MD_C"],
  },
  MBEDTLS_PKCS12_C: {
    about: "The password-based derivation and encryption of PKCS#12 (RFC 7292).",
    stock: true,
  },
  MBEDTLS_ENTROPY_C: {
    about: "The pool that gathers entropy from its sources.",
    stock: true,
    needs: ["HAS_SHA256 || HAS_SHA512", "!MBEDTLS_ENTROPY_FORCE_SHA256 || HAS_SHA256"],
  },
  MBEDTLS_ENTROPY_FORCE_SHA256: {
    about: "Makes the pool use SHA-256 even where SHA-512 is there.",
  },
  MBEDTLS_ENTROPY_NV_SEED: {
    about: "A stored seed as a source, renewed at each start.",
    needs: ["MBEDTLS_PLATFORM_C", "MBEDTLS_ENTROPY_C"],
  },
  MBEDTLS_ENTROPY_HARDWARE_ALT: { about: "A hardware generator of yours as a source." },
  MBEDTLS_NO_PLATFORM_ENTROPY: {
    about: "Never uses the host's generator. Supply one with `setPlatform({ random })`.",
  },
  MBEDTLS_NO_DEFAULT_ENTROPY_SOURCES: {
    about: "Starts with no source at all. Supply one with `setPlatform({ random })`.",
  },
  MBEDTLS_ENTROPY_MAX_SOURCES: {
    about: "The most sources that a pool takes.",
    kind: "number",
    default: 20,
    range: [1],
  },
  MBEDTLS_ENTROPY_MAX_GATHER: {
    about: "The most bytes taken from a source at a time.",
    kind: "number",
    default: 128,
    range: [1],
  },
  MBEDTLS_ENTROPY_MIN_HARDWARE: {
    about: "The bytes that the hardware source must give before the pool gives any.",
    kind: "number",
    default: 32,
  },
  MBEDTLS_CTR_DRBG_C: {
    about: "The AES-based random generator of NIST SP 800-90A.",
    stock: true,
    needs: [
      "MBEDTLS_AES_C || MBEDTLS_PSA_CRYPTO_CLIENT && PSA_WANT_KEY_TYPE_AES && PSA_WANT_ALG_ECB_NO_PADDING",
    ],
  },
  MBEDTLS_CTR_DRBG_USE_128_BIT_KEY: {
    about: "Runs CTR_DRBG on AES-128 rather than AES-256.",
    impliedBy: "MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH && MBEDTLS_CTR_DRBG_C",
  },
  MBEDTLS_CTR_DRBG_ENTROPY_LEN: {
    about: "The bytes of entropy in each seeding of CTR_DRBG.",
    kind: "number",
    default: "HAS_SHA512 && !MBEDTLS_ENTROPY_FORCE_SHA256 ? 48 : 32",
    range: [0, "HAS_SHA512 && !MBEDTLS_ENTROPY_FORCE_SHA256 ? 64 : 32"],
    checkedWith: "MBEDTLS_ENTROPY_C",
  },
  MBEDTLS_CTR_DRBG_RESEED_INTERVAL: {
    about: "The requests after which CTR_DRBG reseeds.",
    kind: "number",
    default: 10000,
  },
  MBEDTLS_CTR_DRBG_MAX_INPUT: {
    about: "The most bytes of additional input to CTR_DRBG.",
    kind: "number",
    default: 256,
  },
  MBEDTLS_CTR_DRBG_MAX_REQUEST: {
    about: "The most bytes in one request to CTR_DRBG.",
    kind: "number",
    default: 1024,
    range: [1],
  },
  MBEDTLS_CTR_DRBG_MAX_SEED_INPUT: {
    about: "The most bytes of seed material for CTR_DRBG.",
    kind: "number",
    default: 384,
  },
  MBEDTLS_HMAC_DRBG_C: {
    about: "The HMAC-based random generator of NIST SP 800-90A.",
    stock: true,
    needs: ["MBEDTLS_MD_C"],
  },
  MBEDTLS_HMAC_DRBG_RESEED_INTERVAL: {
    about: "The requests after which HMAC_DRBG reseeds.",
    kind: "number",
    default: 10000,
  },
  MBEDTLS_HMAC_DRBG_MAX_INPUT: {
    about: "The most bytes of additional input to HMAC_DRBG.",
    kind: "number",
    default: 256,
  },
  MBEDTLS_HMAC_DRBG_MAX_REQUEST: {
    about: "The most bytes in one request to HMAC_DRBG.",
    kind: "number",
    default: 1024,
    range: [1],
  },
  MBEDTLS_HMAC_DRBG_MAX_SEED_INPUT: {
    about: "The most bytes of seed material for HMAC_DRBG.",
    kind: "number",
    default: 384,
  },
};
