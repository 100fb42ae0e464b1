import { createPoly1305, poly1305, selfTest } from "@tinsel/cipher";
import type { Suite } from "../../suite.ts";

export const suite: Suite = {
  functions: {
    mbedtls_poly1305(c) {
      const [key, expected, message] = [0, 1, 2].map((i) => c.bytes(i));
      c.equal(poly1305(key, message), expected);
      const context = createPoly1305(key).update(message.subarray(0, 1));
      c.equal(
        context.update(message.subarray(1, 2)).update(message.subarray(2)).finish(),
        expected,
      );
    },
    poly1305_selftest: selfTest,
  },
};
