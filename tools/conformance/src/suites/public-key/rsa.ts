import { type Random, uintToBytes } from "@tinsel/core";
import * as rsa from "@tinsel/rsa";
import type { Suite } from "../../suite.ts";
import { checkOutput, checkVerdict, expects, hashAt, rsaPrivate, rsaPublic } from "./numbers.ts";

/** Mbed TLS's generator for tests: XTEA in a loop, from a zero key and block. */
function pseudoRandom(): Random {
  let [v0, v1] = [0, 0];
  const word = (): Uint8Array => {
    for (let round = 0, sum = 0; round < 32; round++) {
      v0 = (v0 + ((((v1 << 4) ^ (v1 >>> 5)) + v1) ^ sum)) >>> 0;
      sum = (sum + 0x9e3779b9) >>> 0;
      v1 = (v1 + ((((v0 << 4) ^ (v0 >>> 5)) + v0) ^ sum)) >>> 0;
    }
    return uintToBytes(v0, 4);
  };
  // It is asked for padding one byte at a time, and gives each the start of a new word.
  return (length) => Uint8Array.from({ length }, () => word()[0]);
}

export const suite: Suite = {
  functions: {
    mbedtls_rsa_pkcs1_sign: (c) =>
      checkOutput(c, "result", "result_str", () =>
        rsa.signPkcs1(rsaPrivate(c), hashAt(c, "digest"), c.bytes(0)),
      ),
    mbedtls_rsa_pkcs1_verify: (c) =>
      checkVerdict(
        c,
        "result",
        rsa.verifyPkcs1(rsaPublic(c), hashAt(c, "digest"), c.bytes(0), c.bytes("result_str")),
      ),
    rsa_pkcs1_sign_raw: (c) =>
      c.equal(rsa.signPkcs1(rsaPrivate(c), undefined, c.bytes(0)), c.bytes("result_str")),
    rsa_pkcs1_verify_raw: (c) =>
      checkVerdict(
        c,
        "correct",
        rsa.verifyPkcs1(rsaPublic(c), undefined, c.bytes(0), c.bytes("result_str")),
      ),
    mbedtls_rsa_pkcs1_encrypt: (c) =>
      checkOutput(c, "result", "result_str", () =>
        rsa.encryptPkcs1(rsaPublic(c), c.bytes(0), { random: pseudoRandom() }),
      ),
    rsa_pkcs1_encrypt_bad_rng: (c) =>
      c.status(c.int("result"), () =>
        rsa.encryptPkcs1(rsaPublic(c), c.bytes(0), { random: (length) => new Uint8Array(length) }),
      ),
    mbedtls_rsa_pkcs1_decrypt(c) {
      const key = rsaPrivate(c);
      // C reads a whole block, whatever the argument's length.
      const block = new Uint8Array(key.publicKey.size);
      block.set(c.bytes(0));
      checkOutput(c, "result", "result_str", () => rsa.decryptPkcs1(key, block));
    },
    mbedtls_rsa_public: (c) =>
      checkOutput(c, "result", "result_str", () => rsaPublic(c).apply(c.bytes(0))),
    mbedtls_rsa_private(c) {
      const key = rsaPrivate(c);
      for (let i = 0; i < 3; i++)
        checkOutput(c, "result", "result_str", () => key.apply(c.bytes(0)));
    },
    rsa_selftest: rsa.selfTest,
  },
  skip: [
    {
      reason: "is about a context's life cycle, or passes null pointers",
      functions: ["rsa_invalid_param", "rsa_init_free", "rsa_check_privkey_null"],
    },
    {
      reason: "names a hash by an invalid number",
      functions: ["mbedtls_rsa_pkcs1_sign", "mbedtls_rsa_pkcs1_verify"],
      when: (c) => c.int("digest") === 255,
    },
    {
      reason: "is about the size of an output buffer",
      functions: ["mbedtls_rsa_pkcs1_decrypt"],
      when: (c) => expects(c, "result", "MBEDTLS_ERR_RSA_OUTPUT_TOO_LARGE"),
    },
  ],
};
