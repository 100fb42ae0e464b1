import { hkdf, hkdfExpand, hkdfExtract } from "@tinsel/kdf";
import { sha256 } from "@tinsel/md";
import type { Suite } from "../../suite.ts";
import { hashArgument } from "./hash-argument.ts";

export const suite: Suite = {
  functions: {
    test_hkdf(c) {
      const expected = c.bytes("expected_okm");
      const options = { salt: c.bytes("salt"), info: c.bytes("info"), length: expected.length };
      c.equal(hkdf(hashArgument(c, "md_alg"), c.bytes("ikm"), options), expected);
    },
    test_hkdf_extract(c) {
      c.equal(
        hkdfExtract(hashArgument(c, "md_alg"), c.bytes("salt"), c.bytes("ikm")),
        c.bytes("prk"),
      );
    },
    test_hkdf_expand(c) {
      const okm = c.bytes("okm");
      c.equal(
        hkdfExpand(hashArgument(c, "md_alg"), c.bytes("prk"), c.bytes("info"), okm.length),
        okm,
      );
    },
    test_hkdf_expand_ret(c) {
      c.equal(c.int("hash_len"), sha256.size, "The size of the hash");
      const prk = new Uint8Array(c.int("prk_len"));
      c.status(c.int("ret"), () => hkdfExpand(sha256, prk, "", c.int("okm_len")));
    },
  },
  skip: [
    {
      reason: "forges a hash's struct with a size of zero",
      functions: ["test_hkdf_extract_ret", "test_hkdf_expand_ret"],
      when: (c) => c.int("hash_len") === 0,
    },
    {
      reason: "passes a null pointer",
      functions: ["test_hkdf_expand_ret"],
      when: (c) => c.int("okm_len") === 0,
    },
  ],
};
