import {
  aes,
  aria,
  type BlockCipher,
  camellia,
  cipherById,
  cmac,
  createCmac,
  des3,
  type MacContext,
  selfTest,
} from "@tinsel/cipher";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { zeros } from "./ciphers/shared.ts";

function cipherOf(c: Case): BlockCipher {
  const family = cipherById(c.int("cipher_type"))?.family;
  const cipher = [aes, aria, camellia, des3].find(({ name }) => name === family);
  if (!cipher) throw new Error(`${c.raw("cipher_type")} is not in the list of ciphers.`);
  return cipher;
}

/** The arguments from `first` on are `count` parts, each with its length or -1, and then the tag. */
function checkTag(c: Case, context: MacContext, first: number, count: number): void {
  for (let at = first; at < first + 2 * count; at += 2) {
    if (c.int(at + 1) >= 0) context.update(c.bytes(at).subarray(0, c.int(at + 1)));
  }
  c.equal(context.finish(), c.bytes(first + 2 * count));
}

export const suite: Suite = {
  functions: {
    mbedtls_cmac_setkey: (c) =>
      c.status(c.int("result"), () => cmac(cipherOf(c), zeros(c.int("key_size") / 8), zeros(16))),
    mbedtls_cmac_multiple_blocks(c) {
      using context = createCmac(cipherOf(c), c.bytes("key"));
      checkTag(c, context, 4, 4);
    },
    mbedtls_cmac_multiple_operations_same_key(c) {
      using context = createCmac(cipherOf(c), c.bytes("key"));
      checkTag(c, context, 4, 3);
      checkTag(c, context, 11, 3);
    },
    mbedtls_cmac_self_test: selfTest,
  },
  skip: [{ reason: "passes null pointers", functions: ["mbedtls_cmac_null_args"] }],
};
