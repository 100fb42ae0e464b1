// What the cases of LMS and LM-OTS have in common.

import type { LmsPrivateKey, LmsPublicKey } from "@tinsel/lms";
import type { Case } from "../../case.ts";
import { flipped } from "../../checks.ts";
import type { TestFunction } from "../../suite.ts";

type Parse = (bytes: Uint8Array) => LmsPublicKey;

/** Checks the verdict, and that a good signature fails once altered or cut short. */
export const verifying =
  (parse: Parse): TestFunction =>
  (c) => {
    const { verify } = parse(c.bytes("pub_key"));
    const [message, signature] = [c.bytes("msg"), c.bytes("sig")];
    const good = verify(message, signature);
    c.equal(good ? 0 : c.constant("MBEDTLS_ERR_LMS_VERIFY_FAILED"), c.int("expected_rc"));
    if (!good) return;
    for (const at of message.length > 0 ? [0, message.length - 1] : []) {
      c.check(!verify(flipped(message, at), signature), "An altered message fails");
    }
    for (const at of [0, signature.length - 1]) {
      c.check(!verify(message, flipped(signature, at)), "An altered signature fails");
    }
    for (let length = 0; length < signature.length; length++) {
      c.check(!verify(message, signature.subarray(0, length)), "A shortened signature fails");
    }
  };

/** Checks that a public key is refused, or comes back as it went in. */
export const importing =
  (parse: Parse): TestFunction =>
  (c) => {
    const key = c.status(c.int("expected_import_rc"), () => parse(c.bytes("pub_key")));
    if (key) c.equal(key.bytes, c.bytes("pub_key"));
  };

/** Signs, and verifies under the exported public key. */
export function checkSigning(c: Case, parse: Parse, key: LmsPrivateKey, message: Uint8Array): void {
  c.check(parse(key.publicKey.bytes).verify(message, key.sign(message)), "The signature is good");
}
