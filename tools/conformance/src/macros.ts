// The function-like macros of the suites. They are stated here, from the PSA specification's
// encodings, so that no expected value comes from the code under test.
import type { Definitions } from "./expression.ts";

const or = (...parts: number[]): number => parts.reduce((all, part) => all | part) >>> 0;
const plusLowByte =
  (base: number) =>
  (low: number): number =>
    or(base, low & 0xff);
const withLength = (algorithm: number, length: number, flag = 0): number =>
  or(algorithm & ~0x3f8000, (length << 16) & 0x3f0000, flag);
const atLeast = (algorithm: number, length: number): number =>
  withLength(algorithm, length, 0x8000);

/** Digest sizes, by the low byte of the hash's number. */
const DIGEST_SIZES = [0, 0, 0, 16, 20, 20, 0, 0, 28, 32, 48, 64, 28, 32, 0, 0, 28, 32, 48, 64];

/** Macros that any suite may use. */
export const macros: Definitions = {
  MBEDTLS_ERROR_ADD: (high, low) => high + low,
  PSA_ALG_AEAD_WITH_AT_LEAST_THIS_LENGTH_TAG: atLeast,
  PSA_ALG_AEAD_WITH_SHORTENED_TAG: withLength,
  PSA_ALG_AT_LEAST_THIS_LENGTH_MAC: atLeast,
  PSA_ALG_DETERMINISTIC_ECDSA: plusLowByte(0x06000700),
  PSA_ALG_ECDSA: plusLowByte(0x06000600),
  PSA_ALG_HKDF: plusLowByte(0x08000100),
  PSA_ALG_HKDF_EXPAND: plusLowByte(0x08000500),
  PSA_ALG_HKDF_EXTRACT: plusLowByte(0x08000400),
  PSA_ALG_HMAC: plusLowByte(0x03800000),
  PSA_ALG_KEY_AGREEMENT: or,
  PSA_ALG_PBKDF2_HMAC: plusLowByte(0x08800100),
  PSA_ALG_RSA_OAEP: plusLowByte(0x07000300),
  PSA_ALG_RSA_PKCS1V15_SIGN: plusLowByte(0x06000200),
  PSA_ALG_RSA_PSS: plusLowByte(0x06000300),
  PSA_ALG_RSA_PSS_ANY_SALT: plusLowByte(0x06001300),
  PSA_ALG_TLS12_PRF: plusLowByte(0x08000200),
  PSA_ALG_TLS12_PSK_TO_MS: plusLowByte(0x08000300),
  PSA_ALG_TRUNCATED_MAC: withLength,
  PSA_BITS_TO_BYTES: (bits) => Math.ceil(bits / 8),
  PSA_BYTES_TO_BITS: (bytes) => bytes * 8,
  PSA_HASH_LENGTH: (algorithm) => DIGEST_SIZES[algorithm & 0xff] ?? 0,
  PSA_KEY_LIFETIME_FROM_PERSISTENCE_AND_LOCATION: (persistence, location) =>
    or(location << 8, persistence),
  PSA_KEY_TYPE_DH_KEY_PAIR: plusLowByte(0x7200),
  PSA_KEY_TYPE_DH_PUBLIC_KEY: plusLowByte(0x4200),
  PSA_KEY_TYPE_ECC_KEY_PAIR: plusLowByte(0x7100),
  PSA_KEY_TYPE_ECC_PUBLIC_KEY: plusLowByte(0x4100),
  PSA_PAKE_PRIMITIVE: (type, family, bits) =>
    bits > 0xffff ? 0 : or(type << 24, family << 16, bits),
};
