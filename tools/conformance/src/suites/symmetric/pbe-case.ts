import { DerReader, derElement } from "@tinsel/asn1";
import type { pbeEncrypt } from "@tinsel/kdf";
import type { Case } from "../../case.ts";
import type { SkipRule } from "../../suite.ts";

/** Runs a case of password-based encryption or decryption under the scheme with this OID. */
export function runPbe(c: Case, oid: string, operation: typeof pbeEncrypt): void {
  const parameters = new DerReader(
    derElement(c.int("params_tag"), [c.bytes("params_hex")]),
  ).element();
  const output = c.status(c.int("ref_ret"), () =>
    operation({ oid, parameters }, c.bytes("pw"), c.bytes("data")),
  );
  if (output) c.equal(output, c.bytes("ref_out"));
}

/** The cases of these functions that expect their output buffer to be too small. */
export const smallBuffer = (...functions: string[]): SkipRule => ({
  reason: "is about the size of an output buffer",
  functions,
  when: (c) => c.raw("ref_ret") === "MBEDTLS_ERR_ASN1_BUF_TOO_SMALL",
});
