import { MBEDTLS_PKCS1_V15, MBEDTLS_PKCS1_V21, MBEDTLS_SHA256_C } from "@tinsel/config";
import { fail, type Hash } from "@tinsel/core";
import { sha256 } from "@tinsel/md";
import * as rsa from "@tinsel/rsa";
import { badInput, lacking, mismatch } from "../errors.ts";
import type { EncryptOptions, LocalPrivateKey, PublicKey } from "../types.ts";
import { digestOf, hashOf } from "./hashing.ts";

function oaepHash({ hash }: EncryptOptions): Hash {
  return hash ?? (MBEDTLS_SHA256_C ? sha256 : lacking("SHA-256", "MBEDTLS_SHA256_C"));
}

function noPadding(name: string): never {
  if (["pkcs1", "rsa-pkcs1"].includes(name)) lacking(name, "MBEDTLS_PKCS1_V15");
  if (["oaep", "rsa-pss"].includes(name)) lacking(name, "MBEDTLS_PKCS1_V21");
  return name ? mismatch("rsa", name) : badInput('The padding is "oaep" or "pkcs1".');
}

/** An RSA public key behind the common interface. */
export function rsaPublicKey(key: rsa.RsaPublicKey): PublicKey {
  // This bounds the work that a peer's certificate can cause.
  if (key.bits > 3072 && key.e.length > 8) {
    fail(
      "MBEDTLS_ERR_RSA_KEY_CHECK_FAILED",
      "The RSA key has an exponent above the limit of 64 bits.",
    );
  }
  const verifyHash: PublicKey["verifyHash"] = (algorithm, digest, signature) => {
    if (MBEDTLS_PKCS1_V21 && algorithm.scheme === "rsa-pss") {
      return rsa.verifyPss(key, hashOf(algorithm), digest, signature, algorithm);
    }
    return (
      MBEDTLS_PKCS1_V15 &&
      algorithm.scheme === "rsa-pkcs1" &&
      rsa.verifyPkcs1(key, hashOf(algorithm), digest, signature)
    );
  };
  return {
    type: "rsa",
    bits: key.bits,
    n: key.n,
    e: key.e,
    verifyHash,
    verify: (algorithm, message, signature) =>
      verifyHash(algorithm, digestOf(algorithm, message), signature),
    encrypt(plaintext, options) {
      const padding = options?.padding;
      if (MBEDTLS_PKCS1_V15 && padding === "pkcs1")
        return rsa.encryptPkcs1(key, plaintext, options);
      return MBEDTLS_PKCS1_V21 && padding === "oaep"
        ? rsa.encryptOaep(key, oaepHash(options), plaintext, options)
        : noPadding(padding);
    },
  };
}

/** An RSA private key behind the common interface, which takes it over. */
export function rsaPrivateKey(key: rsa.RsaPrivateKey): LocalPrivateKey {
  const signHash: LocalPrivateKey["signHash"] = (algorithm, digest, options) => {
    if (MBEDTLS_PKCS1_V21 && algorithm.scheme === "rsa-pss") {
      return rsa.signPss(key, hashOf(algorithm), digest, { ...algorithm, random: options?.random });
    }
    return MBEDTLS_PKCS1_V15 && algorithm.scheme === "rsa-pkcs1"
      ? rsa.signPkcs1(key, hashOf(algorithm), digest, options)
      : noPadding(algorithm.scheme);
  };
  return {
    publicKey: rsaPublicKey(key.publicKey),
    signHash,
    sign: (algorithm, message, options) =>
      signHash(algorithm, digestOf(algorithm, message), options),
    decrypt(ciphertext, options) {
      const padding = options?.padding;
      if (MBEDTLS_PKCS1_V15 && padding === "pkcs1")
        return rsa.decryptPkcs1(key, ciphertext, options);
      return MBEDTLS_PKCS1_V21 && padding === "oaep"
        ? rsa.decryptOaep(key, oaepHash(options), ciphertext, options)
        : noPadding(padding);
    },
    exportSecret: () => rsa.writePrivateKey(key),
    [Symbol.dispose]: key[Symbol.dispose],
  };
}
