import * as asn1 from "@tinsel/asn1";
import { fromHex, TinselError, toHex } from "@tinsel/core";
import { needProgram, run, thrownBy } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const { DerReader, readDer } = asn1;
const seeded = { seed: 690, numRuns: 200 };
const faultOf = (hex, read, options?) =>
  thrownBy(() => readDer(fromHex(hex), read, options)).code.replace("MBEDTLS_ERR_ASN1_", "");

describe("reading", () => {
  test.each([
    ["", "OUT_OF_DATA"],
    ["04", "OUT_OF_DATA"],
    ["040241", "OUT_OF_DATA"],
    ["0484ffffffff", "OUT_OF_DATA"],
    ["0480", "INVALID_LENGTH"],
    ["04850000000000", "INVALID_LENGTH"],
    ["0500", "UNEXPECTED_TAG"],
    ["040000", "LENGTH_MISMATCH"],
  ])("refuses %j as an OCTET STRING with %s", (hex, fault) => {
    expect(faultOf(hex, (der) => der.octetString())).toBe(fault);
  });

  test("keeps a field inside the element around it", () => {
    expect(faultOf("300204024142", (der) => der.sequence(() => der.octetString()))).toBe(
      "OUT_OF_DATA",
    );
    expect(faultOf("300404000400", (der) => der.sequence(() => der.octetString()))).toBe(
      "LENGTH_MISMATCH",
    );
  });

  test.each(["02810101", "0282000101", "02020001", "0201ff", "0200"])(
    "takes the BER integer %s unless strict",
    (hex) => {
      expect(() => readDer(fromHex(hex), (der) => der.unsigned())).not.toThrow();
      expect(faultOf(hex, (der) => der.unsigned(), { strict: true })).toBe("INVALID_DATA");
    },
  );

  test("pairs an error with the innermost context", () => {
    const inner = () =>
      asn1.parsing("MBEDTLS_ERR_X509_INVALID_NAME", "The name", () =>
        new DerReader(fromHex("30")).skip(),
      );
    const error = thrownBy(() =>
      asn1.parsing("MBEDTLS_ERR_X509_INVALID_FORMAT", "The whole", inner),
    );
    expect(error).toMatchObject({
      code: "MBEDTLS_ERR_X509_INVALID_NAME",
      cause: { code: "MBEDTLS_ERR_ASN1_OUT_OF_DATA" },
    });
  });

  test("throws nothing but its own errors on any bytes", () => {
    const methods = [
      "boolean",
      "integer",
      "unsigned",
      "bitString",
      "bitStringBytes",
      "oid",
      "algorithm",
      "null",
    ];
    const input = fc.uint8Array({ max: 7, maxLength: 9 });
    fc.assert(
      fc.property(input, fc.constantFrom(...methods), (bytes, method) => {
        try {
          new DerReader(bytes)[method]();
          return true;
        } catch (error) {
          return error instanceof TinselError;
        }
      }),
      seeded,
    );
  });
});

describe("writing", () => {
  test.for([
    ["INTEGER:0", () => asn1.derInteger(0)],
    ["INTEGER:128", () => asn1.derInteger(fromHex("000080"))],
    ["INTEGER:9007199254740991", () => asn1.derInteger(Number.MAX_SAFE_INTEGER)],
    ["BOOLEAN:TRUE", () => asn1.derBoolean(true)],
    ["OID:2.999.4294967295", () => asn1.derOid("2.999.4294967295")],
    [
      "OID:2.25.329800735698586629295641978511506172918",
      () => asn1.derOid("2.25.329800735698586629295641978511506172918"),
    ],
    ["OID:sha3-384", () => asn1.derOid(asn1.hashOid("SHA3-384"))],
    ["OID:hmacWithSHA224", () => asn1.derOid(asn1.hmacOid("SHA224"))],
    ["FORMAT:BITLIST,BITSTRING:0,8", () => asn1.derNamedBits(fromHex("808000"))],
    [
      `EXPLICIT:3,OCTETSTRING:${"a".repeat(300)}`,
      () => asn1.derExplicit(3, asn1.derOctetString(Buffer.alloc(300, "a"))),
    ],
  ])("agrees with OpenSSL on case %#", ([description, write], context) => {
    const expected = run(needProgram(context, "openssl"), [
      "asn1parse",
      "-genstr",
      description,
      "-noout",
      "-out",
      "-",
    ]);
    expect(toHex(write())).toBe(toHex(expected));
  });

  test("sorts a SET OF", () => {
    expect(toHex(asn1.derSet([asn1.derInteger(256), asn1.derInteger(2), asn1.derInteger(1)]))).toBe(
      "310a02010102010202020100",
    );
  });

  test("writes integers that the strict reader takes", () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 300, size: "max" }), (bytes) => {
        const read = readDer(asn1.derInteger(bytes), (der) => der.unsigned(), { strict: true });
        expect(BigInt(`0x0${toHex(read)}`)).toBe(BigInt(`0x0${toHex(bytes)}`));
      }),
      seeded,
    );
  });

  test.each([-1, 0.5, Number.NaN, 2 ** 53])("refuses the number %d", (value) => {
    expect(thrownBy(() => asn1.derInteger(value)).code).toBe("TINSEL_ERR_BAD_ARGUMENT");
  });
});

describe("object identifiers", () => {
  test("reads the example of X.690, 8.19.5", () => {
    expect(asn1.oidToString(fromHex("883703"))).toBe("2.999.3");
  });

  test("keeps a UUID's 128 bits", () => {
    const oid = "2.25.329800735698586629295641978511506172918.7";
    expect(asn1.oidToString(asn1.oidFromString(oid))).toBe(oid);
  });

  test("never reads a padded arc as the OID that it resembles", () => {
    expect(readDer(fromHex("060455801d13"), (der) => der.oid())).toBe("#55801d13");
  });

  test.each(["", "1", "3.1", "1.40", "1.2.", "1.2.4294967296", "1.2.-1"])("refuses %j", (oid) => {
    expect(thrownBy(() => asn1.oidFromString(oid)).code).toBe("MBEDTLS_ERR_ASN1_INVALID_DATA");
  });
});
