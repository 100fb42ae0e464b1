/** An option of another version of Mbed TLS, or of a vendor's port. It has no effect here. */
export interface ForeignOption {
  readonly from: "2.x" | "4.x" | "port";
  /** What became of it, or what to use in its place. */
  readonly fate: string;
}

function group(
  from: ForeignOption["from"],
  fates: Readonly<Record<string, string>>,
): [string, ForeignOption][] {
  return Object.entries(fates).flatMap(([names, fate]) =>
    names
      .split(" ")
      .map((name): [string, ForeignOption] => [
        /^(PSA_WANT|TF_PSA)_/.test(name) ? name : `MBEDTLS_${name}`,
        { from, fate },
      ]),
  );
}

/** Options from outside Mbed TLS 3.6, by name. */
export const foreignOptions: ReadonlyMap<string, ForeignOption> = new Map([
  ...group("2.x", {
    "SSL_PROTO_SSL3 SSL_PROTO_TLS1 SSL_PROTO_TLS1_1":
      "Versions before TLS 1.2 are gone. Use MBEDTLS_SSL_PROTO_TLS1_2.",
    "SSL_SRV_SUPPORT_SSLV2_CLIENT_HELLO SSL_CBC_RECORD_SPLITTING SSL_FALLBACK_SCSV":
      "It went with the versions before TLS 1.2.",
    "ARC4_C BLOWFISH_C XTEA_C ARC4_ALT BLOWFISH_ALT XTEA_ALT":
      "The cipher is gone. Use MBEDTLS_AES_C or MBEDTLS_CHACHA20_C.",
    "MD2_C MD4_C MD2_ALT MD4_ALT MD2_PROCESS_ALT MD4_PROCESS_ALT":
      "The hash is gone. Use MBEDTLS_SHA256_C.",
    "REMOVE_ARC4_CIPHERSUITES REMOVE_3DES_CIPHERSUITES ENABLE_WEAK_CIPHERSUITES":
      "The RC4 and DES suites are always left out.",
    "SSL_TRUNCATED_HMAC SSL_TRUNCATED_HMAC_COMPAT":
      "Truncated HMAC is gone. The CCM_8 suites have short tags.",
    ZLIB_SUPPORT: "TLS compression is gone, since it leaks plaintext.",
    "HAVEGE_C TEST_NULL_ENTROPY":
      "That source is gone. Supply real entropy with setPlatform({ random }).",
    CERTS_C: "The library no longer holds test certificates. `tinsel cert new` makes one.",
    "PKCS11_C SSL_HW_RECORD_ACCEL": "Hardware is now reached through a driver.",
    "CHECK_PARAMS CHECK_PARAMS_ASSERT PARAM_FAILED": "Arguments are always checked.",
    "X509_CHECK_KEY_USAGE X509_CHECK_EXTENDED_KEY_USAGE": "Key usage is always checked.",
    "X509_ALLOW_EXTENSIONS_NON_V3 X509_ALLOW_UNSUPPORTED_CRITICAL_EXTENSION":
      "Such certificates are now refused by default.",
    "TLS_DEFAULT_ALLOW_SHA1_IN_CERTIFICATES TLS_DEFAULT_ALLOW_SHA1_IN_KEY_EXCHANGE":
      "SHA-1 signatures are now allowed at run time, not by an option.",
    SSL_MAX_CONTENT_LEN: "It became MBEDTLS_SSL_IN_CONTENT_LEN and MBEDTLS_SSL_OUT_CONTENT_LEN.",
    SHA512_NO_SHA384: "SHA-384 now has its own option, MBEDTLS_SHA384_C.",
    "SSL_CID_PADDING_GRANULARITY SSL_TLS1_3_PADDING_GRANULARITY":
      "It became MBEDTLS_SSL_CID_TLS1_3_PADDING_GRANULARITY.",
    SSL_PROTO_TLS1_3_EXPERIMENTAL: "It became MBEDTLS_SSL_PROTO_TLS1_3.",
    SSL_EXPORT_KEYS:
      "It needs no option now. For derived keys, see MBEDTLS_SSL_KEYING_MATERIAL_EXPORT.",
    "SSL_DTLS_BADMAC_LIMIT SSL_SRV_RESPECT_CLIENT_PREFERENCE SSL_DEFAULT_TICKET_LIFETIME":
      "It became a run-time setting.",
    "SSL_RECORD_CHECKING PSA_CRYPTO_DRIVERS": "It needs no option now.",
    ECP_NO_INTERNAL_RNG: "Curve operations always take a random generator.",
    ECP_MAX_BITS: "It now follows from the curves that are enabled.",
    ECDH_LEGACY_CONTEXT:
      "It chose a C structure's layout, and MBEDTLS_ECP_RESTARTABLE now does so.",
  }),
  ...group("4.x", {
    TF_PSA_CRYPTO_CONFIG_FILE:
      "In 3.6, define MBEDTLS_PSA_CRYPTO_CONFIG and MBEDTLS_PSA_CRYPTO_CONFIG_FILE.",
    TF_PSA_CRYPTO_USER_CONFIG_FILE:
      "In 3.6, define MBEDTLS_PSA_CRYPTO_CONFIG and MBEDTLS_PSA_CRYPTO_USER_CONFIG_FILE.",
    TF_PSA_CRYPTO_CONFIG_VERSION: "In 3.6 it is MBEDTLS_CONFIG_VERSION.",
    TF_PSA_CRYPTO_VERSION: "In 3.6 it is MBEDTLS_VERSION_C.",
    PSA_BUILTIN_GET_ENTROPY:
      "In 3.6, define MBEDTLS_ENTROPY_C and leave MBEDTLS_NO_PLATFORM_ENTROPY out.",
    PSA_DRIVER_GET_ENTROPY: "In 3.6 it is MBEDTLS_ENTROPY_HARDWARE_ALT.",
    ENTROPY_NO_SOURCES_OK: "In 3.6 it is MBEDTLS_NO_DEFAULT_ENTROPY_SOURCES.",
    PSA_CRYPTO_RNG_STRENGTH: "In 3.6, MBEDTLS_CTR_DRBG_USE_128_BIT_KEY sets the strength.",
    PSA_CRYPTO_RNG_HASH:
      "In 3.6, see MBEDTLS_PSA_HMAC_DRBG_MD_TYPE and MBEDTLS_ENTROPY_FORCE_SHA256.",
    PSA_RNG_RESEED_INTERVAL:
      "In 3.6 it is MBEDTLS_CTR_DRBG_RESEED_INTERVAL or MBEDTLS_HMAC_DRBG_RESEED_INTERVAL.",
    SSL_NULL_CIPHERSUITES: "In 3.6 it is MBEDTLS_CIPHER_NULL_CIPHER.",
    "PSA_WANT_ALG_SHAKE128 PSA_WANT_ALG_SHAKE256":
      "PSA has no SHAKE in 3.6. MBEDTLS_SHA3_C brings it outside PSA.",
  }),
  ...group("port", {
    "HAVE_INT32 HAVE_INT64 ALLOW_PRIVATE_ACCESS PLATFORM_STD_VSNPRINTF": "It concerns only C.",
    "MPI_EXP_MOD_ALT MPI_EXP_MOD_ALT_FALLBACK MPI_MUL_MPI_ALT ECP_MUL_ALT ECP_MUL_ALT_SOFT_FALLBACK ECP_VERIFY_ALT ECP_VERIFY_ALT_SOFT_FALLBACK GCM_NON_AES_CIPHER_SOFT_FALLBACK":
      "It is ESP-IDF's. The built-in code stays, and an installed driver goes before it.",
  }),
]);
