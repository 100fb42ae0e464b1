import * as psa from "@tinsel/psa-core";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { read, smallBuffers } from "./support/session.ts";

/** Besides a buffer that is too small, C reports a size that its fixed buffers cannot hold this way. */
const TOO_SMALL = "MBEDTLS_ERR_ASN1_BUF_TOO_SMALL";

function convert(c: Case, conversion: (bits: number, input: Uint8Array) => Uint8Array): void {
  const [bits, input, expected] = read(c, "ibb");
  const output = c.status(c.fields.length > 3 ? c.int(3) : 0, () => conversion(bits, input));
  if (output) c.equal(output, expected);
}

export const suite: Suite = {
  skip: [
    {
      ...smallBuffers("ecdsa_raw_to_der", "ecdsa_der_to_raw"),
      when: (c) => c.fields.includes(TOO_SMALL),
    },
  ],
  functions: {
    ecdsa_raw_to_der: (c) => convert(c, psa.ecdsaRawToDer),
    ecdsa_raw_to_der_incremental: (c) => convert(c, psa.ecdsaRawToDer),
    ecdsa_der_to_raw(c) {
      convert(c, psa.ecdsaDerToRaw);
      const der = c.bytes(1);
      for (let length = 1; length < der.length; length++) {
        let refusal: unknown;
        try {
          psa.ecdsaDerToRaw(c.int(0), der.subarray(0, length));
        } catch (error) {
          refusal = c.statusOf(error);
        }
        c.check(refusal, `The first ${length} bytes alone are refused`);
      }
    },
  },
};
