import type { Options } from "./types.ts";

const POINTS = "for the part of MBEDTLS_ECP_C that it uses";

/** Big numbers, curves, public-key schemes and key files. */
export const publicKeyOptions: Options = {
  MBEDTLS_BIGNUM_C: { about: "Arithmetic on big numbers.", stock: true },
  MBEDTLS_MPI_MAX_SIZE: {
    about: "The most bytes in a modulus, and so the largest RSA key or Diffie-Hellman group.",
    kind: "number",
    default: 1024,
    range: [1],
  },
  MBEDTLS_MPI_WINDOW_SIZE: {
    about: "The widest window, in bits, of modular exponentiation.",
    kind: "number",
    default: 3,
    range: [1, 6],
    checkedWith: "MBEDTLS_BIGNUM_C",
    byDesign: "The window is always 4 bits, and its table is read in constant time.",
  },
  MBEDTLS_GENPRIME: { about: "Prime generation, and with it RSA key generation.", stock: true },
  MBEDTLS_RSA_C: {
    about: "RSA.",
    stock: true,
    needs: ["MBEDTLS_BIGNUM_C", "MBEDTLS_OID_C", "MBEDTLS_PKCS1_V15 || MBEDTLS_PKCS1_V21"],
    implies: ["MBEDTLS_ASN1_PARSE_C", "MBEDTLS_ASN1_WRITE_C"],
  },
  MBEDTLS_RSA_NO_CRT: {
    about:
      "Does private RSA operations without the Chinese remainder theorem, at a quarter of the speed.",
  },
  MBEDTLS_RSA_GEN_KEY_MIN_BITS: {
    about: "The smallest RSA key that may be generated.",
    kind: "number",
    default: 1024,
    range: [128],
  },
  MBEDTLS_PKCS1_V15: {
    about: "RSA signatures and encryption with the padding of PKCS#1 v1.5.",
    stock: true,
  },
  MBEDTLS_PKCS1_V21: { about: "RSA-PSS signatures and RSA-OAEP encryption.", stock: true },
  MBEDTLS_DHM_C: {
    about: "Diffie-Hellman over finite fields.",
    stock: true,
    needs: ["MBEDTLS_BIGNUM_C"],
  },
  MBEDTLS_ECP_C: {
    about: "Arithmetic on elliptic curves.",
    stock: true,
    needs: ["MBEDTLS_BIGNUM_C", "HAS_CURVE"],
  },
  MBEDTLS_ECP_DP_SECP192R1_ENABLED: { about: "The curve NIST P-192.", stock: true },
  MBEDTLS_ECP_DP_SECP224R1_ENABLED: { about: "The curve NIST P-224.", stock: true },
  MBEDTLS_ECP_DP_SECP256R1_ENABLED: { about: "The curve NIST P-256.", stock: true },
  MBEDTLS_ECP_DP_SECP384R1_ENABLED: { about: "The curve NIST P-384.", stock: true },
  MBEDTLS_ECP_DP_SECP521R1_ENABLED: { about: "The curve NIST P-521.", stock: true },
  MBEDTLS_ECP_DP_SECP192K1_ENABLED: { about: "The curve secp192k1.", stock: true },
  MBEDTLS_ECP_DP_SECP224K1_ENABLED: { about: "The curve secp224k1.", stock: true },
  MBEDTLS_ECP_DP_SECP256K1_ENABLED: { about: "The curve secp256k1.", stock: true },
  MBEDTLS_ECP_DP_BP256R1_ENABLED: { about: "The curve brainpoolP256r1.", stock: true },
  MBEDTLS_ECP_DP_BP384R1_ENABLED: { about: "The curve brainpoolP384r1.", stock: true },
  MBEDTLS_ECP_DP_BP512R1_ENABLED: { about: "The curve brainpoolP512r1.", stock: true },
  MBEDTLS_ECP_DP_CURVE25519_ENABLED: { about: "Curve25519, for X25519.", stock: true },
  MBEDTLS_ECP_DP_CURVE448_ENABLED: { about: "Curve448, for X448.", stock: true },
  MBEDTLS_ECP_NIST_OPTIM: {
    about: "Faster reduction modulo the NIST primes.",
    stock: true,
    byDesign:
      "Montgomery multiplication serves every curve, and the kernels are generated for each prime.",
  },
  MBEDTLS_ECP_WINDOW_SIZE: {
    about: "The widest window, in bits, of point multiplication.",
    kind: "number",
    default: 4,
    range: [2, 7],
    checkedWith: "MBEDTLS_ECP_C",
  },
  MBEDTLS_ECP_FIXED_POINT_OPTIM: {
    about: "Keeps (1) or does without (0) a table of multiples of each curve's generator.",
    kind: "number",
    default: 1,
    range: [0, 1],
  },
  MBEDTLS_ECP_RESTARTABLE: {
    about: "Curve operations that pause after a budget of work and go on later.",
    needs: ["MBEDTLS_ECP_C"],
    excludes: [
      "MBEDTLS_ECP_ALT",
      "MBEDTLS_ECP_INTERNAL_ALT",
      "MBEDTLS_ECDH_GEN_PUBLIC_ALT",
      "MBEDTLS_ECDH_COMPUTE_SHARED_ALT",
      "MBEDTLS_ECDSA_SIGN_ALT",
      "MBEDTLS_ECDSA_VERIFY_ALT",
      "MBEDTLS_ECDSA_GENKEY_ALT",
    ],
  },
  MBEDTLS_ECP_WITH_MPI_UINT: {
    about: "Runs curves on fixed-width numbers.",
    byDesign: "All curve arithmetic is fixed-width.",
  },
  MBEDTLS_ECDH_C: {
    about: "Diffie-Hellman on curves, X25519 and X448 among them.",
    stock: true,
    needs: ["MBEDTLS_ECP_C"],
  },
  MBEDTLS_ECDH_VARIANT_EVEREST_ENABLED: {
    about: "Takes X25519 from Project Everest's verified code.",
    onlyC:
      "It selects another C implementation of the same function. Tinsel's is not formally verified.",
  },
  MBEDTLS_ECDSA_C: {
    about: "ECDSA signatures.",
    stock: true,
    needs: [
      "MBEDTLS_ECP_C",
      "HAS_WEIERSTRASS_CURVE",
      "MBEDTLS_ASN1_PARSE_C",
      "MBEDTLS_ASN1_WRITE_C",
    ],
  },
  MBEDTLS_ECDSA_DETERMINISTIC: {
    about: "Derives ECDSA's nonce from the key and the message (RFC 6979).",
    stock: true,
    needs: ["MBEDTLS_HMAC_DRBG_C"],
  },
  MBEDTLS_ECJPAKE_C: {
    about: "EC J-PAKE, the password-based key agreement of Thread.",
    stock: true,
    needs: ["MBEDTLS_ECP_C"],
  },
  MBEDTLS_LMS_C: {
    about: "Checks hash-based LMS signatures (RFC 8554).",
    stock: true,
    needs: ["MBEDTLS_PSA_CRYPTO_CLIENT && PSA_WANT_ALG_SHA_256"],
  },
  MBEDTLS_LMS_PRIVATE: { about: "Makes LMS keys and signatures.", needs: ["MBEDTLS_LMS_C"] },
  TINSEL_ED25519: {
    about: "Ed25519 signatures (RFC 8032), in keys, certificates and TLS.",
    kind: "toggle",
    needs: ["MBEDTLS_BIGNUM_C", "HAS_SHA512"],
  },
  TINSEL_MLKEM: {
    about: "ML-KEM-768 (FIPS 203), and the X25519MLKEM768 group of TLS 1.3.",
    kind: "toggle",
  },
  MBEDTLS_PK_C: {
    about: "One interface to keys of every type.",
    stock: true,
    needs: [
      "MBEDTLS_RSA_C || MBEDTLS_ECP_C || MBEDTLS_USE_PSA_CRYPTO && PSA_WANT_KEY_TYPE_ECC_PUBLIC_KEY",
      "!MBEDTLS_USE_PSA_CRYPTO || !SIGNS_ECDSA || MBEDTLS_ASN1_WRITE_C",
      "!MBEDTLS_USE_PSA_CRYPTO || !PSA_WANT_ALG_ECDSA || !PSA_WANT_KEY_TYPE_ECC_PUBLIC_KEY || MBEDTLS_ASN1_PARSE_C",
    ],
  },
  MBEDTLS_PK_PARSE_C: {
    about: "Reads public and private keys.",
    stock: true,
    needs: ["MBEDTLS_PK_C", "MBEDTLS_ASN1_PARSE_C", "MBEDTLS_OID_C"],
  },
  MBEDTLS_PK_PARSE_EC_EXTENDED: {
    about: "Reads keys that spell out their curve's parameters rather than name it.",
    stock: true,
    needs: [
      ["MBEDTLS_BIGNUM_C", POINTS],
      ["HAS_CURVE", POINTS],
    ],
  },
  MBEDTLS_PK_PARSE_EC_COMPRESSED: {
    about: "Reads keys whose point is compressed.",
    stock: true,
    needs: [
      ["MBEDTLS_BIGNUM_C", POINTS],
      ["HAS_CURVE", POINTS],
    ],
    impliedBy: "MBEDTLS_PK_PARSE_C && MBEDTLS_ECP_C",
  },
  MBEDTLS_PK_WRITE_C: {
    about: "Writes public and private keys.",
    stock: true,
    needs: ["MBEDTLS_PK_C", "MBEDTLS_ASN1_WRITE_C", "MBEDTLS_OID_C"],
  },
  MBEDTLS_PK_RSA_ALT_SUPPORT: {
    about: "RSA keys whose private operations happen elsewhere.",
    stock: true,
  },
};
