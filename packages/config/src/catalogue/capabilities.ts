import { curveMechanisms } from "./mechanisms.ts";
import type { Condition } from "./types.ts";

const any = (names: string, pattern: string): Condition =>
  names
    .split(" ")
    .map((name) => pattern.replace(/\*/g, name))
    .join(" || ");

/** A hash comes from its module, from a driver, or from a PSA service outside the build. */
const hash = (module: string, names: string): Condition =>
  `MBEDTLS_${module}_C || (MBEDTLS_PSA_CRYPTO_C ? ${any(names, "MBEDTLS_PSA_ACCEL_ALG_*")} : MBEDTLS_PSA_CRYPTO_CLIENT && (${any(names, "PSA_WANT_ALG_*")}))`;

/** TLS looks to PSA or to the modules, never to both. */
const forTls = (mechanism: string, module: string): Condition =>
  `MBEDTLS_USE_PSA_CRYPTO ? PSA_WANT_${mechanism} : MBEDTLS_${module}`;

const WEIERSTRASS =
  "SECP256R1 SECP384R1 SECP521R1 SECP224R1 SECP192R1 SECP256K1 SECP224K1 SECP192K1 BP256R1 BP384R1 BP512R1";
const CURVE_KEYS = "PUBLIC_KEY KEY_PAIR_BASIC KEY_PAIR_IMPORT KEY_PAIR_EXPORT";

/** Conditions that several rules share. In a list of choices, the likeliest comes first. */
export const capabilities: Readonly<Record<string, Condition>> = {
  HAS_MD5: hash("MD5", "MD5"),
  HAS_RIPEMD160: hash("RIPEMD160", "RIPEMD160"),
  HAS_SHA1: hash("SHA1", "SHA_1"),
  HAS_SHA224: hash("SHA224", "SHA_224"),
  HAS_SHA256: hash("SHA256", "SHA_256"),
  HAS_SHA384: hash("SHA384", "SHA_384"),
  HAS_SHA512: hash("SHA512", "SHA_512"),
  HAS_SHA3: hash("SHA3", "SHA3_224 SHA3_256 SHA3_384 SHA3_512"),
  HAS_WIDE_BLOCK_CIPHER: `${any("AES ARIA CAMELLIA", "MBEDTLS_*_C")} || MBEDTLS_PSA_CRYPTO_C && (${any("AES ARIA CAMELLIA", "MBEDTLS_PSA_ACCEL_KEY_TYPE_*")})`,
  BUILDS_CIPHER_MODE: any(
    "ECB_NO_PADDING CBC_NO_PADDING CBC_PKCS7 CTR CFB OFB STREAM_CIPHER CCM_STAR_NO_TAG CMAC",
    "MBEDTLS_PSA_BUILTIN_ALG_*",
  ),

  HAS_WEIERSTRASS_CURVE: any(WEIERSTRASS, "MBEDTLS_ECP_DP_*_ENABLED"),
  HAS_CURVE: `HAS_WEIERSTRASS_CURVE || ${any("CURVE25519 CURVE448", "MBEDTLS_ECP_DP_*_ENABLED")}`,
  AGREES_ECDH: forTls("ALG_ECDH", "ECDH_C"),
  SIGNS_ECDSA: forTls("ALG_ECDSA && PSA_WANT_KEY_TYPE_ECC_KEY_PAIR_BASIC", "ECDSA_C"),
  BUILDS_CURVE_KEYS: any(`${CURVE_KEYS} KEY_PAIR_DERIVE`, "MBEDTLS_PSA_BUILTIN_KEY_TYPE_ECC_*"),
  ACCELERATES_SOME_CURVE_KEYS: any(CURVE_KEYS, "MBEDTLS_PSA_ACCEL_KEY_TYPE_ECC_*"),
  ACCELERATES_ALL_CURVE_KEYS: `!(${any(CURVE_KEYS, "!MBEDTLS_PSA_ACCEL_KEY_TYPE_ECC_*")})`,
  ACCELERATES_SOME_CURVES: any(
    curveMechanisms.join(" ").replace(/PSA_WANT_/g, ""),
    "MBEDTLS_PSA_ACCEL_*",
  ),
  ACCELERATES_ALL_CURVES: `!(${any(curveMechanisms.join(" ").replace(/PSA_WANT_/g, ""), "PSA_WANT_* && !MBEDTLS_PSA_ACCEL_*")})`,

  HAS_KEY_EXCHANGE: any(
    "ECDHE_ECDSA PSK ECDHE_RSA ECDHE_PSK DHE_RSA DHE_PSK RSA RSA_PSK ECDH_ECDSA ECDH_RSA ECJPAKE",
    "MBEDTLS_KEY_EXCHANGE_*_ENABLED",
  ),
  // A renegotiation must find the same peer, by its certificate or by a digest of it.
  KNOWS_PEER_AGAIN: "MBEDTLS_SSL_KEEP_PEER_CERTIFICATE || HAS_SHA256 || HAS_SHA512 || HAS_SHA1",
  TLS_HAS_AES: forTls("KEY_TYPE_AES", "AES_C"),
  TLS_HAS_ARIA: forTls("KEY_TYPE_ARIA", "ARIA_C"),
  TLS_HAS_CAMELLIA: forTls("KEY_TYPE_CAMELLIA", "CAMELLIA_C"),
  TLS_HAS_CBC: forTls("ALG_CBC_NO_PADDING", "CIPHER_MODE_CBC"),
  TLS_HAS_GCM: forTls("ALG_GCM", "GCM_C"),
  TLS_HAS_CCM: forTls("ALG_CCM", "CCM_C"),
  TLS_HAS_CHACHAPOLY: forTls("ALG_CHACHA20_POLY1305", "CHACHAPOLY_C"),
  TLS_HAS_AEAD: "TLS_HAS_GCM || TLS_HAS_CCM || TLS_HAS_CHACHAPOLY",
};

/** What each word of a suite's name, after its key exchange, needs. */
export const suiteWords: Readonly<Record<string, Condition>> = {
  AES: "TLS_HAS_AES",
  ARIA: "TLS_HAS_ARIA",
  CAMELLIA: "TLS_HAS_CAMELLIA",
  CHACHA20: "TLS_HAS_CHACHAPOLY",
  NULL: "MBEDTLS_CIPHER_NULL_CIPHER",
  CBC: "TLS_HAS_CBC",
  GCM: "TLS_HAS_GCM",
  CCM: "TLS_HAS_CCM",
  MD5: "HAS_MD5",
  SHA: "HAS_SHA1",
  SHA256: "HAS_SHA256",
  SHA384: "HAS_SHA384",
};

/** States that no single option is to blame for, each with its message. */
export const conflicts: readonly (readonly [Condition, message: string])[] = [
  [
    "ACCELERATES_SOME_CURVE_KEYS && !ACCELERATES_ALL_CURVE_KEYS",
    "A driver for elliptic-curve keys must take them whole. Define MBEDTLS_PSA_ACCEL_KEY_TYPE_ECC_ with each of PUBLIC_KEY, KEY_PAIR_BASIC, KEY_PAIR_IMPORT and KEY_PAIR_EXPORT, or with none.",
  ],
  [
    "MBEDTLS_PSA_CRYPTO_CONFIG && MBEDTLS_PSA_CRYPTO_C && ACCELERATES_SOME_CURVES && !ACCELERATES_ALL_CURVES && (MBEDTLS_PK_C || MBEDTLS_SSL_TLS_C)",
    "MBEDTLS_PK_C and MBEDTLS_SSL_TLS_C cannot mix accelerated and built-in curves. Define MBEDTLS_PSA_ACCEL_ECC_ for every wanted curve, or for none.",
  ],
  [
    "MBEDTLS_HAVE_INT32 && MBEDTLS_HAVE_INT64",
    "MBEDTLS_HAVE_INT32 cannot be used with MBEDTLS_HAVE_INT64. Remove one of them.",
  ],
  [
    "MBEDTLS_HAVE_ASM && (MBEDTLS_HAVE_INT32 || MBEDTLS_HAVE_INT64)",
    "MBEDTLS_HAVE_ASM cannot be used with MBEDTLS_HAVE_INT32 or MBEDTLS_HAVE_INT64. Remove one of them.",
  ],
];

/** What the p256-m code counts as accelerating. */
export const p256mMechanisms: readonly string[] = [
  "ECC_SECP_R1_256",
  "ALG_ECDSA",
  "ALG_ECDH",
  ...`${CURVE_KEYS} KEY_PAIR_GENERATE`.split(" ").map((name) => `KEY_TYPE_ECC_${name}`),
].map((name) => `PSA_WANT_${name}`);
