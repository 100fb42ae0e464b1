import { aes, cbc, cfb8, ctr, ofb, selfTest, xts } from "@tinsel/cipher";
import { equalBytes } from "@tinsel/core";
import type { Suite } from "../../suite.ts";
import {
  bothWays,
  checkMode,
  DIRECTIONS,
  modeTest,
  skipInvalidMode,
  wideCipherTests,
  zeros,
} from "./ciphers/shared.ts";

export const suite: Suite = {
  functions: {
    ...wideCipherTests("aes", aes),
    ...bothWays("aes_*_cfb8", modeTest(aes, cfb8)),
    ...bothWays("aes_*_xts", (c, direction) => {
      using mode = xts(aes, c.bytes(0));
      const [input, expected] = direction === "encrypt" ? [2, 3] : [3, 2];
      c.equal(mode[direction](c.bytes(1), c.bytes(input)), c.bytes(expected));
    }),
    aes_crypt_xts_size(c) {
      using mode = xts(aes, zeros(32));
      c.status(c.int("retval"), () => mode.encrypt(zeros(16), zeros(c.int("size"))));
    },
    aes_crypt_xts_keysize: (c) => c.status(c.int("retval"), () => xts(aes, zeros(c.int("size")))),
    aes_encrypt_ofb(c) {
      using mode = ofb(aes, c.bytes(1));
      checkMode(c, mode, "encrypt", [c.bytes(2), c.bytes(3), c.bytes(4)], c.int(0));
    },
    aes_ctr(c) {
      using mode = ctr(aes, c.bytes("key"));
      const differs = c.int("expected") !== 0;
      for (let length = Number(differs); length <= c.bytes("pt").length; length++) {
        const texts = ["pt", "ct"].map((name) => c.bytes(name).subarray(0, length));
        for (const [i, direction] of DIRECTIONS.entries()) {
          const output = mode[direction](c.bytes("ictr"), texts[i]);
          c.equal(!equalBytes(output, texts[1 - i]), differs, "Whether the output differs");
        }
      }
    },
    aes_encrypt_ctr_multipart(c) {
      const input = zeros(c.int("length")).map((_, i) => 37 * i);
      using mode = ctr(aes, zeros(16).fill(7));
      const whole = mode.encrypt(zeros(16), input);
      const operation = mode.start("encrypt", zeros(16));
      for (let at = 0, step = c.int("step_size"); at < input.length; at += step, step *= 2) {
        c.equal(operation.update(input.subarray(at, at + step)), whole.subarray(at, at + step));
      }
    },
    // The case goes on to pass offsets into the IV, which are kept inside an operation here.
    aes_misc_params(c) {
      const refused = (action: () => unknown): unknown =>
        c.status("MBEDTLS_ERR_AES_INVALID_INPUT_LENGTH", action);
      for (const length of [15, 17])
        refused(() => cbc(aes, zeros(16)).encrypt(zeros(16), zeros(length)));
      for (const length of [15, 2 ** 24 + 1])
        refused(() => xts(aes, zeros(32)).encrypt(zeros(16), zeros(length)));
    },
    aes_selftest: selfTest,
  },
  skip: [
    skipInvalidMode("aes_invalid_mode"),
    { reason: "copies a struct to another alignment", functions: ["aes_ecb_copy_context"] },
  ],
};
