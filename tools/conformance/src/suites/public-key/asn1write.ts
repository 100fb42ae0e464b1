import {
  derAlgorithm,
  derBitString,
  derBoolean,
  derElement,
  derInteger,
  derLength,
  derNamedBits,
  derNull,
  derOctetString,
  oidToString,
  TAG_ENUMERATED,
  TAG_OCTET_STRING,
} from "@tinsel/asn1";
import type { Suite } from "../../suite.ts";

export const suite: Suite = {
  functions: {
    mbedtls_asn1_write_null: (c) => c.equal(derNull(), c.bytes("expected")),
    mbedtls_asn1_write_bool: (c) => c.equal(derBoolean(c.int("val") !== 0), c.bytes("expected")),
    mbedtls_asn1_write_int: (c) => c.equal(derInteger(c.int("val")), c.bytes("expected")),
    mbedtls_asn1_write_enum: (c) =>
      c.equal(derInteger(c.int("val"), TAG_ENUMERATED), c.bytes("expected")),
    mbedtls_asn1_write_mpi: (c) => c.equal(derInteger(c.bytes("val")), c.bytes("expected")),
    mbedtls_asn1_write_string(c) {
      const tag = c.int("tag");
      const content = c.bytes("content");
      c.equal(
        tag === TAG_OCTET_STRING ? derOctetString(content) : derElement(tag, [content]),
        c.bytes("expected"),
      );
    },
    mbedtls_asn1_write_algorithm_identifier(c) {
      // The expected bytes stop where the parameters start, unless those are NULL.
      const length = c.int("par_len");
      const expected = c.bytes("expected");
      const der = derAlgorithm(
        oidToString(c.bytes("oid")),
        length ? new Uint8Array(length) : derNull(),
      );
      c.equal(der.subarray(0, der.length - length), expected);
    },
    mbedtls_asn1_write_len: (c) => c.equal(derLength(c.int("len")), c.bytes("asn1")),
    test_asn1_write_bitstrings(c) {
      const write = c.int("is_named") ? derNamedBits : derBitString;
      c.equal(write(c.bytes("bitstring"), c.int("bits")), c.bytes("expected"));
    },
  },
  skip: [
    {
      reason: "passes too small an output buffer",
      functions: ["mbedtls_asn1_write_len"],
      when: (c) => c.int("result") < 0,
    },
    {
      reason: "stores into a linked list",
      functions: [
        "store_named_data_find",
        "store_named_data_val_found",
        "store_named_data_val_new",
      ],
    },
  ],
};
