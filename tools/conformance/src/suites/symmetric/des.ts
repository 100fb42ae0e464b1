import { des, des3, hasDesParity, isWeakDesKey, selfTest, withDesParity } from "@tinsel/cipher";
import type { Suite } from "../../suite.ts";
import { bothWays, cbcTest, zeros } from "./ciphers/shared.ts";

export const suite: Suite = {
  functions: {
    ...bothWays("des_*_ecb", (c, direction) => {
      using key = des.key(c.bytes(0));
      c.equal(key[direction](c.bytes(1)), c.bytes(2));
    }),
    ...bothWays("des3_*_ecb", (c, direction) => {
      using key = des3.key(c.bytes(1).subarray(0, 8 * c.int("key_count")));
      c.equal(key[direction](c.bytes(2)), c.bytes(3));
    }),
    ...bothWays("des_*_cbc", cbcTest(des)),
    ...bothWays("des3_*_cbc", cbcTest(des3, 1)),
    // C knows a weak key only with the right parity, although DES ignores those bits.
    des_check_weak: (c) =>
      c.equal(Number(isWeakDesKey(c.bytes("key")) && hasDesParity(c.bytes("key"))), c.int("ret")),
    des_key_parity_run(c) {
      for (let first = 0; first < 256; first += 8) {
        const key = withDesParity(zeros(8).map((_, i) => first + i));
        const ones = Array.from(key, (byte) => byte.toString(2).replaceAll("0", "").length);
        c.check(
          ones.every((count) => count % 2 === 1),
          "Every byte has odd parity",
        );
        c.check(hasDesParity(key), "The parity is recognised");
      }
    },
    des_selftest: selfTest,
  },
};
