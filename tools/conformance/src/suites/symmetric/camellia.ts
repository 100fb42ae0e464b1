import { camellia, selfTest } from "@tinsel/cipher";
import type { Suite } from "../../suite.ts";
import { skipInvalidMode, wideCipherTests } from "./ciphers/shared.ts";

export const suite: Suite = {
  functions: { ...wideCipherTests("camellia", camellia), camellia_selftest: selfTest },
  skip: [skipInvalidMode("camellia_invalid_param")],
};
