import { chachaPoly, selfTest } from "@tinsel/cipher";
import { concat } from "@tinsel/core";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { checkMessage, checkRefused, type Message, zeros } from "./ciphers/shared.ts";

const message = (c: Case, plain: number, encrypted: number): Message => ({
  nonce: c.bytes(1),
  aad: c.bytes(2),
  plaintext: c.bytes(plain),
  sealed: concat(c.bytes(encrypted), c.bytes(5)),
});

export const suite: Suite = {
  functions: {
    mbedtls_chachapoly_enc(c) {
      using aead = chachaPoly(c.bytes(0));
      checkMessage(c, aead, "encrypt", message(c, 3, 4), false);
    },
    mbedtls_chachapoly_dec(c) {
      using aead = chachaPoly(c.bytes(0));
      if (c.int("ret_exp")) checkRefused(c, aead, c.int("ret_exp"), message(c, 4, 3));
      else checkMessage(c, aead, "decrypt", message(c, 4, 3), false);
    },
    // There is no operation before `start`, so the calls that C makes before it cannot be written.
    chachapoly_state(c) {
      using aead = chachaPoly(zeros(32));
      const operation = aead.start("encrypt", zeros(12));
      const refused = (action: () => unknown): unknown =>
        c.status("MBEDTLS_ERR_CHACHAPOLY_BAD_STATE", action);
      operation.updateAad(zeros(1));
      operation.updateAad(zeros(1));
      operation.update(zeros(1));
      refused(() => operation.updateAad(zeros(1)));
      operation.update(zeros(1));
      operation.finish();
      refused(() => operation.update(zeros(1)));
      refused(() => operation.updateAad(zeros(1)));
      refused(() => operation.finish());
    },
    chachapoly_selftest: selfTest,
  },
};
