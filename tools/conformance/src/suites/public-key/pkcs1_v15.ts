import * as rsa from "@tinsel/rsa";
import type { Suite } from "../../suite.ts";
import {
  checkOutput,
  checkVerdict,
  expects,
  hashAt,
  rsaPrivate,
  rsaPublic,
  startingWith,
} from "./numbers.ts";

/** The decoding cases give the start of a 128-byte block, and bring no key of their own. */
let decodingKey: rsa.RsaPrivateKey | undefined;

export const suite: Suite = {
  functions: {
    pkcs1_rsaes_v15_encrypt(c) {
      const [key, message] = [rsaPublic(c), c.bytes("message_str")];
      const random = startingWith(c.bytes("rnd_buf"));
      checkOutput(c, "result", "result_str", () => rsa.encryptPkcs1(key, message, { random }));
    },
    pkcs1_rsaes_v15_decrypt: (c) =>
      checkOutput(c, "result", "result_str", () =>
        rsa.decryptPkcs1(rsaPrivate(c), c.bytes("message_str")),
      ),
    pkcs1_rsassa_v15_sign: (c) =>
      checkOutput(c, "result", "result_str", () =>
        rsa.signPkcs1(rsaPrivate(c), hashAt(c, "digest"), c.bytes("message_str")),
      ),
    pkcs1_rsassa_v15_verify: (c) =>
      checkVerdict(
        c,
        "result",
        rsa.verifyPkcs1(
          rsaPublic(c),
          hashAt(c, "digest"),
          c.bytes("message_str"),
          c.bytes("result_str"),
        ),
      ),
    pkcs1_v15_decode(c) {
      decodingKey ??= rsa.generateKey({ bits: 1024 });
      const key = decodingKey;
      const block = new Uint8Array(128).fill(0x64);
      block.set(c.bytes(0));
      const message = c.status(c.int(3), () => rsa.decryptPkcs1(key, key.publicKey.apply(block)));
      if (message) c.equal(message, block.subarray(128 - c.int(1)));
    },
  },
  skip: [
    {
      reason: "is about the size of an output buffer",
      functions: ["pkcs1_v15_decode"],
      when: (c) => expects(c, 3, "MBEDTLS_ERR_RSA_OUTPUT_TOO_LARGE"),
    },
  ],
};
