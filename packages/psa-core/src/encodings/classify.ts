// What an algorithm's number says about it.
import {
  ALG_ANY_HASH,
  ALG_ECDH,
  ALG_ECDSA_ANY,
  ALG_FFDH,
  ALG_PBKDF2_AES_CMAC_PRF_128,
  ALG_PURE_EDDSA,
  ALG_RSA_PKCS1V15_SIGN_RAW,
} from "./algorithms.ts";

const category = (algorithm: number): number => (algorithm >> 24) & 0x7f;

const family = (algorithm: number): number => (algorithm & ~0xff) >>> 0;

const hashOf = (algorithm: number): number =>
  algorithm & 0xff ? 0x02000000 | (algorithm & 0xff) : 0;

/** Is it outside the specification? */
export const ALG_IS_VENDOR_DEFINED = (algorithm: number): boolean => algorithm >>> 31 === 1;

/** Is it a hash? */
export const ALG_IS_HASH = (algorithm: number): boolean => category(algorithm) === 2;

/** Is it a MAC? */
export const ALG_IS_MAC = (algorithm: number): boolean => category(algorithm) === 3;

/** Is it a cipher without authentication? */
export const ALG_IS_CIPHER = (algorithm: number): boolean => category(algorithm) === 4;

/** Is it authenticated encryption? */
export const ALG_IS_AEAD = (algorithm: number): boolean => category(algorithm) === 5;

/** Is it a signature? */
export const ALG_IS_SIGN = (algorithm: number): boolean => category(algorithm) === 6;

/** Is it public-key encryption? */
export const ALG_IS_ASYMMETRIC_ENCRYPTION = (algorithm: number): boolean =>
  category(algorithm) === 7;

/** Is it a key derivation? */
export const ALG_IS_KEY_DERIVATION = (algorithm: number): boolean => category(algorithm) === 8;

/** Is it a key agreement, raw or with a derivation? */
export const ALG_IS_KEY_AGREEMENT = (algorithm: number): boolean => category(algorithm) === 9;

/** Is it a password-authenticated key exchange? */
export const ALG_IS_PAKE = (algorithm: number): boolean => category(algorithm) === 10;

/** Is it HMAC? */
export const ALG_IS_HMAC = (algorithm: number): boolean => (algorithm & 0x7fc00000) === 0x03800000;

/** Is it a MAC over a block cipher? */
export const ALG_IS_BLOCK_CIPHER_MAC = (algorithm: number): boolean =>
  (algorithm & 0x7fc00000) === 0x03c00000;

/** Is it a cipher that gives one byte for each byte? */
export const ALG_IS_STREAM_CIPHER = (algorithm: number): boolean =>
  (algorithm & 0x7f800000) === 0x04800000;

/** Is it an AEAD mode of a block cipher? */
export const ALG_IS_AEAD_ON_BLOCK_CIPHER = (algorithm: number): boolean =>
  (algorithm & 0x7f400000) === 0x05400000;

/** Is it an RSA PKCS#1 v1.5 signature? */
export const ALG_IS_RSA_PKCS1V15_SIGN = (algorithm: number): boolean =>
  family(algorithm) === ALG_RSA_PKCS1V15_SIGN_RAW;

/** Is it `ALG_RSA_PSS`? */
export const ALG_IS_RSA_PSS_STANDARD_SALT = (algorithm: number): boolean =>
  family(algorithm) === 0x06000300;

/** Is it `ALG_RSA_PSS_ANY_SALT`? */
export const ALG_IS_RSA_PSS_ANY_SALT = (algorithm: number): boolean =>
  family(algorithm) === 0x06001300;

/** Is it either kind of RSA-PSS? */
export const ALG_IS_RSA_PSS = (algorithm: number): boolean =>
  ALG_IS_RSA_PSS_STANDARD_SALT(algorithm) || ALG_IS_RSA_PSS_ANY_SALT(algorithm);

/** Is it `ALG_DSA`? */
export const ALG_IS_RANDOMIZED_DSA = (algorithm: number): boolean =>
  family(algorithm) === 0x06000400;

/** Is it `ALG_DETERMINISTIC_DSA`? */
export const ALG_IS_DETERMINISTIC_DSA = (algorithm: number): boolean =>
  family(algorithm) === 0x06000500;

/** Is it either kind of DSA? */
export const ALG_IS_DSA = (algorithm: number): boolean =>
  ALG_IS_RANDOMIZED_DSA(algorithm) || ALG_IS_DETERMINISTIC_DSA(algorithm);

/** Is this DSA algorithm the deterministic kind? */
export const ALG_DSA_IS_DETERMINISTIC = (algorithm: number): boolean => (algorithm & 0x100) !== 0;

/** Is it `ALG_ECDSA`? */
export const ALG_IS_RANDOMIZED_ECDSA = (algorithm: number): boolean =>
  family(algorithm) === ALG_ECDSA_ANY;

/** Is it `ALG_DETERMINISTIC_ECDSA`? */
export const ALG_IS_DETERMINISTIC_ECDSA = (algorithm: number): boolean =>
  family(algorithm) === 0x06000700;

/** Is it either kind of ECDSA? */
export const ALG_IS_ECDSA = (algorithm: number): boolean =>
  ALG_IS_RANDOMIZED_ECDSA(algorithm) || ALG_IS_DETERMINISTIC_ECDSA(algorithm);

/** Is this ECDSA algorithm the deterministic kind? */
export const ALG_ECDSA_IS_DETERMINISTIC = (algorithm: number): boolean =>
  ALG_DSA_IS_DETERMINISTIC(algorithm);

/** Is it EdDSA with prehashing? */
export const ALG_IS_HASH_EDDSA = (algorithm: number): boolean => family(algorithm) === 0x06000900;

/** Does `signHash` take it? */
export const ALG_IS_SIGN_HASH = (algorithm: number): boolean =>
  ALG_IS_RSA_PSS(algorithm) ||
  ALG_IS_RSA_PKCS1V15_SIGN(algorithm) ||
  ALG_IS_ECDSA(algorithm) ||
  ALG_IS_HASH_EDDSA(algorithm) ||
  ALG_IS_DSA(algorithm);

/** Does it sign a hash that it names? */
export const ALG_IS_HASH_AND_SIGN = (algorithm: number): boolean =>
  ALG_IS_SIGN_HASH(algorithm) && hashOf(algorithm) !== 0;

/** Does `signMessage` take it? */
export const ALG_IS_SIGN_MESSAGE = (algorithm: number): boolean =>
  ALG_IS_HASH_AND_SIGN(algorithm) || algorithm === ALG_PURE_EDDSA;

/** Is it RSA-OAEP? */
export const ALG_IS_RSA_OAEP = (algorithm: number): boolean => family(algorithm) === 0x07000300;

/** Is it the whole of HKDF? */
export const ALG_IS_HKDF = (algorithm: number): boolean => family(algorithm) === 0x08000100;

/** Is it HKDF-Extract? */
export const ALG_IS_HKDF_EXTRACT = (algorithm: number): boolean => family(algorithm) === 0x08000400;

/** Is it HKDF-Expand? */
export const ALG_IS_HKDF_EXPAND = (algorithm: number): boolean => family(algorithm) === 0x08000500;

/** Is it HKDF or a half of it? */
export const ALG_IS_ANY_HKDF = (algorithm: number): boolean =>
  ALG_IS_HKDF(algorithm) || ALG_IS_HKDF_EXTRACT(algorithm) || ALG_IS_HKDF_EXPAND(algorithm);

/** Is it the TLS 1.2 PRF? */
export const ALG_IS_TLS12_PRF = (algorithm: number): boolean => family(algorithm) === 0x08000200;

/** Is it `ALG_TLS12_PSK_TO_MS`? */
export const ALG_IS_TLS12_PSK_TO_MS = (algorithm: number): boolean =>
  family(algorithm) === 0x08000300;

/** Is it PBKDF2 over HMAC? */
export const ALG_IS_PBKDF2_HMAC = (algorithm: number): boolean => family(algorithm) === 0x08800100;

/** Is it either kind of PBKDF2? */
export const ALG_IS_PBKDF2 = (algorithm: number): boolean =>
  ALG_IS_PBKDF2_HMAC(algorithm) || algorithm === ALG_PBKDF2_AES_CMAC_PRF_128;

/** Is it a derivation that suits passwords? */
export const ALG_IS_KEY_DERIVATION_STRETCHING = (algorithm: number): boolean =>
  ALG_IS_KEY_DERIVATION(algorithm) && (algorithm & 0x800000) !== 0;

/** Is it a key derivation or a key agreement? */
export const ALG_IS_KEY_DERIVATION_OR_AGREEMENT = (algorithm: number): boolean =>
  ALG_IS_KEY_DERIVATION(algorithm) || ALG_IS_KEY_AGREEMENT(algorithm);

/** The raw agreement in a combined algorithm. */
export const ALG_KEY_AGREEMENT_GET_BASE = (algorithm: number): number =>
  ((algorithm & 0xffff0000) | 0x09000000) >>> 0;

/** The derivation in a combined algorithm. */
export const ALG_KEY_AGREEMENT_GET_KDF = (algorithm: number): number =>
  ((algorithm & 0xfe00ffff) | 0x08000000) >>> 0;

/** Is it a key agreement with no derivation? */
export const ALG_IS_RAW_KEY_AGREEMENT = (algorithm: number): boolean =>
  ALG_IS_KEY_AGREEMENT(algorithm) && ALG_KEY_AGREEMENT_GET_KDF(algorithm) === 0x08000000;

/** Is it FFDH, raw or with a derivation? */
export const ALG_IS_FFDH = (algorithm: number): boolean =>
  ALG_KEY_AGREEMENT_GET_BASE(algorithm) === ALG_FFDH && ALG_IS_KEY_AGREEMENT(algorithm);

/** Is it ECDH, raw or with a derivation? */
export const ALG_IS_ECDH = (algorithm: number): boolean =>
  ALG_KEY_AGREEMENT_GET_BASE(algorithm) === ALG_ECDH && ALG_IS_KEY_AGREEMENT(algorithm);

/** Does it stand for several algorithms, and so serve only in a policy? */
export const ALG_IS_WILDCARD = (algorithm: number): boolean =>
  ALG_IS_MAC(algorithm) || ALG_IS_AEAD(algorithm)
    ? (algorithm & 0x8000) !== 0
    : (ALG_IS_SIGN_HASH(algorithm) ? hashOf(algorithm) : algorithm) === ALG_ANY_HASH;

/** The hash that an algorithm is built on, or 0. */
export const ALG_GET_HASH = (algorithm: number): number => hashOf(algorithm);

/** The hash of a signature algorithm, or 0. */
export const ALG_SIGN_GET_HASH = (algorithm: number): number =>
  ALG_IS_SIGN_HASH(algorithm) ? hashOf(algorithm) : 0;

/** The hash of RSA-OAEP, or 0. */
export const ALG_RSA_OAEP_GET_HASH = (algorithm: number): number =>
  ALG_IS_RSA_OAEP(algorithm) ? hashOf(algorithm) : 0;

/** The hash of an HMAC. */
export const ALG_HMAC_GET_HASH: typeof ALG_GET_HASH = ALG_GET_HASH;

/** The hash of HKDF or a half of it. */
export const ALG_HKDF_GET_HASH: typeof ALG_GET_HASH = ALG_GET_HASH;

/** The hash of the TLS 1.2 PRF. */
export const ALG_TLS12_PRF_GET_HASH: typeof ALG_GET_HASH = ALG_GET_HASH;

/** The hash of `ALG_TLS12_PSK_TO_MS`. */
export const ALG_TLS12_PSK_TO_MS_GET_HASH: typeof ALG_GET_HASH = ALG_GET_HASH;

/** The hash of PBKDF2 over HMAC. */
export const ALG_PBKDF2_HMAC_GET_HASH: typeof ALG_GET_HASH = ALG_GET_HASH;
