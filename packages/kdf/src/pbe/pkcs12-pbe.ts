// The triple-DES schemes of RFC 7292, appendix C.
import { parsing, readDer } from "@tinsel/asn1";
import { des3 } from "@tinsel/cipher";
import { checkBytes, EMPTY, fromLatin1, fromUtf8 } from "@tinsel/core";
import { sha1 } from "@tinsel/md";
import { pkcs12Kdf } from "../pkcs12.ts";
import type { SchemeRow } from "./scheme.ts";

/** These schemes take characters. Bytes are read as UTF-8 where they can be, as OpenSSL does. */
function characters(password: string | Uint8Array): string {
  if (typeof password === "string") return password;
  return fromUtf8(checkBytes(password, "The password")) ?? fromLatin1(password);
}

const row = (arc: number, keyLength: number): SchemeRow => [
  `1.2.840.113549.1.12.1.${arc}`,
  (parameters) => {
    const { salt, iterations } = parsing(
      "MBEDTLS_ERR_PKCS12_PBE_INVALID_FORMAT",
      "The PKCS#12 header",
      () =>
        readDer(parameters?.der ?? EMPTY, (der) =>
          der.sequence((fields) => ({ salt: fields.octetString(), iterations: fields.integer() })),
        ),
    );
    return {
      family: "PKCS12",
      cipher: des3,
      iterations,
      derive(password) {
        const text = characters(password);
        return {
          key: pkcs12Kdf(sha1, text, salt, { purpose: "key", iterations, length: keyLength }),
          iv: pkcs12Kdf(sha1, text, salt, { purpose: "iv", iterations, length: 8 }),
        };
      },
    };
  },
];

/** pbeWithSHAAnd3-KeyTripleDES-CBC and pbeWithSHAAnd2-KeyTripleDES-CBC. */
export const pkcs12Rows = (): readonly SchemeRow[] => [row(3, 24), row(4, 16)];
