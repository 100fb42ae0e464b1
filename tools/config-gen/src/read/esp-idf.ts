// What ESP-IDF 5's menu means for Mbed TLS. Menu entries are named without CONFIG_MBEDTLS_, and
// options without MBEDTLS_.
const words = (text: string): string[] => text.trim().split(/\s+/);

/** One entry of the menu. */
export interface MenuEntry {
  /** Its value when the file does not mention it, as a condition over other entries or a number. */
  readonly default: string;
  /** It is off unless this holds. */
  readonly depends?: string;
  /** It is on whenever this holds. */
  readonly selectedBy?: string;
  /** The options that are defined when it is on, and removed when it is off. */
  readonly options?: readonly string[];
  /** The release that brought it. Before that, its options are as in the stock header. */
  readonly since?: string;
}

type Entries = Record<string, MenuEntry>;

/** Entries that each govern the option of their own name, or that of `rename`. */
function alike(
  names: string,
  on: string,
  depends?: string,
  rename = (name: string) => name,
): Entries {
  return Object.fromEntries(
    words(names).map((name) => [name, { default: on, depends, options: [rename(name)] }]),
  );
}

const entry = (on: string, options: string, depends?: string): MenuEntry => ({
  default: on,
  depends,
  options: words(options),
});
const exchanges = (names: string, on: string, depends: string): Entries =>
  alike(
    words(names)
      .map((name) => `KEY_EXCHANGE_${name}`)
      .join(" "),
    on,
    `TLS_ENABLED && ${depends}`,
    (name) => `${name}_ENABLED`,
  );
const tls13Mode = (mode: string): MenuEntry =>
  entry("1", `SSL_TLS1_3_KEY_EXCHANGE_MODE_${mode}_ENABLED`, "SSL_PROTO_TLS1_3");
const AEAD = "(GCM_C || CCM_C || CHACHAPOLY_C)";

/** The menu. A name that starts with `SOC_` or `IDF_` describes the chip. */
export const menu: Readonly<Entries> = {
  ...alike(
    "AES_C PEM_PARSE_C PEM_WRITE_C X509_CRL_PARSE_C X509_CSR_PARSE_C ECP_C ECDSA_DETERMINISTIC SSL_KEEP_PEER_CERTIFICATE",
    "1",
  ),
  ...alike(
    "CAMELLIA_C DES_C RIPEMD160_C DHM_C POLY1305_C CHACHA20_C THREADING_C SSL_VARIABLE_BUFFER_LENGTH BLOWFISH_C XTEA_C",
    "0",
  ),
  ...alike("CCM_C GCM_C", "1", "AES_C || CAMELLIA_C"),
  ...alike("CMAC_C", "0", "AES_C || DES_C"),
  ...alike("NIST_KW_C", "0", "AES_C"),
  ...alike("CHACHAPOLY_C", "0", "CHACHA20_C && POLY1305_C"),
  ...alike("PKCS7_C", "1", "X509_CRL_PARSE_C"),
  ...alike("THREADING_ALT", "1", "THREADING_C"),
  ...alike("THREADING_PTHREAD", "0", "THREADING_C"),
  ...alike("HAVE_TIME_DATE PLATFORM_TIME_ALT", "0", "HAVE_TIME"),
  HAVE_TIME: entry("1", "HAVE_TIME PLATFORM_MS_TIME_ALT"),
  HKDF_C: { ...entry("0", "HKDF_C"), selectedBy: "SSL_PROTO_TLS1_3" },
  SHA512_C: entry("1", "SHA384_C SHA512_C"),
  SHA1_C: entry("1", "SHA1_C"),
  SHA3_C: { ...entry("0", "SHA3_C"), since: "5.4" },
  FS_IO: entry("1", "FS_IO PSA_ITS_FILE_C PSA_CRYPTO_STORAGE_C"),
  DEBUG: entry("0", "DEBUG_C"),
  ERROR_STRINGS: entry("1", "ERROR_C"),
  X509_TRUSTED_CERT_CALLBACK: entry("0", "X509_TRUSTED_CERTIFICATE_CALLBACK"),

  ...alike(
    "ECDH_C ECP_NIST_OPTIM ECP_DP_SECP256R1_ENABLED PK_PARSE_EC_EXTENDED PK_PARSE_EC_COMPRESSED",
    "1",
    "ECP_C",
  ),
  ...alike("ECDSA_C", "1", "ECDH_C"),
  ...alike("ECJPAKE_C ECP_RESTARTABLE", "0", "ECP_C"),
  ...alike(
    words(
      "SECP192R1 SECP224R1 SECP384R1 SECP521R1 SECP192K1 SECP224K1 SECP256K1 BP256R1 BP384R1 BP512R1 CURVE25519",
    )
      .map((curve) => `ECP_DP_${curve}_ENABLED`)
      .join(" "),
    "!ATCA_HW_ECDSA_SIGN && !ATCA_HW_ECDSA_VERIFY",
    "ECP_C",
  ),
  ECP_FIXED_POINT_OPTIM: { default: "0", depends: "ECP_C" },

  TLS_CLIENT: entry("!TLS_SERVER_ONLY && !TLS_DISABLED", "SSL_CLI_C"),
  TLS_SERVER: entry("!TLS_CLIENT_ONLY && !TLS_DISABLED", "SSL_SRV_C"),
  TLS_ENABLED: entry(
    "TLS_CLIENT || TLS_SERVER",
    "SSL_TLS_C SSL_ENCRYPT_THEN_MAC SSL_EXTENDED_MASTER_SECRET",
  ),
  ...alike("SSL_PROTO_TLS1_2 SSL_ALPN", "1", "TLS_ENABLED"),
  ...alike("SSL_RENEGOTIATION", "1", "SSL_PROTO_TLS1_2"),
  ...alike("SSL_CONTEXT_SERIALIZATION", "0", AEAD),
  ...alike("SSL_PROTO_TLS1_3", "0", "TLS_ENABLED && SSL_KEEP_PEER_CERTIFICATE"),
  ...alike("SSL_TLS1_3_COMPATIBILITY_MODE", "1", "SSL_PROTO_TLS1_3"),
  SSL_TLS1_3_KEXM_PSK: tls13Mode("PSK"),
  SSL_TLS1_3_KEXM_EPHEMERAL: tls13Mode("EPHEMERAL"),
  SSL_TLS1_3_KEXM_PSK_EPHEMERAL: tls13Mode("PSK_EPHEMERAL"),
  SSL_KEYING_MATERIAL_EXPORT: {
    ...entry("0", "SSL_KEYING_MATERIAL_EXPORT", "TLS_ENABLED"),
    since: "5.4",
  },
  ALLOW_WEAK_CERTIFICATE_VERIFICATION: entry(
    "0",
    "SSL_CLI_ALLOW_WEAK_CERTIFICATE_VERIFICATION_WITHOUT_HOSTNAME",
  ),
  CLIENT_SSL_SESSION_TICKETS: entry("1", "SSL_SESSION_TICKETS", "TLS_ENABLED"),
  SERVER_SSL_SESSION_TICKETS: entry("1", "SSL_TICKET_C", `TLS_ENABLED && ${AEAD}`),
  SSL_PROTO_DTLS: entry(
    "0",
    "SSL_PROTO_DTLS SSL_DTLS_ANTI_REPLAY SSL_DTLS_HELLO_VERIFY SSL_DTLS_SRTP SSL_DTLS_CLIENT_PORT_REUSE",
    "SSL_PROTO_TLS1_2",
  ),
  ...alike("SSL_DTLS_CONNECTION_ID", "0", "SSL_PROTO_DTLS"),
  ASYMMETRIC_CONTENT_LEN: { default: "1", selectedBy: "DYNAMIC_BUFFER" },

  KEY_EXCHANGE_ELLIPTIC_CURVE: { default: "1", depends: "ECP_C" },
  ...exchanges("PSK", "0", "PSK_MODES"),
  ...exchanges("RSA_PSK", "1", "PSK_MODES"),
  ...exchanges("DHE_PSK", "1", "PSK_MODES && DHM_C"),
  ...exchanges("ECDHE_PSK", "1", "PSK_MODES && ECDH_C"),
  ...exchanges("RSA", "1", "1"),
  ...exchanges("DHE_RSA", "1", "DHM_C"),
  ...exchanges("ECDHE_RSA ECDH_RSA", "1", "KEY_EXCHANGE_ELLIPTIC_CURVE && ECDH_C"),
  ...exchanges("ECDHE_ECDSA ECDH_ECDSA", "1", "KEY_EXCHANGE_ELLIPTIC_CURVE && ECDSA_C"),
  ...exchanges("ECJPAKE", "0", "ECJPAKE_C && ECP_DP_SECP256R1_ENABLED"),

  HARDWARE_AES: entry("SOC_AES_SUPPORTED", "AES_ALT GCM_ALT"),
  HARDWARE_SHA: entry("SOC_SHA_SUPPORTED", "SHA1_ALT SHA256_ALT"),
  HARDWARE_MPI: entry("SOC_MPI_SUPPORTED", "MPI_MUL_MPI_ALT"),
  HARDWARE_ECC: { default: "SOC_ECC_SUPPORTED" },
  GCM_SUPPORT_NON_AES_CIPHER: entry(
    "1",
    "GCM_NON_AES_CIPHER_SOFT_FALLBACK",
    "HARDWARE_AES && GCM_C",
  ),
  ECC_OTHER_CURVES_SOFT_FALLBACK: entry(
    "1",
    "ECP_MUL_ALT_SOFT_FALLBACK ECP_VERIFY_ALT_SOFT_FALLBACK",
    "HARDWARE_ECC",
  ),
  LARGE_KEY_SOFTWARE_MPI: entry("0", "MPI_EXP_MOD_ALT_FALLBACK", "HARDWARE_MPI"),
  ROM_MD5: entry("1", "MD5_ALT"),
  ATCA_HW_ECDSA_SIGN: entry("0", "ECDSA_SIGN_ALT"),
  ATCA_HW_ECDSA_VERIFY: entry("0", "ECDSA_VERIFY_ALT"),
};

/** Options that follow from several entries, or from none: each with its condition and value. */
export const derived: readonly (readonly [options: string, when: string, value?: string])[] = [
  ["SHA512_ALT", "HARDWARE_SHA && SOC_SHA_SUPPORT_SHA512"],
  ["MPI_EXP_MOD_ALT", "HARDWARE_MPI && !LARGE_KEY_SOFTWARE_MPI"],
  ["ECP_MUL_ALT ECP_VERIFY_ALT", "HARDWARE_ECC && !ECC_OTHER_CURVES_SOFT_FALLBACK"],
  ["ENTROPY_HARDWARE_ALT NO_PLATFORM_ENTROPY", "!IDF_TARGET_LINUX"],
  ["PLATFORM_STD_CALLOC", "!CUSTOM_MEM_ALLOC", "esp_mbedtls_mem_calloc"],
  ["PLATFORM_STD_FREE", "!CUSTOM_MEM_ALLOC", "esp_mbedtls_mem_free"],
  ["PLATFORM_MEMORY AES_ROM_TABLES DEPRECATED_REMOVED", "1"],
  // Left over from Mbed TLS 2.x, and still defined by the port.
  ["CERTS_C SSL_EXPORT_KEYS SSL_FALLBACK_SCSV TLS_DEFAULT_ALLOW_SHA1_IN_KEY_EXCHANGE", "1"],
  ["NET_C TIMING_C ECP_DP_CURVE448_ENABLED SSL_DTLS_CONNECTION_ID_COMPAT", "0"],
  ["SSL_MAX_EARLY_DATA_SIZE", "1", "1024"],
  ["SSL_TLS1_3_DEFAULT_NEW_SESSION_TICKETS", "1", "1"],
  ["SSL_TLS1_3_TICKET_AGE_TOLERANCE", "1", "6000"],
  ["SSL_TLS1_3_TICKET_NONCE_LENGTH", "1", "32"],
];

/** Numbers: the option, its entry, when it is defined, and its default. */
export const numbers: readonly (readonly [
  option: string,
  entry: string,
  when: string,
  usual: number,
])[] = [
  ["SSL_IN_CONTENT_LEN", "SSL_IN_CONTENT_LEN", "ASYMMETRIC_CONTENT_LEN", 16384],
  ["SSL_OUT_CONTENT_LEN", "SSL_OUT_CONTENT_LEN", "ASYMMETRIC_CONTENT_LEN", 4096],
  [
    "SSL_CID_IN_LEN_MAX",
    "SSL_CID_IN_LEN_MAX",
    "ASYMMETRIC_CONTENT_LEN && SSL_DTLS_CONNECTION_ID",
    32,
  ],
  [
    "SSL_CID_OUT_LEN_MAX",
    "SSL_CID_OUT_LEN_MAX",
    "ASYMMETRIC_CONTENT_LEN && SSL_DTLS_CONNECTION_ID",
    32,
  ],
  [
    "SSL_CID_TLS1_3_PADDING_GRANULARITY",
    "SSL_CID_PADDING_GRANULARITY",
    "ASYMMETRIC_CONTENT_LEN && (SSL_PROTO_TLS1_3 || SSL_DTLS_CONNECTION_ID)",
    16,
  ],
  ["ECP_FIXED_POINT_OPTIM", "ECP_FIXED_POINT_OPTIM", "1", 0],
];

/** The numbers of the chips in ESP-IDF's `esp_chip_model_t`. */
export const chips: Readonly<Record<string, number>> = {
  esp32: 1,
  esp32s2: 2,
  esp32c3: 5,
  esp32s3: 9,
  esp32c2: 12,
  esp32c6: 13,
  esp32h2: 16,
  esp32p4: 18,
  esp32c5: 23,
};
