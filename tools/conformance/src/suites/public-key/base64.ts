import { fromBase64, selfTest, toBase64 } from "@tinsel/asn1";
import { fromLatin1, toUtf8 } from "@tinsel/core";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";

function decode(c: Case, text: string, expected: Uint8Array): void {
  const bytes = c.status(c.int("result"), () => fromBase64(text));
  if (bytes) c.equal(bytes, expected);
}

export const suite: Suite = {
  functions: {
    mbedtls_base64_encode: (c) =>
      c.equal(toBase64(toUtf8(c.text("src_string"))), c.text("dst_string")),
    base64_encode_hex: (c) => c.equal(toBase64(c.bytes("src")), c.text("dst")),
    mbedtls_base64_decode: (c) => decode(c, c.text("src_string"), toUtf8(c.text("dst_string"))),
    base64_decode_hex: (c) => decode(c, c.text("src"), c.bytes("dst")),
    base64_decode_hex_src: (c) => decode(c, fromLatin1(c.bytes("src")), toUtf8(c.text("dst_ref"))),
    base64_selftest: () => selfTest(),
  },
  skip: [
    {
      reason: "passes too small an output buffer",
      functions: ["mbedtls_base64_encode", "base64_encode_hex", "base64_decode_hex"],
      when: (c) => c.raw("result").includes("BUFFER_TOO_SMALL"),
    },
  ],
};
