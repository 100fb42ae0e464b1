import { md5, ripemd160, selfTest } from "@tinsel/md";
import type { Suite } from "../../suite.ts";

export const suite: Suite = {
  functions: {
    md5_text: (c) => c.equal(md5(c.text("text_src_string")), c.bytes("hash")),
    ripemd160_text: (c) => c.equal(ripemd160(c.text("text_src_string")), c.bytes("hash")),
    md5_selftest: selfTest,
    ripemd160_selftest: selfTest,
  },
};
