import type { Options } from "./types.ts";

const NO_TABLES = "AES and GHASH use no tables, since a look-up by a secret index leaks it.";

/** Ciphers, their modes and their MACs. */
export const cipherOptions: Options = {
  MBEDTLS_CIPHER_C: {
    about: "The look-up of ciphers and modes by name.",
    stock: true,
    impliedBy: "MBEDTLS_PSA_CRYPTO_C && BUILDS_CIPHER_MODE",
  },
  MBEDTLS_AES_C: { about: "AES.", stock: true },
  MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH: { about: "Refuses AES keys of 192 and 256 bits." },
  MBEDTLS_AES_ROM_TABLES: { about: "Keeps AES's tables in read-only memory.", byDesign: NO_TABLES },
  MBEDTLS_AES_FEWER_TABLES: { about: "Keeps a quarter of AES's tables.", byDesign: NO_TABLES },
  MBEDTLS_ARIA_C: { about: "ARIA (RFC 5794).", stock: true },
  MBEDTLS_CAMELLIA_C: { about: "Camellia (RFC 3713).", stock: true },
  MBEDTLS_CAMELLIA_SMALL_MEMORY: {
    about: "Keeps one of Camellia's four S-boxes.",
    byDesign: "The other three are always computed from the first.",
  },
  MBEDTLS_DES_C: {
    about: "DES and Triple DES, both obsolete. Old key files need them.",
    stock: true,
  },
  MBEDTLS_CHACHA20_C: { about: "The ChaCha20 stream cipher (RFC 8439).", stock: true },
  MBEDTLS_POLY1305_C: { about: "The Poly1305 one-time MAC (RFC 8439).", stock: true },
  MBEDTLS_CHACHAPOLY_C: {
    about: "The ChaCha20-Poly1305 AEAD (RFC 8439).",
    stock: true,
    needs: ["MBEDTLS_CHACHA20_C", "MBEDTLS_POLY1305_C"],
  },
  MBEDTLS_GCM_C: { about: "The GCM AEAD mode.", stock: true, needs: ["HAS_WIDE_BLOCK_CIPHER"] },
  MBEDTLS_GCM_LARGE_TABLE: { about: "Trades memory for GHASH's speed.", byDesign: NO_TABLES },
  MBEDTLS_CCM_C: {
    about: "The CCM and CCM* AEAD modes.",
    stock: true,
    needs: ["HAS_WIDE_BLOCK_CIPHER"],
  },
  MBEDTLS_CMAC_C: {
    about: "CMAC (NIST SP 800-38B) and AES-CMAC-PRF-128.",
    stock: true,
    needs: ["MBEDTLS_CIPHER_C", "MBEDTLS_AES_C || MBEDTLS_DES_C"],
  },
  MBEDTLS_NIST_KW_C: {
    about: "Key wrapping, with and without padding (NIST SP 800-38F).",
    stock: true,
    needs: ["MBEDTLS_AES_C", "MBEDTLS_CIPHER_C"],
  },
  MBEDTLS_BLOCK_CIPHER_NO_DECRYPT: {
    about: "Leaves out the block ciphers' inverse direction, which CTR, CCM and GCM never use.",
    needs: [
      "!MBEDTLS_PSA_CRYPTO_CONFIG || !PSA_WANT_ALG_ECB_NO_PADDING && !PSA_WANT_ALG_CBC_NO_PADDING && !PSA_WANT_ALG_CBC_PKCS7 && !PSA_WANT_KEY_TYPE_DES",
    ],
    excludes: [
      "MBEDTLS_CIPHER_MODE_CBC",
      "MBEDTLS_CIPHER_MODE_XTS",
      "MBEDTLS_DES_C",
      "MBEDTLS_NIST_KW_C",
    ],
  },
  MBEDTLS_CIPHER_MODE_CBC: { about: "The CBC mode.", stock: true },
  MBEDTLS_CIPHER_MODE_CFB: { about: "The CFB mode.", stock: true },
  MBEDTLS_CIPHER_MODE_CTR: { about: "The CTR mode.", stock: true },
  MBEDTLS_CIPHER_MODE_OFB: { about: "The OFB mode.", stock: true },
  MBEDTLS_CIPHER_MODE_XTS: { about: "The XTS mode, for storage.", stock: true },
  MBEDTLS_CIPHER_NULL_CIPHER: { about: "The TLS suites that authenticate but do not encrypt." },
  MBEDTLS_CIPHER_PADDING_PKCS7: {
    about: "CBC padding whose every byte is its length.",
    stock: true,
    impliedBy: "MBEDTLS_PK_PARSE_C && MBEDTLS_PKCS5_C && MBEDTLS_CIPHER_MODE_CBC",
  },
  MBEDTLS_CIPHER_PADDING_ONE_AND_ZEROS: {
    about: "CBC padding of a one bit and then zeros (ISO/IEC 7816-4).",
    stock: true,
  },
  MBEDTLS_CIPHER_PADDING_ZEROS_AND_LEN: {
    about: "CBC padding of zeros and then its length (ANSI X9.23).",
    stock: true,
  },
  MBEDTLS_CIPHER_PADDING_ZEROS: {
    about: "CBC padding of zeros alone, which cannot always be told from data.",
    stock: true,
  },
};
