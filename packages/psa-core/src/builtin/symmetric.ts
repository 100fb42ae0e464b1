import {
  type Aead,
  type AeadOperation,
  aes,
  aria,
  type BlockCipher,
  type CipherOperation,
  camellia,
  cbc,
  ccm,
  ccmStarNoTag,
  cfb,
  chacha20,
  chachaPoly,
  createCmac,
  ctr,
  des,
  des3,
  ecb,
  gcm,
  type IvCipher,
  ofb,
  pkcs7Padding,
} from "@tinsel/cipher";
import {
  MBEDTLS_PSA_BUILTIN_ALG_CBC_NO_PADDING,
  MBEDTLS_PSA_BUILTIN_ALG_CBC_PKCS7,
  MBEDTLS_PSA_BUILTIN_ALG_CCM,
  MBEDTLS_PSA_BUILTIN_ALG_CCM_STAR_NO_TAG,
  MBEDTLS_PSA_BUILTIN_ALG_CFB,
  MBEDTLS_PSA_BUILTIN_ALG_CHACHA20_POLY1305,
  MBEDTLS_PSA_BUILTIN_ALG_CMAC,
  MBEDTLS_PSA_BUILTIN_ALG_CTR,
  MBEDTLS_PSA_BUILTIN_ALG_ECB_NO_PADDING,
  MBEDTLS_PSA_BUILTIN_ALG_GCM,
  MBEDTLS_PSA_BUILTIN_ALG_HMAC,
  MBEDTLS_PSA_BUILTIN_ALG_OFB,
  MBEDTLS_PSA_BUILTIN_ALG_STREAM_CIPHER,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_AES,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_ARIA,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_CAMELLIA,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_CHACHA20,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_DES,
} from "@tinsel/config";
import { EMPTY } from "@tinsel/core";
import { createHmac } from "@tinsel/md";
import type { AeadContext, CipherContext, Direction, MacContext } from "../drivers/types.ts";
import {
  AEAD_TAG_LENGTH,
  ALG_AEAD_WITH_DEFAULT_LENGTH_TAG,
  ALG_CBC_NO_PADDING,
  ALG_CBC_PKCS7,
  ALG_CCM,
  ALG_CCM_STAR_NO_TAG,
  ALG_CFB,
  ALG_CHACHA20_POLY1305,
  ALG_CMAC,
  ALG_CTR,
  ALG_ECB_NO_PADDING,
  ALG_FULL_LENGTH_MAC,
  ALG_GCM,
  ALG_IS_HMAC,
  ALG_OFB,
  ALG_STREAM_CIPHER,
  KEY_TYPE_AES,
  KEY_TYPE_ARIA,
  KEY_TYPE_CAMELLIA,
  KEY_TYPE_CHACHA20,
  KEY_TYPE_DES,
} from "../encodings/index.ts";
import { hex, unsupported } from "../errors.ts";
import type { Key } from "../keys/key.ts";
import { hashContext, hashIn } from "./hashes.ts";

/** The built-in block cipher for a key. */
function blockCipher({ attributes: { type, bits } }: Key): BlockCipher | undefined {
  if (MBEDTLS_PSA_BUILTIN_KEY_TYPE_AES && type === KEY_TYPE_AES) return aes;
  if (MBEDTLS_PSA_BUILTIN_KEY_TYPE_ARIA && type === KEY_TYPE_ARIA) return aria;
  if (MBEDTLS_PSA_BUILTIN_KEY_TYPE_CAMELLIA && type === KEY_TYPE_CAMELLIA) return camellia;
  if (MBEDTLS_PSA_BUILTIN_KEY_TYPE_DES && type === KEY_TYPE_DES) return bits === 64 ? des : des3;
  return undefined;
}

const isChaCha = (key: Key): boolean =>
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_CHACHA20 && key.attributes.type === KEY_TYPE_CHACHA20;

const noSuchMode = ({ attributes: { type, bits } }: Key, algorithm: number): never =>
  unsupported(`The algorithm ${hex(algorithm)} with a ${bits}-bit key of type ${hex(type)}`);

function blockMode(cipher: BlockCipher, key: Uint8Array, algorithm: number): IvCipher | undefined {
  const is = (wanted: number): boolean => algorithm === wanted;
  if (MBEDTLS_PSA_BUILTIN_ALG_ECB_NO_PADDING && is(ALG_ECB_NO_PADDING)) return ecb(cipher, key);
  if (MBEDTLS_PSA_BUILTIN_ALG_CBC_NO_PADDING && is(ALG_CBC_NO_PADDING)) return cbc(cipher, key);
  if (MBEDTLS_PSA_BUILTIN_ALG_CBC_PKCS7 && is(ALG_CBC_PKCS7)) return cbc(cipher, key, pkcs7Padding);
  if (cipher.blockSize !== 16) return undefined;
  if (MBEDTLS_PSA_BUILTIN_ALG_CTR && is(ALG_CTR)) return ctr(cipher, key);
  if (MBEDTLS_PSA_BUILTIN_ALG_CFB && is(ALG_CFB)) return cfb(cipher, key);
  if (MBEDTLS_PSA_BUILTIN_ALG_OFB && is(ALG_OFB)) return ofb(cipher, key);
  const tagless = MBEDTLS_PSA_BUILTIN_ALG_CCM_STAR_NO_TAG && is(ALG_CCM_STAR_NO_TAG);
  return tagless ? ccmStarNoTag(cipher, key) : undefined;
}

function makeCipher(key: Key, algorithm: number): IvCipher {
  if (MBEDTLS_PSA_BUILTIN_ALG_STREAM_CIPHER && isChaCha(key) && algorithm === ALG_STREAM_CIPHER) {
    return chacha20(key.material);
  }
  const cipher = blockCipher(key);
  return (cipher && blockMode(cipher, key.material, algorithm)) ?? noSuchMode(key, algorithm);
}

function makeAead(key: Key, algorithm: number): Aead {
  const mode = ALG_AEAD_WITH_DEFAULT_LENGTH_TAG(algorithm);
  if (
    MBEDTLS_PSA_BUILTIN_ALG_CHACHA20_POLY1305 &&
    mode === ALG_CHACHA20_POLY1305 &&
    isChaCha(key)
  ) {
    return chachaPoly(key.material);
  }
  const cipher = blockCipher(key);
  const tagLength = AEAD_TAG_LENGTH(key.attributes.type, 0, algorithm);
  if (cipher && tagLength) {
    if (MBEDTLS_PSA_BUILTIN_ALG_GCM && mode === ALG_GCM)
      return gcm(cipher, key.material, tagLength);
    if (MBEDTLS_PSA_BUILTIN_ALG_CCM && mode === ALG_CCM)
      return ccm(cipher, key.material, tagLength);
  }
  return noSuchMode(key, algorithm);
}

/** The key's cipher, whose schedule is made once. */
export const builtinCipher = (key: Key, algorithm: number): IvCipher =>
  key.prepared(algorithm, makeCipher);

/** The key's AEAD, whose schedule is made once. */
export const builtinAead = (key: Key, algorithm: number): Aead => key.prepared(algorithm, makeAead);

/** A cipher in parts. */
export function cipherContext(key: Key, algorithm: number, direction: Direction): CipherContext {
  const cipher = builtinCipher(key, algorithm);
  let running: CipherOperation | undefined;
  const start = (iv: Uint8Array): CipherOperation => {
    running ??= cipher.start(direction, iv);
    return running;
  };
  return {
    setIv: (iv) => void start(iv),
    update: (input) => start(EMPTY).update(input),
    finish: () => start(EMPTY).finish(),
    abort: () => running?.[Symbol.dispose](),
  };
}

/** An AEAD message in parts. */
export function aeadContext(key: Key, algorithm: number, direction: Direction): AeadContext {
  const aead = builtinAead(key, algorithm);
  let running: AeadOperation;
  return {
    start(nonce, lengths) {
      running = aead.start(direction, nonce, lengths);
    },
    updateAd: (input) => running.updateAad(input),
    update: (input) => running.update(input),
    finish: () => ({ ciphertext: EMPTY, tag: running.finish() }),
    verify(tag) {
      running.verify(tag);
      return EMPTY;
    },
    abort: () => running?.[Symbol.dispose](),
  };
}

/** A MAC in parts, at its full length. Nothing in it waits. */
export function macContext(key: Key, algorithm: number): MacContext {
  if (MBEDTLS_PSA_BUILTIN_ALG_HMAC && ALG_IS_HMAC(algorithm) && !(algorithm & 0xff00)) {
    return hashContext(createHmac(hashIn(algorithm), key.material));
  }
  const cipher =
    MBEDTLS_PSA_BUILTIN_ALG_CMAC && ALG_FULL_LENGTH_MAC(algorithm) === ALG_CMAC && blockCipher(key);
  // SP 800-38B has CMAC over DES with three keys only.
  if (!cipher || (cipher.blockSize === 8 && key.attributes.bits < 192))
    return noSuchMode(key, algorithm);
  const mac = createCmac(cipher, key.material);
  return {
    update: (input) => void mac.update(input),
    finish: () => mac.finish(),
    abort: () => mac[Symbol.dispose](),
  };
}
