// The sizes of outputs, in bytes. A size is 0 where the algorithm or the key type does not fit.
import {
  ALG_AEAD_WITH_DEFAULT_LENGTH_TAG,
  ALG_CBC_NO_PADDING,
  ALG_CBC_PKCS7,
  ALG_CCM,
  ALG_CCM_STAR_NO_TAG,
  ALG_CFB,
  ALG_CHACHA20_POLY1305,
  ALG_CTR,
  ALG_GCM,
  ALG_JPAKE,
  ALG_OFB,
  ALG_STREAM_CIPHER,
  ALG_XTS,
} from "./algorithms.ts";
import {
  ALG_IS_AEAD_ON_BLOCK_CIPHER,
  ALG_IS_BLOCK_CIPHER_MAC,
  ALG_IS_CIPHER,
  ALG_IS_HMAC,
  ALG_IS_MAC,
  ALG_IS_RSA_OAEP,
  ALG_IS_STREAM_CIPHER,
} from "./classify.ts";
import {
  ECC_FAMILY_IS_WEIERSTRASS,
  KEY_TYPE_CHACHA20,
  KEY_TYPE_ECC_GET_FAMILY,
  KEY_TYPE_IS_DH,
  KEY_TYPE_IS_DH_KEY_PAIR,
  KEY_TYPE_IS_ECC,
  KEY_TYPE_IS_ECC_KEY_PAIR,
  KEY_TYPE_IS_RSA,
  KEY_TYPE_IS_UNSTRUCTURED,
  KEY_TYPE_RSA_KEY_PAIR,
} from "./key-types.ts";
import { PAKE_STEP_ZK_PROOF } from "./values.ts";

/** The largest key, in bits. */
export const MAX_KEY_BITS = 65528;
/** The largest RSA key, in bits. */
export const VENDOR_RSA_MAX_KEY_BITS = 4096;
/** The longest hash. */
export const HASH_MAX_SIZE = 64;
/** The longest block of a hash. */
export const HMAC_MAX_HASH_BLOCK_SIZE = 144;
/** The longest MAC. */
export const MAC_MAX_SIZE = 64;
/** The longest block of a cipher. */
export const BLOCK_CIPHER_BLOCK_MAX_SIZE = 16;
/** The longest IV. */
export const CIPHER_IV_MAX_SIZE = 16;
/** The most that finishing a cipher gives. */
export const CIPHER_FINISH_OUTPUT_MAX_SIZE = 16;
/** The longest tag. */
export const AEAD_TAG_MAX_SIZE = 16;
/** The longest nonce that is generated. */
export const AEAD_NONCE_MAX_SIZE = 13;
/** The most ciphertext that finishing an AEAD operation gives. */
export const AEAD_FINISH_OUTPUT_MAX_SIZE = 16;
/** The most plaintext that verifying an AEAD operation gives. */
export const AEAD_VERIFY_OUTPUT_MAX_SIZE = 16;
/** The longest signature. */
export const SIGNATURE_MAX_SIZE = 512;
/** The longest result of public-key encryption. */
export const ASYMMETRIC_ENCRYPT_OUTPUT_MAX_SIZE = 512;
/** The longest result of public-key decryption. */
export const ASYMMETRIC_DECRYPT_OUTPUT_MAX_SIZE = 512;
/** The longest exported key pair. */
export const EXPORT_KEY_PAIR_MAX_SIZE = 2363;
/** The longest exported public key. */
export const EXPORT_PUBLIC_KEY_MAX_SIZE = 1024;
/** The longest shared secret. */
export const RAW_KEY_AGREEMENT_OUTPUT_MAX_SIZE = 1024;
/** The longest PSK that `ALG_TLS12_PSK_TO_MS` takes. */
export const TLS12_PSK_TO_MS_PSK_MAX_SIZE = 128;
/** The longest output of a PAKE step. */
export const PAKE_OUTPUT_MAX_SIZE = 65;
/** The longest input of a PAKE step. */
export const PAKE_INPUT_MAX_SIZE = 65;

// Both go by the low byte of the algorithm.
const DIGESTS = [0, 0, 0, 16, 20, 20, 0, 0, 28, 32, 48, 64, 28, 32, 0, 0, 28, 32, 48, 64, 0, 64];
const BLOCKS = [0, 0, 0, 64, 64, 64, 0, 0, 64, 64, 128, 128, 128, 128, 0, 0, 144, 136, 104, 72];

const statedLength = (algorithm: number): number => (algorithm >> 16) & 0x3f;
const roundUp = (length: number, block: number): number =>
  block && Math.ceil(length / block) * block;

/** An INTEGER of this many bits: the tag, up to three bytes of length, and a leading zero. */
const derInteger = (bits: number): number => (bits >> 3) + 5;

/** The longest PKCS#1 encodings: a private key has nine integers of half size, counting n and d twice. */
const rsaSize = (isPair: boolean, bits: number): number =>
  isPair ? 9 * derInteger((bits >> 1) + 1) + 14 : derInteger(bits) + 11;

/** The bytes that hold this many bits. */
export const BITS_TO_BYTES = (bits: number): number => Math.ceil(bits / 8);

/** The bits in this many bytes. */
export const BYTES_TO_BITS = (bytes: number): number => bytes * 8;

/** The length of a hash, or of the hash in an HMAC. */
export const HASH_LENGTH = (algorithm: number): number => DIGESTS[algorithm & 0xff] ?? 0;

/** The block length of a hash, or of the hash in an HMAC. */
export const HASH_BLOCK_LENGTH = (algorithm: number): number => BLOCKS[algorithm & 0xff] ?? 0;

/** The block length of a cipher: 1 for a stream cipher. */
export const BLOCK_CIPHER_BLOCK_LENGTH = (type: number): number =>
  (type & 0x7000) === 0x2000 ? 1 << ((type >> 8) & 7) : 0;

/** The length of a MAC. */
export function MAC_LENGTH(type: number, _bits: number, algorithm: number): number {
  if (ALG_IS_MAC(algorithm) && statedLength(algorithm)) return statedLength(algorithm);
  if (ALG_IS_HMAC(algorithm)) return HASH_LENGTH(algorithm);
  return ALG_IS_BLOCK_CIPHER_MAC(algorithm) ? BLOCK_CIPHER_BLOCK_LENGTH(type) : 0;
}

/** The length of a cipher's IV. */
export function CIPHER_IV_LENGTH(type: number, algorithm: number): number {
  if (algorithm === ALG_CCM_STAR_NO_TAG) return 13;
  if (algorithm === ALG_STREAM_CIPHER) return type === KEY_TYPE_CHACHA20 ? 12 : 0;
  const block = BLOCK_CIPHER_BLOCK_LENGTH(type);
  const chained = [ALG_CTR, ALG_CFB, ALG_OFB, ALG_XTS, ALG_CBC_NO_PADDING, ALG_CBC_PKCS7];
  return block > 1 && chained.includes(algorithm) ? block : 0;
}

/** The most that `cipherEncrypt` gives, with the IV. */
export function CIPHER_ENCRYPT_OUTPUT_SIZE(
  type: number,
  algorithm: number,
  length: number,
): number {
  const block = BLOCK_CIPHER_BLOCK_LENGTH(type);
  if (!block || !ALG_IS_CIPHER(algorithm)) return 0;
  const padded = algorithm === ALG_CBC_PKCS7 ? roundUp(length + 1, block) : length;
  return CIPHER_IV_LENGTH(type, algorithm) + padded;
}

/** The most that one `update` of a cipher gives. */
export function CIPHER_UPDATE_OUTPUT_SIZE(type: number, algorithm: number, length: number): number {
  const block = BLOCK_CIPHER_BLOCK_LENGTH(type);
  if (!block || !ALG_IS_CIPHER(algorithm)) return 0;
  return ALG_IS_STREAM_CIPHER(algorithm) ? length : roundUp(length, block);
}

/** The length of a generated nonce. */
export function AEAD_NONCE_LENGTH(type: number, algorithm: number): number {
  const whole = ALG_AEAD_WITH_DEFAULT_LENGTH_TAG(algorithm);
  if (whole === ALG_CHACHA20_POLY1305) return type === KEY_TYPE_CHACHA20 ? 12 : 0;
  if (BLOCK_CIPHER_BLOCK_LENGTH(type) !== 16) return 0;
  return whole === ALG_CCM ? 13 : whole === ALG_GCM ? 12 : 0;
}

/** The most that one `update` of an AEAD operation gives. */
export function AEAD_UPDATE_OUTPUT_SIZE(type: number, algorithm: number, length: number): number {
  return AEAD_NONCE_LENGTH(type, algorithm) && roundUp(length, BLOCK_CIPHER_BLOCK_LENGTH(type));
}

/** The most that `asymmetricDecrypt` gives. */
export function ASYMMETRIC_DECRYPT_OUTPUT_SIZE(
  type: number,
  bits: number,
  algorithm: number,
): number {
  const overhead = ALG_IS_RSA_OAEP(algorithm) ? 2 * HASH_LENGTH(algorithm) + 1 : 11;
  return KEY_TYPE_IS_RSA(type) ? Math.max(0, BITS_TO_BYTES(bits) - overhead) : 0;
}

/** The most that `exportPublicKey` gives. */
export function EXPORT_PUBLIC_KEY_OUTPUT_SIZE(type: number, bits: number): number {
  if (KEY_TYPE_IS_RSA(type)) return rsaSize(false, bits);
  if (!KEY_TYPE_IS_ECC(type)) return KEY_TYPE_IS_DH(type) ? BITS_TO_BYTES(bits) : 0;
  const twoCoordinates = ECC_FAMILY_IS_WEIERSTRASS(KEY_TYPE_ECC_GET_FAMILY(type));
  return twoCoordinates ? 2 * BITS_TO_BYTES(bits) + 1 : BITS_TO_BYTES(bits);
}

/** The most that `exportKey` gives. */
export function EXPORT_KEY_OUTPUT_SIZE(type: number, bits: number): number {
  if (type === KEY_TYPE_RSA_KEY_PAIR) return rsaSize(true, bits);
  if (KEY_TYPE_IS_UNSTRUCTURED(type) || KEY_TYPE_IS_ECC_KEY_PAIR(type)) return BITS_TO_BYTES(bits);
  return EXPORT_PUBLIC_KEY_OUTPUT_SIZE(type, bits);
}

/** The most that a PAKE step gives. Only J-PAKE on P-256 is known. */
export function PAKE_OUTPUT_SIZE(algorithm: number, primitive: number, step: number): number {
  if (algorithm !== ALG_JPAKE || primitive !== 0x01120100) return 0;
  return step === PAKE_STEP_ZK_PROOF ? 32 : 65;
}

/** The most that a PAKE step takes. */
export const PAKE_INPUT_SIZE: typeof PAKE_OUTPUT_SIZE = PAKE_OUTPUT_SIZE;

/** The most that `cipherEncrypt` gives with any cipher. */
export const CIPHER_ENCRYPT_OUTPUT_MAX_SIZE = (length: number): number =>
  roundUp(length + 1, 16) + CIPHER_IV_MAX_SIZE;

/** The most that `cipherDecrypt` gives. */
export const CIPHER_DECRYPT_OUTPUT_SIZE = (
  type: number,
  algorithm: number,
  length: number,
): number => (ALG_IS_CIPHER(algorithm) && BLOCK_CIPHER_BLOCK_LENGTH(type) ? length : 0);

/** The most that `cipherDecrypt` gives with any cipher. */
export const CIPHER_DECRYPT_OUTPUT_MAX_SIZE = (length: number): number => length;

/** The most that one `update` of any cipher gives. */
export const CIPHER_UPDATE_OUTPUT_MAX_SIZE = (length: number): number => roundUp(length, 16);

/** The most that finishing a cipher gives. */
export const CIPHER_FINISH_OUTPUT_SIZE = (type: number, algorithm: number): number =>
  algorithm === ALG_CBC_PKCS7 ? BLOCK_CIPHER_BLOCK_LENGTH(type) : 0;

/** The length of a tag. */
export const AEAD_TAG_LENGTH = (type: number, _bits: number, algorithm: number): number =>
  AEAD_NONCE_LENGTH(type, algorithm) && statedLength(algorithm);

/** What `aeadEncrypt` gives. */
export const AEAD_ENCRYPT_OUTPUT_SIZE = (type: number, algorithm: number, length: number): number =>
  AEAD_NONCE_LENGTH(type, algorithm) && length + statedLength(algorithm);

/** The most that `aeadEncrypt` gives with any algorithm. */
export const AEAD_ENCRYPT_OUTPUT_MAX_SIZE = (length: number): number => length + AEAD_TAG_MAX_SIZE;

/** What `aeadDecrypt` gives. */
export const AEAD_DECRYPT_OUTPUT_SIZE = (type: number, algorithm: number, length: number): number =>
  AEAD_NONCE_LENGTH(type, algorithm) && Math.max(0, length - statedLength(algorithm));

/** The most that `aeadDecrypt` gives with any algorithm. */
export const AEAD_DECRYPT_OUTPUT_MAX_SIZE = (length: number): number => length;

/** The most that one `update` of any AEAD operation gives. */
export const AEAD_UPDATE_OUTPUT_MAX_SIZE = (length: number): number => roundUp(length, 16);

/** The most ciphertext that finishing an AEAD operation gives. */
export const AEAD_FINISH_OUTPUT_SIZE = (type: number, algorithm: number): number =>
  ALG_IS_AEAD_ON_BLOCK_CIPHER(algorithm) ? BLOCK_CIPHER_BLOCK_LENGTH(type) : 0;

/** The most plaintext that verifying an AEAD operation gives. */
export const AEAD_VERIFY_OUTPUT_SIZE = (type: number, algorithm: number): number =>
  AEAD_FINISH_OUTPUT_SIZE(type, algorithm);

/** The length of an ECDSA signature. */
export const ECDSA_SIGNATURE_SIZE = (bits: number): number => 2 * BITS_TO_BYTES(bits);

/** The length of a signature. */
export const SIGN_OUTPUT_SIZE = (type: number, bits: number, _algorithm: number): number =>
  KEY_TYPE_IS_RSA(type)
    ? BITS_TO_BYTES(bits)
    : KEY_TYPE_IS_ECC(type)
      ? ECDSA_SIGNATURE_SIZE(bits)
      : 0;

/** What `asymmetricEncrypt` gives. */
export const ASYMMETRIC_ENCRYPT_OUTPUT_SIZE = (
  type: number,
  bits: number,
  _algorithm: number,
): number => (KEY_TYPE_IS_RSA(type) ? BITS_TO_BYTES(bits) : 0);

/** What `rawKeyAgreement` gives. */
export const RAW_KEY_AGREEMENT_OUTPUT_SIZE = (type: number, bits: number): number =>
  KEY_TYPE_IS_ECC_KEY_PAIR(type) || KEY_TYPE_IS_DH_KEY_PAIR(type) ? BITS_TO_BYTES(bits) : 0;
