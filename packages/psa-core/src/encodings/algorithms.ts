// Algorithms, by the numbers of the PSA Crypto API 1.1 (appendix B) and its PAKE extension.

/** No algorithm. */
export const ALG_NONE = 0;
/** MD5, which is broken. */
export const ALG_MD5 = 0x02000003;
/** RIPEMD-160. */
export const ALG_RIPEMD160 = 0x02000004;
/** SHA-1, which is broken. */
export const ALG_SHA_1 = 0x02000005;
/** SHA-224. */
export const ALG_SHA_224 = 0x02000008;
/** SHA-256. */
export const ALG_SHA_256 = 0x02000009;
/** SHA-384. */
export const ALG_SHA_384 = 0x0200000a;
/** SHA-512. */
export const ALG_SHA_512 = 0x0200000b;
/** SHA-512/224. Needs a driver. */
export const ALG_SHA_512_224 = 0x0200000c;
/** SHA-512/256. Needs a driver. */
export const ALG_SHA_512_256 = 0x0200000d;
/** SHA3-224. */
export const ALG_SHA3_224 = 0x02000010;
/** SHA3-256. */
export const ALG_SHA3_256 = 0x02000011;
/** SHA3-384. */
export const ALG_SHA3_384 = 0x02000012;
/** SHA3-512. */
export const ALG_SHA3_512 = 0x02000013;
/** The first 512 bits of SHAKE256. Needs a driver. */
export const ALG_SHAKE256_512 = 0x02000015;
/** In the policy of a signature key, any hash. */
export const ALG_ANY_HASH = 0x020000ff;
/** CBC-MAC. Needs a driver. */
export const ALG_CBC_MAC = 0x03c00100;
/** CMAC. */
export const ALG_CMAC = 0x03c00200;
/** The stream cipher that the key's type names: ChaCha20. */
export const ALG_STREAM_CIPHER = 0x04800100;
/** Counter mode. */
export const ALG_CTR = 0x04c01000;
/** Cipher feedback, a whole block at a time. */
export const ALG_CFB = 0x04c01100;
/** Output feedback. */
export const ALG_OFB = 0x04c01200;
/** CCM* without authentication. */
export const ALG_CCM_STAR_NO_TAG = 0x04c01300;
/** XTS. Needs a driver. */
export const ALG_XTS = 0x0440ff00;
/** ECB, on whole blocks. */
export const ALG_ECB_NO_PADDING = 0x04404400;
/** CBC, on whole blocks. */
export const ALG_CBC_NO_PADDING = 0x04404000;
/** CBC with PKCS#7 padding. */
export const ALG_CBC_PKCS7 = 0x04404100;
/** CCM with a 16-byte tag. */
export const ALG_CCM = 0x05500100;
/** GCM with a 16-byte tag. */
export const ALG_GCM = 0x05500200;
/** ChaCha20-Poly1305. */
export const ALG_CHACHA20_POLY1305 = 0x05100500;
/** An RSA PKCS#1 v1.5 signature over bytes that get no DigestInfo. */
export const ALG_RSA_PKCS1V15_SIGN_RAW = 0x06000200;
/** Randomized ECDSA over a hash of any kind. */
export const ALG_ECDSA_ANY = 0x06000600;
/** EdDSA without prehashing. Needs a driver. */
export const ALG_PURE_EDDSA = 0x06000800;
/** Ed25519ph. Needs a driver. */
export const ALG_ED25519PH = 0x0600090b;
/** Ed448ph. Needs a driver. */
export const ALG_ED448PH = 0x06000915;
/** RSA encryption with PKCS#1 v1.5 padding. */
export const ALG_RSA_PKCS1V15_CRYPT = 0x07000200;
/** The TLS 1.2 premaster secret from the result of EC J-PAKE. */
export const ALG_TLS12_ECJPAKE_TO_PMS = 0x08000609;
/** PBKDF2 over AES-CMAC-PRF-128. */
export const ALG_PBKDF2_AES_CMAC_PRF_128 = 0x08800200;
/** Finite-field Diffie-Hellman. */
export const ALG_FFDH = 0x09010000;
/** Elliptic-curve Diffie-Hellman. */
export const ALG_ECDH = 0x09020000;
/** J-PAKE. */
export const ALG_JPAKE = 0x0a000100;

const withHash = (base: number, hash: number): number => base | (hash & 0xff);

/** Replaces the length of a MAC or tag, and the flag that makes that length a minimum. */
const withLength = (algorithm: number, length: number, atLeast = 0): number =>
  ((algorithm & ~0x3f8000) | ((length & 0x3f) << 16) | atLeast) >>> 0;

/** HMAC. */
export const ALG_HMAC = (hash: number): number => withHash(0x03800000, hash);

/** A MAC cut to `length` bytes. */
export const ALG_TRUNCATED_MAC = (mac: number, length: number): number => withLength(mac, length);

/** The MAC without truncation. */
export const ALG_FULL_LENGTH_MAC = (mac: number): number => withLength(mac, 0);

/** A policy: this MAC at `length` bytes or more. */
export const ALG_AT_LEAST_THIS_LENGTH_MAC = (mac: number, length: number): number =>
  withLength(mac, length, 0x8000);

/** An AEAD algorithm with a tag of `length` bytes. */
export const ALG_AEAD_WITH_SHORTENED_TAG = (aead: number, length: number): number =>
  withLength(aead, length);

/** The AEAD algorithm with its whole tag, or 0 if it is unknown. */
export const ALG_AEAD_WITH_DEFAULT_LENGTH_TAG = (aead: number): number =>
  [ALG_CCM, ALG_GCM, ALG_CHACHA20_POLY1305].find((known) => known === withLength(aead, 16)) ?? 0;

/** A policy: this AEAD algorithm with a tag of `length` bytes or more. */
export const ALG_AEAD_WITH_AT_LEAST_THIS_LENGTH_TAG = (aead: number, length: number): number =>
  withLength(aead, length, 0x8000);

/** An RSA PKCS#1 v1.5 signature. */
export const ALG_RSA_PKCS1V15_SIGN = (hash: number): number => withHash(0x06000200, hash);

/** RSA-PSS with a salt as long as the hash, or as fits. */
export const ALG_RSA_PSS = (hash: number): number => withHash(0x06000300, hash);

/** RSA-PSS that verifies a salt of any length. */
export const ALG_RSA_PSS_ANY_SALT = (hash: number): number => withHash(0x06001300, hash);

/** Randomized DSA. Needs a driver. */
export const ALG_DSA = (hash: number): number => withHash(0x06000400, hash);

/** Deterministic DSA. Needs a driver. */
export const ALG_DETERMINISTIC_DSA = (hash: number): number => withHash(0x06000500, hash);

/** Randomized ECDSA. */
export const ALG_ECDSA = (hash: number): number => withHash(0x06000600, hash);

/** ECDSA with the nonce of RFC 6979. */
export const ALG_DETERMINISTIC_ECDSA = (hash: number): number => withHash(0x06000700, hash);

/** RSA-OAEP. */
export const ALG_RSA_OAEP = (hash: number): number => withHash(0x07000300, hash);

/** HKDF. Inputs: an optional salt, then the secret; info at any point. */
export const ALG_HKDF = (hash: number): number => withHash(0x08000100, hash);

/** The first half of HKDF. Inputs: salt, secret. */
export const ALG_HKDF_EXTRACT = (hash: number): number => withHash(0x08000400, hash);

/** The second half of HKDF. Inputs: secret, info. */
export const ALG_HKDF_EXPAND = (hash: number): number => withHash(0x08000500, hash);

/** The TLS 1.2 PRF. Inputs: seed, secret, label. */
export const ALG_TLS12_PRF = (hash: number): number => withHash(0x08000200, hash);

/** A TLS 1.2 master secret from a PSK. Inputs: seed, an optional other secret, secret, label. */
export const ALG_TLS12_PSK_TO_MS = (hash: number): number => withHash(0x08000300, hash);

/** PBKDF2 over HMAC. Inputs: cost, salt (in one or more parts), password. */
export const ALG_PBKDF2_HMAC = (hash: number): number => withHash(0x08800100, hash);

/** A key agreement whose secret goes into a derivation. */
export const ALG_KEY_AGREEMENT = (agreement: number, derivation: number): number =>
  (agreement | derivation) >>> 0;
