import { aes, type BlockCipher, type KeyWrap, kw, kwp, selfTest } from "@tinsel/cipher";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { blockCipherOf, zeros } from "./ciphers/shared.ts";

const wrapperOf = (c: Case, cipher: BlockCipher, key: Uint8Array): KeyWrap =>
  (c.int("mode") === c.constant("MBEDTLS_KW_MODE_KWP") ? kwp : kw)(cipher, key);

export const suite: Suite = {
  functions: {
    mbedtls_nist_kw_setkey: (c) =>
      c.status(c.int("result"), () => kw(blockCipherOf(c, 0), zeros(c.int("key_size") / 8))),
    mbedtls_nist_kw_wrap(c) {
      using wrapper = wrapperOf(c, blockCipherOf(c, 0), c.bytes("key"));
      c.equal(wrapper.wrap(c.bytes("msg")), c.bytes("expected_result"));
    },
    mbedtls_nist_kw_unwrap(c) {
      using wrapper = wrapperOf(c, blockCipherOf(c, 0), c.bytes("key"));
      const plaintext = c.status(c.int("expected_ret"), () => wrapper.unwrap(c.bytes("msg")));
      if (plaintext) c.equal(plaintext, c.bytes("expected_result"));
    },
    nist_kw_plaintext_lengths(c) {
      using wrapper = wrapperOf(c, aes, zeros(16));
      const length = c.int("in_len");
      const wrapped = c.status(c.int("res"), () =>
        wrapper.wrap(zeros(length), zeros(c.int("out_len"))),
      );
      if (wrapped) c.equal(wrapped.length, 8 * Math.ceil(length / 8) + 8, "The length");
    },
    nist_kw_ciphertext_lengths(c) {
      using wrapper = wrapperOf(c, aes, zeros(16));
      c.status(c.int("res") || "MBEDTLS_ERR_CIPHER_AUTH_FAILED", () =>
        wrapper.unwrap(zeros(c.int("in_len")), zeros(c.int("out_len"))),
      );
    },
    mbedtls_nist_kw_mix_contexts(c) {
      for (const mode of [kw, kwp]) {
        using first = mode(aes, zeros(16));
        using second = mode(aes, zeros(16));
        c.equal(second.unwrap(first.wrap(zeros(32))), zeros(32));
        c.equal(first.unwrap(second.wrap(zeros(32))), zeros(32));
      }
    },
    mbedtls_nist_kw_self_test: selfTest,
  },
};
