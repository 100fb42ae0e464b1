import { defaultRandom, EMPTY } from "@tinsel/core";
import { type LmsPrivateKey, openKey, parsePublicKey } from "@tinsel/lms";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { checkSigning, importing, verifying } from "./lms-case.ts";

const keyOf = (c: Case): LmsPrivateKey =>
  openKey({
    keyId: defaultRandom(16),
    seed: c.bytes("seed"),
    nextLeaf: 0,
    save: (next) => c.equal(next, 1, "The next leaf"),
  });

export const suite: Suite = {
  functions: {
    lms_sign_verify_test: (c) => checkSigning(c, parsePublicKey, keyOf(c), c.bytes("msg")),
    lms_sign_verify_null_msg_test: (c) => checkSigning(c, parsePublicKey, keyOf(c), EMPTY),
    lms_verify_test: verifying(parsePublicKey),
    lms_import_export_test: importing(parsePublicKey),
  },
};
