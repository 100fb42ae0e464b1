import { readPem, writePem } from "@tinsel/asn1";
import { decodePemBlock } from "@tinsel/pk";
import type { Suite } from "../../suite.ts";

// The C functions take any two strings as armour. Tinsel takes a label, so these stand in for them.
const BEGIN = "-----BEGIN TEST-----";
const END = "-----END TEST-----";

export const suite: Suite = {
  functions: {
    mbedtls_pem_write_buffer(c) {
      const expected = c
        .text("result_str")
        .replace(c.text("start"), `${BEGIN}\n`)
        .replace(c.text("end"), `${END}\n`);
      c.equal(writePem("TEST", c.bytes("buf")), expected);
    },
    mbedtls_pem_read_buffer(c) {
      const [block] = readPem(
        c.text("data").replace(c.text("header"), BEGIN).replace(c.text("footer"), END),
      );
      const der = c.status(c.int("res"), () => decodePemBlock(block, c.text("pwd") || undefined));
      if (der) c.equal(der, c.bytes("out"));
    },
  },
  skip: [{ reason: "measures an output buffer", functions: ["mbedtls_pem_write_buffer_lengths"] }],
};
