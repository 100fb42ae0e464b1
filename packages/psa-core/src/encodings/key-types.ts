// Key types, by the numbers of the PSA Crypto API 1.1 (appendix B).

/** No type. */
export const KEY_TYPE_NONE = 0;
/** Bytes that are no key. */
export const KEY_TYPE_RAW_DATA = 0x1001;
/** An HMAC key. */
export const KEY_TYPE_HMAC = 0x1100;
/** A secret for key derivation. */
export const KEY_TYPE_DERIVE = 0x1200;
/** A password. */
export const KEY_TYPE_PASSWORD = 0x1203;
/** What stretching a password gave. */
export const KEY_TYPE_PASSWORD_HASH = 0x1205;
/** A secret salt. Needs a driver. */
export const KEY_TYPE_PEPPER = 0x1206;
/** An AES key of 128, 192 or 256 bits. */
export const KEY_TYPE_AES = 0x2400;
/** An ARIA key of 128, 192 or 256 bits. */
export const KEY_TYPE_ARIA = 0x2406;
/** A Camellia key of 128, 192 or 256 bits. */
export const KEY_TYPE_CAMELLIA = 0x2403;
/** A DES key of 64 bits, or a 3DES key of 128 or 192. */
export const KEY_TYPE_DES = 0x2301;
/** A ChaCha20 key of 256 bits. */
export const KEY_TYPE_CHACHA20 = 0x2004;
/** An RSA public key, as PKCS#1 DER. */
export const KEY_TYPE_RSA_PUBLIC_KEY = 0x4001;
/** An RSA private key, as PKCS#1 DER. */
export const KEY_TYPE_RSA_KEY_PAIR = 0x7001;
/** A DSA public key. Needs a driver. */
export const KEY_TYPE_DSA_PUBLIC_KEY = 0x4002;
/** A DSA private key. Needs a driver. */
export const KEY_TYPE_DSA_KEY_PAIR = 0x7002;
/** secp192k1 and secp256k1. */
export const ECC_FAMILY_SECP_K1 = 0x17;
/** NIST P-192, P-224, P-256, P-384 and P-521. */
export const ECC_FAMILY_SECP_R1 = 0x12;
/** secp160r2. Needs a driver. */
export const ECC_FAMILY_SECP_R2 = 0x1b;
/** Koblitz curves over binary fields. Needs a driver. */
export const ECC_FAMILY_SECT_K1 = 0x27;
/** Random curves over binary fields. Needs a driver. */
export const ECC_FAMILY_SECT_R1 = 0x22;
/** sect163r2. Needs a driver. */
export const ECC_FAMILY_SECT_R2 = 0x2b;
/** Brainpool curves of 256, 384 and 512 bits. */
export const ECC_FAMILY_BRAINPOOL_P_R1 = 0x30;
/** Curve25519 (255 bits) and Curve448. */
export const ECC_FAMILY_MONTGOMERY = 0x41;
/** Edwards25519 and Edwards448. Needs a driver. */
export const ECC_FAMILY_TWISTED_EDWARDS = 0x42;
/** The groups ffdhe2048 to ffdhe8192. */
export const DH_FAMILY_RFC7919 = 0x03;

/** An elliptic-curve private key: its scalar, at the full length. */
export const KEY_TYPE_ECC_KEY_PAIR = (family: number): number => 0x7100 | family;

/** An elliptic-curve public key: an uncompressed point, or as in RFC 7748. */
export const KEY_TYPE_ECC_PUBLIC_KEY = (family: number): number => 0x4100 | family;

/** A Diffie-Hellman private key, big-endian and as long as the prime. */
export const KEY_TYPE_DH_KEY_PAIR = (family: number): number => 0x7200 | family;

/** A Diffie-Hellman public key, big-endian and as long as the prime. */
export const KEY_TYPE_DH_PUBLIC_KEY = (family: number): number => 0x4200 | family;

/** The type of the key pair that a public key is part of. */
export const KEY_TYPE_KEY_PAIR_OF_PUBLIC_KEY = (type: number): number => type | 0x3000;

/** The type of a key pair's public key. */
export const KEY_TYPE_PUBLIC_KEY_OF_KEY_PAIR = (type: number): number => type & ~0x3000;

/** Is it outside the specification? */
export const KEY_TYPE_IS_VENDOR_DEFINED = (type: number): boolean => (type & 0x8000) !== 0;

/** Is a key of this type just a string of bytes? */
export const KEY_TYPE_IS_UNSTRUCTURED = (type: number): boolean =>
  (type & 0x7000) === 0x1000 || (type & 0x7000) === 0x2000;

/** Is it a public key alone? */
export const KEY_TYPE_IS_PUBLIC_KEY = (type: number): boolean => (type & 0x7000) === 0x4000;

/** Is it a private key? */
export const KEY_TYPE_IS_KEY_PAIR = (type: number): boolean => (type & 0x7000) === 0x7000;

/** Is it a key pair or a public key? */
export const KEY_TYPE_IS_ASYMMETRIC = (type: number): boolean => (type & 0x4000) !== 0;

/** Is it an RSA key? */
export const KEY_TYPE_IS_RSA = (type: number): boolean =>
  KEY_TYPE_PUBLIC_KEY_OF_KEY_PAIR(type) === KEY_TYPE_RSA_PUBLIC_KEY;

/** Is it a DSA key? */
export const KEY_TYPE_IS_DSA = (type: number): boolean =>
  KEY_TYPE_PUBLIC_KEY_OF_KEY_PAIR(type) === KEY_TYPE_DSA_PUBLIC_KEY;

/** Is it an elliptic-curve key? */
export const KEY_TYPE_IS_ECC = (type: number): boolean => (type & ~0x30ff) === 0x4100;

/** Is it an elliptic-curve private key? */
export const KEY_TYPE_IS_ECC_KEY_PAIR = (type: number): boolean => (type & ~0xff) === 0x7100;

/** Is it an elliptic-curve public key? */
export const KEY_TYPE_IS_ECC_PUBLIC_KEY = (type: number): boolean => (type & ~0xff) === 0x4100;

/** The family of an elliptic-curve key, or 0. */
export const KEY_TYPE_ECC_GET_FAMILY = (type: number): number =>
  KEY_TYPE_IS_ECC(type) ? type & 0xff : 0;

/** Is it a Diffie-Hellman key? */
export const KEY_TYPE_IS_DH = (type: number): boolean => (type & ~0x30ff) === 0x4200;

/** Is it a Diffie-Hellman private key? */
export const KEY_TYPE_IS_DH_KEY_PAIR = (type: number): boolean => (type & ~0xff) === 0x7200;

/** Is it a Diffie-Hellman public key? */
export const KEY_TYPE_IS_DH_PUBLIC_KEY = (type: number): boolean => (type & ~0xff) === 0x4200;

/** The family of a Diffie-Hellman key, or 0. */
export const KEY_TYPE_DH_GET_FAMILY = (type: number): number =>
  KEY_TYPE_IS_DH(type) ? type & 0xff : 0;

/** Are its curves in Weierstrass form? */
export const ECC_FAMILY_IS_WEIERSTRASS = (family: number): boolean => (family & 0xc0) === 0;
