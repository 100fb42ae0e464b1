import { pbeDecrypt, pbeEncrypt, pkcs12Kdf } from "@tinsel/kdf";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { hashArgument } from "./hash-argument.ts";
import { runPbe, smallBuffer } from "./pbe-case.ts";

/** The OID of the scheme that a case gives as a hash and a cipher. */
function schemeOid(c: Case): string {
  c.equal(
    `${c.raw("md")} ${c.raw("cipher")}`,
    "MBEDTLS_MD_SHA1 MBEDTLS_CIPHER_DES_EDE3_CBC",
    "The scheme",
  );
  return "1.2.840.113549.1.12.1.3";
}

export const suite: Suite = {
  functions: {
    pkcs12_derive_key(c) {
      const options = {
        purpose: "key",
        iterations: c.int("iterations"),
        length: c.int("key_size_arg"),
      } as const;
      const key = c.status(c.int("expected_status"), () =>
        pkcs12Kdf(
          hashArgument(c, "md_type"),
          c.bytes("password_arg"),
          c.bytes("salt_arg"),
          options,
        ),
      );
      if (key) c.equal(key, c.bytes("expected_output"));
    },
    pkcs12_pbe_encrypt: (c) => runPbe(c, schemeOid(c), pbeEncrypt),
    pkcs12_pbe_decrypt: (c) => runPbe(c, schemeOid(c), pbeDecrypt),
  },
  skip: [
    smallBuffer("pkcs12_pbe_encrypt", "pkcs12_pbe_decrypt"),
    {
      reason: "passes a null pointer with a length",
      functions: ["pkcs12_derive_key"],
      when: (c) =>
        ["password", "salt"].some(
          (name) => c.raw(`${name}_usage`) === "USE_NULL_INPUT" && c.text(`${name}_arg`) !== "",
        ),
    },
  ],
};
