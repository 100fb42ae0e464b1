import type { Hash } from "@tinsel/core";
import * as rsa from "@tinsel/rsa";
import type { Argument, Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import {
  checkOutput,
  checkVerdict,
  firstHash,
  rsaPrivate,
  rsaPublic,
  saltLengthAt,
  startingWith,
} from "./numbers.ts";

/** A digest of the wrong length for its hash is refused, which is as good as a no. */
function verify(c: Case, status: Argument, hash: Hash, options: rsa.PssOptions): void {
  const run = (): boolean =>
    rsa.verifyPss(rsaPublic(c), hash, digest, c.bytes("result_str"), options);
  const digest = c.bytes("hash_digest");
  if (digest.length !== hash.size && c.int(status)) c.status("MBEDTLS_ERR_RSA_BAD_INPUT_DATA", run);
  else checkVerdict(c, status, run());
}

export const suite: Suite = {
  functions: {
    pkcs1_rsaes_oaep_encrypt: (c) =>
      checkOutput(c, "result", "result_str", () =>
        rsa.encryptOaep(rsaPublic(c), firstHash(c, "hash"), c.bytes("message_str"), {
          random: startingWith(c.bytes("rnd_buf")),
        }),
      ),
    pkcs1_rsaes_oaep_decrypt: (c) =>
      checkOutput(c, "result", "result_str", () =>
        rsa.decryptOaep(rsaPrivate(c), firstHash(c, "hash"), c.bytes("message_str")),
      ),
    pkcs1_rsassa_pss_sign: (c) =>
      checkOutput(c, "result", "result_str", () =>
        rsa.signPss(rsaPrivate(c), firstHash(c, "digest", "hash"), c.bytes("hash_digest"), {
          mgfHash: firstHash(c, "hash", "digest"),
          saltLength: saltLengthAt(c, "fixed_salt_length"),
          random: startingWith(c.bytes("rnd_buf")),
        }),
      ),
    pkcs1_rsassa_pss_verify: (c) =>
      verify(c, "result", firstHash(c, "digest", "hash"), {
        mgfHash: firstHash(c, "hash", "digest"),
      }),
    pkcs1_rsassa_pss_verify_ext(c) {
      verify(c, "result_simple", firstHash(c, "msg_digest_id", "ctx_hash"), {
        mgfHash: firstHash(c, "ctx_hash", "msg_digest_id"),
      });
      verify(c, "result_full", firstHash(c, "msg_digest_id", "mgf_hash"), {
        mgfHash: firstHash(c, "mgf_hash"),
        saltLength: saltLengthAt(c, "salt_len"),
      });
    },
  },
};
