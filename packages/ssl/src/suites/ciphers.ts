import {
  type Aead,
  aes,
  aria,
  type BlockCipher,
  camellia,
  cbc,
  ccm,
  chachaPoly,
  gcm,
} from "@tinsel/cipher";
import {
  MBEDTLS_AES_C,
  MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH,
  MBEDTLS_ARIA_C,
  MBEDTLS_CAMELLIA_C,
  MBEDTLS_CCM_C,
  MBEDTLS_CHACHAPOLY_C,
  MBEDTLS_CIPHER_MODE_CBC,
  MBEDTLS_CIPHER_NULL_CIPHER,
  MBEDTLS_GCM_C,
  MBEDTLS_MD5_C,
  MBEDTLS_SHA1_C,
  MBEDTLS_SHA256_C,
  MBEDTLS_SHA384_C,
  MBEDTLS_SSL_ENCRYPT_THEN_MAC,
  MBEDTLS_SSL_PROTO_TLS1_2,
} from "@tinsel/config";
import { lastingCopy, type Random } from "@tinsel/core";
import { createHmac, type Hash, md5, sha1, sha256, sha384 } from "@tinsel/md";
import { AeadProtection } from "../record/aead.ts";
import { encryptThenMac, macThenEncrypt } from "../record/cbc.ts";
import { longLived } from "../record/dormant.ts";
import { macOnly } from "../record/mac.ts";
import type { Protection } from "../record/protection.ts";

/** One direction's share of TLS 1.2's key block. */
export type KeyMaterial = readonly [macKey: Uint8Array, key: Uint8Array, iv: Uint8Array];

/** The part of a suite that protects records. */
export interface RecordCipher {
  /** Of the three parts of {@link KeyMaterial}. */
  readonly lengths: readonly [number, number, number];
  readonly aead?: (key: Uint8Array) => Aead;
  /** TLS 1.2. It keeps no reference to `keys`. */
  readonly protect: (keys: KeyMaterial, macLast: boolean, random: Random) => Protection;
}

type Mode = (cipher: BlockCipher, keyLength: number, hash: Hash) => RecordCipher;
type Table<T> = Readonly<Record<string, T | undefined>>;

function aeadCipher(key: number, iv: number, aead: (key: Uint8Array) => Aead): RecordCipher {
  return {
    lengths: [0, key, iv],
    aead,
    protect: (keys) => new AeadProtection(longLived(aead, keys[1]), lastingCopy(keys[2])),
  };
}

function aeadMode(mode: typeof gcm, tagLength: number): Mode {
  return (cipher, length) => aeadCipher(length, 4, (key) => mode(cipher, key, tagLength));
}

const cbcMode: Mode = (cipher, keyLength, hash) => ({
  lengths: [hash.size, keyLength, 0],
  protect: ([macKey, key], macLast, random) =>
    (MBEDTLS_SSL_ENCRYPT_THEN_MAC && macLast ? encryptThenMac : macThenEncrypt)({
      cipher: cbc(cipher, key),
      hmac: createHmac(hash, macKey),
      macSize: hash.size,
      random,
    }),
});

const nullCipher = (hash: Hash): RecordCipher => ({
  lengths: [hash.size, 0, 0],
  protect: ([macKey]) => macOnly(createHmac(hash, macKey), hash.size),
});

const blockCiphers = (): Table<BlockCipher> => ({
  ...(MBEDTLS_AES_C && { AES_128: aes }),
  ...(MBEDTLS_AES_C && !MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH && { AES_256: aes }),
  ...(MBEDTLS_ARIA_C && { ARIA_128: aria, ARIA_256: aria }),
  ...(MBEDTLS_CAMELLIA_C && { CAMELLIA_128: camellia, CAMELLIA_256: camellia }),
});

const modes = (): Table<Mode> => ({
  ...(MBEDTLS_GCM_C && { GCM: aeadMode(gcm, 16) }),
  ...(MBEDTLS_CCM_C && { CCM: aeadMode(ccm, 16), CCM_8: aeadMode(ccm, 8) }),
  ...(MBEDTLS_SSL_PROTO_TLS1_2 && MBEDTLS_CIPHER_MODE_CBC && { CBC: cbcMode }),
});

const streamCiphers = (): Table<(hash: Hash) => RecordCipher> => ({
  ...(MBEDTLS_CHACHAPOLY_C && { CHACHA20_POLY1305: () => aeadCipher(32, 12, chachaPoly) }),
  ...(MBEDTLS_SSL_PROTO_TLS1_2 && MBEDTLS_CIPHER_NULL_CIPHER && { NULL: nullCipher }),
});

const hashes = (): Table<Hash> => ({
  ...(MBEDTLS_MD5_C && { MD5: md5 }),
  ...(MBEDTLS_SHA1_C && { SHA: sha1 }),
  ...(MBEDTLS_SHA256_C && { SHA256: sha256 }),
  ...(MBEDTLS_SHA384_C && { SHA384: sha384 }),
});

/**
 * What the end of a suite's name, such as `AES_128_GCM_SHA256`, stands for: the record cipher and
 * the handshake's hash. `undefined` if the build lacks a part.
 */
export function cipherNamed(name: string): { cipher: RecordCipher; hash: Hash } | undefined {
  const [, block, bits, mode, hashName = "SHA256"] =
    /^([A-Z]+_(\d{3}))?_?(.+?)(?:_(SHA\d*|MD5))?$/.exec(name) ?? [];
  const { [hashName]: mac, [hashName === "SHA384" ? hashName : "SHA256"]: hash } = hashes();
  if (!mac || !hash) return undefined;
  const blockCipher = blockCiphers()[block];
  const cipher = blockCipher
    ? modes()[mode]?.(blockCipher, Number(bits) / 8, mac)
    : streamCiphers()[mode]?.(mac);
  return cipher && { cipher, hash };
}
