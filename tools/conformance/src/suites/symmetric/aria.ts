import { aria, ctr, selfTest } from "@tinsel/cipher";
import type { Suite } from "../../suite.ts";
import { bothWays, modeTest, skipInvalidMode, wideCipherTests } from "./ciphers/shared.ts";

export const suite: Suite = {
  functions: {
    ...wideCipherTests("aria", aria),
    ...bothWays("aria_*_ctr", modeTest(aria, ctr)),
    aria_selftest: selfTest,
  },
  skip: [skipInvalidMode("aria_invalid_param")],
};
