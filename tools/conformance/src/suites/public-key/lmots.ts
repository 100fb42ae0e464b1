import { EMPTY } from "@tinsel/core";
import { type LmsPrivateKey, otsKey, parseOtsPublicKey } from "@tinsel/lms";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { checkSigning, importing, verifying } from "./lms-case.ts";

const keyOf = (c: Case): LmsPrivateKey =>
  otsKey({ keyId: c.bytes("key_id"), leaf: c.int("leaf_id"), seed: c.bytes("seed") });

export const suite: Suite = {
  functions: {
    lmots_sign_verify_test: (c) => checkSigning(c, parseOtsPublicKey, keyOf(c), c.bytes("msg")),
    lmots_sign_verify_null_msg_test: (c) => checkSigning(c, parseOtsPublicKey, keyOf(c), EMPTY),
    lmots_verify_test: verifying(parseOtsPublicKey),
    lmots_import_export_test: importing(parseOtsPublicKey),
    lmots_reuse_test(c) {
      const key = keyOf(c);
      key.sign(c.bytes("msg"));
      c.status("MBEDTLS_ERR_LMS_BAD_INPUT_DATA", () => key.sign(c.bytes("msg")));
    },
  },
};
