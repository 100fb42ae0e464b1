import { chacha20, selfTest } from "@tinsel/cipher";
import type { Suite } from "../../suite.ts";
import { checkMode } from "./ciphers/shared.ts";

export const suite: Suite = {
  functions: {
    chacha20_crypt(c) {
      using stream = chacha20(c.bytes(0), c.int("counter") >>> 0);
      checkMode(c, stream, "encrypt", [c.bytes(1), c.bytes(3), c.bytes(4)]);
    },
    chacha20_self_test: selfTest,
  },
};
