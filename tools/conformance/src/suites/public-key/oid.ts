import { hashNameOfHmacOid, hashNameOfOid, oidFromString, oidToString } from "@tinsel/asn1";
import { hashByName } from "@tinsel/md";
import { generateKey } from "@tinsel/pk";
import { createRequest, type ExtensionOptions, oidInfo, parseRequest } from "@tinsel/x509";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { EXTENSION_FIELDS } from "../x509/helpers/bits.ts";

const oidOf = (c: Case): string => oidToString(c.bytes("oid"));
const describes = (c: Case): void => c.equal(oidInfo(oidOf(c)) ?? "", c.text("result_str"));
const namesHash = (c: Case, name = ""): void =>
  c.equal(hashByName(name)?.id ?? -1, c.int("exp_md_id"));

const EVERY_EXTENSION: ExtensionOptions = {
  ca: true,
  keyUsage: ["keyCertSign"],
  extendedKeyUsage: ["serverAuth"],
  altNames: ["example.com"],
  netscapeType: ["sslCa"],
  policies: ["2.5.29.32.0"],
};

export const suite: Suite = {
  functions: {
    oid_get_certificate_policies: describes,
    oid_get_extended_key_usage: describes,
    oid_get_md_alg_id: (c) => namesHash(c, hashNameOfOid(oidOf(c))),
    mbedtls_oid_get_md_hmac: (c) => namesHash(c, hashNameOfHmacOid(oidOf(c))),
    oid_get_x509_extension(c) {
      // An extension's type shows in the field that the parser fills from it.
      using signer = generateKey();
      const oid = oidOf(c);
      const { extensions } = createRequest({ subject: "CN=a", signer, ...EVERY_EXTENSION });
      const value = extensions.find((it) => it.oid === oid)?.value ?? Uint8Array.of(5, 0);
      const request = parseRequest(
        createRequest({ subject: "CN=a", signer, extensions: [{ oid, critical: false, value }] })
          .der,
      );
      const [name] = Object.entries(EXTENSION_FIELDS).find(([, field]) => request[field]) ?? [];
      c.equal(name ? c.constant(`MBEDTLS_X509_EXT_${name}`) : 0, c.int("exp_type"));
    },
    oid_get_numeric_string(c) {
      const text = c.status(c.int("error_ret"), () => oidOf(c));
      if (text) c.equal(text, c.text("result_str"));
    },
    oid_from_numeric_string(c) {
      const bytes = c.status(c.int("error_ret"), () => oidFromString(c.text("oid_str")));
      if (bytes) c.equal(bytes, c.bytes("exp_oid_buf"));
    },
  },
};
