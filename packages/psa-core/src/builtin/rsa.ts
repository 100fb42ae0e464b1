import { DerReader, TAG_SEQUENCE } from "@tinsel/asn1";
import { bitLength } from "@tinsel/bignum";
import {
  MBEDTLS_PSA_BUILTIN_ALG_RSA_OAEP,
  MBEDTLS_PSA_BUILTIN_ALG_RSA_PKCS1V15_CRYPT,
  MBEDTLS_PSA_BUILTIN_ALG_RSA_PKCS1V15_SIGN,
  MBEDTLS_PSA_BUILTIN_ALG_RSA_PSS,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_KEY_PAIR_BASIC,
  MBEDTLS_RSA_GEN_KEY_MIN_BITS,
} from "@tinsel/config";
import type { Hash, Task } from "@tinsel/core";
import * as rsa from "@tinsel/rsa";
import type { CreatedKey } from "../drivers/types.ts";
import {
  ALG_IS_RSA_OAEP,
  ALG_IS_RSA_PKCS1V15_SIGN,
  ALG_IS_RSA_PSS,
  ALG_IS_RSA_PSS_ANY_SALT,
  ALG_RSA_PKCS1V15_CRYPT,
  ALG_SIGN_GET_HASH,
  KEY_TYPE_RSA_KEY_PAIR,
  VENDOR_RSA_MAX_KEY_BITS,
} from "../encodings/index.ts";
import { invalid, unsupported, unsupportedAlgorithm } from "../errors.ts";
import type { KeyAttributes } from "../keys/attributes.ts";
import type { Key } from "../keys/key.ts";
import { random } from "../state.ts";
import { hashIn } from "./hashes.ts";

function checkSize(bits: number): number {
  if (bits % 8 === 0 && bits <= VENDOR_RSA_MAX_KEY_BITS) return bits;
  return unsupported(`An RSA key of ${bits} bits`);
}

export function importRsaPair(_: KeyAttributes, data: Uint8Array): CreatedKey {
  // The size comes first, since it bounds the work of checking the rest.
  const fields = new DerReader(new DerReader(data).contents(TAG_SEQUENCE));
  fields.integer();
  const bits = checkSize(bitLength(fields.unsigned()));
  const key = rsa.readPrivateKey(data);
  try {
    return { bits, material: rsa.writePrivateKey(key) };
  } finally {
    key[Symbol.dispose]();
  }
}

export function importRsaPublic(_: KeyAttributes, data: Uint8Array): CreatedKey {
  const key = rsa.readPublicKey(data);
  return { bits: checkSize(key.bits), material: rsa.writePublicKey(key) };
}

function exponentOf(custom: Uint8Array): number | undefined {
  if (custom.length === 0) return undefined;
  if (bitLength(custom) > 31) unsupported("An RSA exponent of more than 31 bits");
  return custom.reduce((value, byte) => value * 256 + byte, 0);
}

export function* generateRsa({ bits }: KeyAttributes, custom: Uint8Array): Task<Uint8Array> {
  if (checkSize(bits) < MBEDTLS_RSA_GEN_KEY_MIN_BITS) {
    invalid(`An RSA key needs at least ${MBEDTLS_RSA_GEN_KEY_MIN_BITS} bits.`);
  }
  const key = yield* rsa.generateKeyTask({ bits, exponent: exponentOf(custom), random });
  try {
    return rsa.writePrivateKey(key);
  } finally {
    key[Symbol.dispose]();
  }
}

const privateOf = (key: Key): rsa.RsaPrivateKey =>
  key.prepared(0, () => rsa.readPrivateKey(key.material));

const publicOf = (key: Key): rsa.RsaPublicKey =>
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_KEY_PAIR_BASIC && key.attributes.type === KEY_TYPE_RSA_KEY_PAIR
    ? privateOf(key).publicKey
    : key.prepared(0, () => rsa.readPublicKey(key.material));

export const rsaPublicMaterial = (key: Key): Uint8Array => rsa.writePublicKey(publicOf(key));

const hashIfAny = (algorithm: number): Hash | undefined =>
  ALG_SIGN_GET_HASH(algorithm) ? hashIn(algorithm) : undefined;

/** As long as the hash, or else as long as fits. */
function saltLength(key: Key, hash: Hash): number {
  const room = key.attributes.bits / 8 - hash.size - 2;
  return room < 0
    ? invalid(`${hash.hashName} is too long for this key.`)
    : Math.min(hash.size, room);
}

export function signRsa(key: Key, algorithm: number, digest: Uint8Array): Uint8Array {
  if (MBEDTLS_PSA_BUILTIN_ALG_RSA_PKCS1V15_SIGN && ALG_IS_RSA_PKCS1V15_SIGN(algorithm)) {
    return rsa.signPkcs1(privateOf(key), hashIfAny(algorithm), digest, { random });
  }
  if (!(MBEDTLS_PSA_BUILTIN_ALG_RSA_PSS && ALG_IS_RSA_PSS(algorithm)))
    return unsupportedAlgorithm(algorithm);
  const hash = hashIn(algorithm);
  return rsa.signPss(privateOf(key), hash, digest, { random, saltLength: saltLength(key, hash) });
}

export function verifyRsa(
  key: Key,
  algorithm: number,
  digest: Uint8Array,
  signature: Uint8Array,
): boolean {
  if (MBEDTLS_PSA_BUILTIN_ALG_RSA_PKCS1V15_SIGN && ALG_IS_RSA_PKCS1V15_SIGN(algorithm)) {
    return rsa.verifyPkcs1(publicOf(key), hashIfAny(algorithm), digest, signature);
  }
  if (!(MBEDTLS_PSA_BUILTIN_ALG_RSA_PSS && ALG_IS_RSA_PSS(algorithm)))
    return unsupportedAlgorithm(algorithm);
  const hash = hashIn(algorithm);
  const standard = saltLength(key, hash);
  const options = ALG_IS_RSA_PSS_ANY_SALT(algorithm) ? {} : { saltLength: standard };
  return rsa.verifyPss(publicOf(key), hash, digest, signature, options);
}

export function encryptRsa(
  key: Key,
  algorithm: number,
  input: Uint8Array,
  label: Uint8Array,
): Uint8Array {
  if (MBEDTLS_PSA_BUILTIN_ALG_RSA_OAEP && ALG_IS_RSA_OAEP(algorithm)) {
    return rsa.encryptOaep(publicOf(key), hashIn(algorithm), input, { label, random });
  }
  return MBEDTLS_PSA_BUILTIN_ALG_RSA_PKCS1V15_CRYPT && algorithm === ALG_RSA_PKCS1V15_CRYPT
    ? rsa.encryptPkcs1(publicOf(key), input, { random })
    : unsupportedAlgorithm(algorithm);
}

/** With `fallback`, bad padding gives that instead, in constant time. */
export function decryptRsa(
  key: Key,
  algorithm: number,
  input: Uint8Array,
  label: Uint8Array,
  fallback?: Uint8Array,
): Uint8Array {
  if (MBEDTLS_PSA_BUILTIN_ALG_RSA_OAEP && ALG_IS_RSA_OAEP(algorithm)) {
    return rsa.decryptOaep(privateOf(key), hashIn(algorithm), input, { label, random, fallback });
  }
  return MBEDTLS_PSA_BUILTIN_ALG_RSA_PKCS1V15_CRYPT && algorithm === ALG_RSA_PKCS1V15_CRYPT
    ? rsa.decryptPkcs1(privateOf(key), input, { random, fallback })
    : unsupportedAlgorithm(algorithm);
}
