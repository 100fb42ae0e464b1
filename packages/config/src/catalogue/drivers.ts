import type { Options } from "./types.ts";

const STEP = "A driver takes a whole point multiplication, and may decline it.";
const ARM = "It selects Arm instructions. On any processor, TINSEL_FFI gets them from libcrypto.";

/** Options that hand a primitive to a driver. Tinsel's seams take whole primitives. */
export const driverOptions: Options = {
  TINSEL_ESP32_TARGET: {
    about:
      "Includes the ESP32 drivers, for the chip with this number in ESP-IDF's `esp_chip_model_t`. An sdkconfig sets it.",
    kind: "number",
    default: 0,
    range: [0, 255],
  },
  TINSEL_ESP32_NO_AES: { about: "Leaves the ESP32's AES accelerator unused." },
  TINSEL_ESP32_NO_SHA: { about: "Leaves the ESP32's SHA accelerator unused." },
  TINSEL_ESP32_NO_MPI: { about: "Leaves the ESP32's big-number accelerator unused." },
  TINSEL_ESP32_NO_ECC: { about: "Leaves the ESP32's curve accelerator unused." },
  MBEDTLS_AES_ALT: { about: "Leaves AES to a driver." },
  MBEDTLS_ARIA_ALT: { about: "Leaves ARIA to a driver." },
  MBEDTLS_CAMELLIA_ALT: { about: "Leaves Camellia to a driver." },
  MBEDTLS_DES_ALT: { about: "Leaves DES to a driver." },
  MBEDTLS_CCM_ALT: { about: "Leaves CCM to a driver." },
  MBEDTLS_GCM_ALT: { about: "Leaves GCM to a driver." },
  MBEDTLS_CMAC_ALT: { about: "Leaves CMAC to a driver." },
  MBEDTLS_NIST_KW_ALT: { about: "Leaves key wrapping to a driver." },
  MBEDTLS_CHACHA20_ALT: { about: "Leaves ChaCha20 to a driver." },
  MBEDTLS_POLY1305_ALT: { about: "Leaves Poly1305 to a driver." },
  MBEDTLS_CHACHAPOLY_ALT: { about: "Leaves ChaCha20-Poly1305 to a driver." },
  MBEDTLS_MD5_ALT: { about: "Leaves MD5 to a driver." },
  MBEDTLS_RIPEMD160_ALT: { about: "Leaves RIPEMD-160 to a driver." },
  MBEDTLS_SHA1_ALT: { about: "Leaves SHA-1 to a driver." },
  MBEDTLS_SHA256_ALT: { about: "Leaves SHA-224 and SHA-256 to a driver." },
  MBEDTLS_SHA512_ALT: { about: "Leaves SHA-384 and SHA-512 to a driver." },
  MBEDTLS_RSA_ALT: { about: "Leaves RSA to a driver." },
  MBEDTLS_DHM_ALT: { about: "Leaves Diffie-Hellman to a driver." },
  MBEDTLS_ECP_ALT: { about: "Leaves the curve arithmetic to a driver." },
  MBEDTLS_ECJPAKE_ALT: { about: "Leaves EC J-PAKE to a driver." },
  MBEDTLS_MD5_PROCESS_ALT: {
    about: "Leaves the compression function of MD5 to a driver.",
    actsAs: ["MBEDTLS_MD5_ALT"],
  },
  MBEDTLS_RIPEMD160_PROCESS_ALT: {
    about: "Leaves the compression function of RIPEMD-160 to a driver.",
    actsAs: ["MBEDTLS_RIPEMD160_ALT"],
  },
  MBEDTLS_SHA1_PROCESS_ALT: {
    about: "Leaves the compression function of SHA-1 to a driver.",
    actsAs: ["MBEDTLS_SHA1_ALT"],
  },
  MBEDTLS_SHA256_PROCESS_ALT: {
    about: "Leaves the compression function of SHA-256 to a driver.",
    actsAs: ["MBEDTLS_SHA256_ALT"],
  },
  MBEDTLS_SHA512_PROCESS_ALT: {
    about: "Leaves the compression function of SHA-512 to a driver.",
    actsAs: ["MBEDTLS_SHA512_ALT"],
  },
  MBEDTLS_AES_SETKEY_ENC_ALT: {
    about: "Leaves AES's encryption key schedule to a driver.",
    actsAs: ["MBEDTLS_AES_ALT"],
  },
  MBEDTLS_AES_SETKEY_DEC_ALT: {
    about: "Leaves AES's decryption key schedule to a driver.",
    actsAs: ["MBEDTLS_AES_ALT"],
  },
  MBEDTLS_AES_ENCRYPT_ALT: {
    about: "Leaves the encryption of an AES block to a driver.",
    actsAs: ["MBEDTLS_AES_ALT"],
  },
  MBEDTLS_AES_DECRYPT_ALT: {
    about: "Leaves the decryption of an AES block to a driver.",
    actsAs: ["MBEDTLS_AES_ALT"],
  },
  MBEDTLS_DES_SETKEY_ALT: {
    about: "Leaves DES's key schedule to a driver.",
    actsAs: ["MBEDTLS_DES_ALT"],
  },
  MBEDTLS_DES_CRYPT_ECB_ALT: {
    about: "Leaves the DES block function to a driver.",
    actsAs: ["MBEDTLS_DES_ALT"],
  },
  MBEDTLS_DES3_CRYPT_ECB_ALT: {
    about: "Leaves the Triple DES block function to a driver.",
    actsAs: ["MBEDTLS_DES_ALT"],
  },
  MBEDTLS_AES_USE_HARDWARE_ONLY: {
    about: "Leaves out the software AES, so that libcrypto or another driver must supply it.",
    actsAs: ["MBEDTLS_AES_ALT"],
  },
  MBEDTLS_ECDH_GEN_PUBLIC_ALT: { about: "A driver makes ECDH key pairs." },
  MBEDTLS_ECDH_COMPUTE_SHARED_ALT: { about: "A driver computes ECDH secrets." },
  MBEDTLS_ECDSA_SIGN_ALT: { about: "A driver makes ECDSA signatures." },
  MBEDTLS_ECDSA_VERIFY_ALT: { about: "A driver checks ECDSA signatures." },
  MBEDTLS_ECDSA_GENKEY_ALT: { about: "A driver makes ECDSA key pairs." },
  MBEDTLS_ECP_INTERNAL_ALT: {
    about: "A driver does the point arithmetic of the curves that it knows.",
    byDesign: STEP,
  },
  MBEDTLS_ECP_NO_FALLBACK: {
    about: "Leaves out the software for curves that the driver does not know.",
    needs: ["MBEDTLS_ECP_INTERNAL_ALT"],
    actsAs: ["MBEDTLS_ECP_ALT"],
  },
  MBEDTLS_ECP_RANDOMIZE_JAC_ALT: {
    about: "A driver blinds Jacobian coordinates.",
    needs: ["MBEDTLS_ECP_INTERNAL_ALT"],
    byDesign: STEP,
  },
  MBEDTLS_ECP_ADD_MIXED_ALT: {
    about: "A driver adds points.",
    needs: ["MBEDTLS_ECP_INTERNAL_ALT"],
    byDesign: STEP,
  },
  MBEDTLS_ECP_DOUBLE_JAC_ALT: {
    about: "A driver doubles points.",
    needs: ["MBEDTLS_ECP_INTERNAL_ALT"],
    byDesign: STEP,
  },
  MBEDTLS_ECP_NORMALIZE_JAC_ALT: {
    about: "A driver makes a Jacobian point affine.",
    needs: ["MBEDTLS_ECP_INTERNAL_ALT"],
    byDesign: STEP,
  },
  MBEDTLS_ECP_NORMALIZE_JAC_MANY_ALT: {
    about: "A driver makes several Jacobian points affine at once.",
    needs: ["MBEDTLS_ECP_INTERNAL_ALT"],
    byDesign: STEP,
  },
  MBEDTLS_ECP_DOUBLE_ADD_MXZ_ALT: {
    about: "A driver does a step of the Montgomery ladder.",
    needs: ["MBEDTLS_ECP_INTERNAL_ALT"],
    byDesign: STEP,
  },
  MBEDTLS_ECP_RANDOMIZE_MXZ_ALT: {
    about: "A driver blinds Montgomery coordinates.",
    needs: ["MBEDTLS_ECP_INTERNAL_ALT"],
    byDesign: STEP,
  },
  MBEDTLS_ECP_NORMALIZE_MXZ_ALT: {
    about: "A driver makes a Montgomery point affine.",
    needs: ["MBEDTLS_ECP_INTERNAL_ALT"],
    byDesign: STEP,
  },
  MBEDTLS_SHA256_USE_ARMV8_A_CRYPTO_IF_PRESENT: {
    about: "Uses Armv8's SHA-256 instructions where the processor has them.",
    needs: ["MBEDTLS_SHA256_C"],
    excludes: [
      "MBEDTLS_SHA256_USE_ARMV8_A_CRYPTO_ONLY",
      "MBEDTLS_SHA256_ALT",
      "MBEDTLS_SHA256_PROCESS_ALT",
    ],
    onlyC: ARM,
  },
  MBEDTLS_SHA256_USE_ARMV8_A_CRYPTO_ONLY: {
    about: "Always uses Armv8's SHA-256 instructions.",
    needs: ["MBEDTLS_SHA256_C"],
    excludes: ["MBEDTLS_SHA256_ALT", "MBEDTLS_SHA256_PROCESS_ALT"],
    onlyC: ARM,
  },
  MBEDTLS_SHA256_USE_A64_CRYPTO_IF_PRESENT: {
    about: "An older name of the option that it implies.",
    implies: ["MBEDTLS_SHA256_USE_ARMV8_A_CRYPTO_IF_PRESENT"],
    onlyC: ARM,
  },
  MBEDTLS_SHA256_USE_A64_CRYPTO_ONLY: {
    about: "An older name of the option that it implies.",
    implies: ["MBEDTLS_SHA256_USE_ARMV8_A_CRYPTO_ONLY"],
    onlyC: ARM,
  },
  MBEDTLS_SHA512_USE_A64_CRYPTO_IF_PRESENT: {
    about: "Uses Armv8.2's SHA-512 instructions where the processor has them.",
    needs: ["MBEDTLS_SHA512_C"],
    excludes: [
      "MBEDTLS_SHA512_USE_A64_CRYPTO_ONLY",
      "MBEDTLS_SHA512_ALT",
      "MBEDTLS_SHA512_PROCESS_ALT",
    ],
    onlyC: ARM,
  },
  MBEDTLS_SHA512_USE_A64_CRYPTO_ONLY: {
    about: "Always uses Armv8.2's SHA-512 instructions.",
    needs: ["MBEDTLS_SHA512_C"],
    excludes: ["MBEDTLS_SHA512_ALT", "MBEDTLS_SHA512_PROCESS_ALT"],
    onlyC: ARM,
  },
};
