import type { Options } from "./types.ts";

/** The PSA Crypto key service. */
export const psaOptions: Options = {
  MBEDTLS_PSA_CRYPTO_C: {
    about: "The PSA Crypto API: the `psa` namespace.",
    stock: true,
    implies: ["MBEDTLS_PSA_CRYPTO_CLIENT"],
    needs: [
      "(MBEDTLS_CTR_DRBG_C || MBEDTLS_HMAC_DRBG_C) && MBEDTLS_ENTROPY_C || MBEDTLS_PSA_CRYPTO_EXTERNAL_RNG",
    ],
  },
  MBEDTLS_PSA_CRYPTO_CLIENT: {
    about: "Says that a PSA service is at hand, in this build or outside it.",
  },
  MBEDTLS_USE_PSA_CRYPTO: {
    about:
      "Makes keys, certificates and TLS do their cryptography through PSA. Tinsel has one path to each primitive, so here it lets a PSA key serve as a private key.",
    needs: ["MBEDTLS_PSA_CRYPTO_CLIENT"],
  },
  MBEDTLS_PSA_CRYPTO_CONFIG: {
    about:
      "Chooses PSA's mechanisms by the PSA_WANT_ options, and turns on the modules that they need.",
    byDesign: "The generator acts on it while it reads the option file.",
  },
  MBEDTLS_PSA_CRYPTO_CONFIG_FILE: {
    about: "Names the file of PSA_WANT_ options, in place of `psa/crypto_config.h`.",
    kind: "text",
    byDesign: "The generator acts on it while it reads the option file.",
  },
  MBEDTLS_PSA_CRYPTO_USER_CONFIG_FILE: {
    about: "Names a file that amends the PSA_WANT_ options.",
    kind: "text",
    byDesign: "The generator acts on it while it reads the option file.",
  },
  MBEDTLS_PSA_CRYPTO_PLATFORM_FILE: {
    about: "Names a header with the platform's PSA types.",
    kind: "text",
    onlyC: "It declares C types.",
  },
  MBEDTLS_PSA_CRYPTO_STRUCT_FILE: {
    about: "Names a header with the layout of PSA's structures.",
    kind: "text",
    onlyC: "It declares C types.",
  },
  MBEDTLS_PSA_CRYPTO_SPM: {
    about: "Builds PSA as a partition of a secure partition manager.",
    needs: ["MBEDTLS_PSA_CRYPTO_C"],
    actsAs: ["MBEDTLS_PSA_CRYPTO_KEY_ID_ENCODES_OWNER"],
  },
  MBEDTLS_PSA_CRYPTO_STORAGE_C: {
    about: "Persistent keys.",
    stock: true,
    needs: ["MBEDTLS_PSA_CRYPTO_C"],
  },
  MBEDTLS_PSA_ITS_FILE_C: {
    about: "Keeps persistent keys in files.",
    stock: true,
    needs: ["MBEDTLS_FS_IO"],
  },
  MBEDTLS_PSA_CRYPTO_SE_C: {
    about: "Secure-element drivers that are registered at run time.",
    needs: ["MBEDTLS_PSA_CRYPTO_C", "MBEDTLS_PSA_CRYPTO_STORAGE_C"],
    deprecated: true,
  },
  MBEDTLS_PSA_CRYPTO_BUILTIN_KEYS: { about: "Keys that the platform provides under fixed ids." },
  MBEDTLS_PSA_CRYPTO_KEY_ID_ENCODES_OWNER: {
    about: "Gives each key id an owner, for a service with several clients.",
  },
  MBEDTLS_PSA_CRYPTO_EXTERNAL_RNG: {
    about: "Takes PSA's randomness straight from a generator of yours.",
  },
  MBEDTLS_PSA_HMAC_DRBG_MD_TYPE: {
    about: "The hash of PSA's generator when that is HMAC_DRBG. 0 picks SHA-512, or else SHA-256.",
    kind: "number",
    default: 0,
    symbols: {
      MBEDTLS_MD_MD5: 3,
      MBEDTLS_MD_RIPEMD160: 4,
      MBEDTLS_MD_SHA1: 5,
      MBEDTLS_MD_SHA224: 8,
      MBEDTLS_MD_SHA256: 9,
      MBEDTLS_MD_SHA384: 10,
      MBEDTLS_MD_SHA512: 11,
      MBEDTLS_MD_SHA3_224: 16,
      MBEDTLS_MD_SHA3_256: 17,
      MBEDTLS_MD_SHA3_384: 18,
      MBEDTLS_MD_SHA3_512: 19,
    },
  },
  MBEDTLS_PSA_INJECT_ENTROPY: {
    about: "Lets a factory store the first seed of a device that has no entropy source.",
    needs: [
      "MBEDTLS_PSA_CRYPTO_STORAGE_C",
      "MBEDTLS_ENTROPY_NV_SEED",
      "MBEDTLS_NO_DEFAULT_ENTROPY_SOURCES",
    ],
    excludes: ["MBEDTLS_PSA_CRYPTO_EXTERNAL_RNG"],
  },
  MBEDTLS_PSA_KEY_STORE_DYNAMIC: {
    about: "Lets the number of volatile keys grow without a fixed limit.",
    stock: true,
    excludes: ["MBEDTLS_PSA_STATIC_KEY_SLOTS"],
  },
  MBEDTLS_PSA_KEY_SLOT_COUNT: {
    about: "The most keys in memory at once. A dynamic store counts only persistent ones.",
    kind: "number",
    default: 32,
    range: [1],
  },
  MBEDTLS_PSA_STATIC_KEY_SLOTS: { about: "Gives every key a buffer of the same fixed size." },
  MBEDTLS_PSA_STATIC_KEY_SLOT_BUFFER_SIZE: {
    about: "The bytes in that buffer, and so the largest key.",
    kind: "number",

    range: [1],
    default: 2363,
  },
  MBEDTLS_PSA_ASSUME_EXCLUSIVE_BUFFERS: {
    about: "Skips the copies that guard against a caller changing a buffer during a call.",
  },
  MBEDTLS_PSA_P256M_DRIVER_ENABLED: {
    about: "Serves P-256 from the small p256-m code.",
    byDesign: "The portable curve code is the small one, and stays in the build.",
  },
};
