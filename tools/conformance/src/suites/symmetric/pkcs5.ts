import { pbeDecrypt, pbeEncrypt, pbkdf2, selfTest } from "@tinsel/kdf";
import type { Suite } from "../../suite.ts";
import { hashArgument } from "./hash-argument.ts";
import { runPbe, smallBuffer } from "./pbe-case.ts";

const PBES2 = "1.2.840.113549.1.5.13";

export const suite: Suite = {
  functions: {
    pbkdf2_hmac(c) {
      const key = pbkdf2(
        hashArgument(c, "hash"),
        c.bytes("pw_str"),
        c.bytes("salt_str"),
        c.int("it_cnt"),
        c.int("key_len"),
      );
      c.equal(key, c.bytes("result_key_string"));
    },
    pbes2_encrypt: (c) => runPbe(c, PBES2, pbeEncrypt),
    pbes2_decrypt: (c) => runPbe(c, PBES2, pbeDecrypt),
    pkcs5_selftest: selfTest,
  },
  skip: [smallBuffer("pbes2_encrypt", "pbes2_decrypt")],
};
