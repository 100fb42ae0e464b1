import {
  derOctetString,
  derSequence,
  fromBase64,
  fromBase64Url,
  readBlocks,
  readPem,
  toBase64,
  toBase64Url,
  writePem,
} from "@tinsel/asn1";
import { toHex } from "@tinsel/core";
import { seededRandom, thrownBy } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

describe("base64", () => {
  test("agrees with Buffer in both alphabets", () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 200, size: "max" }), (bytes) => {
        const buffer = Buffer.from(bytes);
        expect(toBase64(bytes)).toBe(buffer.toString("base64"));
        expect(toBase64Url(bytes)).toBe(buffer.toString("base64url"));
        expect(fromBase64(buffer.toString("base64"))).toEqual(bytes);
        expect(fromBase64Url(buffer.toString("base64url"))).toEqual(bytes);
      }),
      { seed: 4648 },
    );
  });

  test("refuses every character outside the alphabet", () => {
    for (let code = 0; code < 0x180; code++) {
      const character = String.fromCharCode(code);
      if (!/[A-Za-z\d+/]/.test(character)) {
        expect(thrownBy(() => fromBase64(`A${character}AA`)).code).toBe(
          "MBEDTLS_ERR_BASE64_INVALID_CHARACTER",
        );
      }
    }
  });
});

describe("PEM", () => {
  const der = derSequence(derOctetString(seededRandom(1)(400)));
  const pem = writePem("CERTIFICATE", der);
  const body = pem.replace(/-----.*\n/g, "");

  test.each(
    Object.entries({
      DER: Buffer.from(der),
      "a BOM": Buffer.from(`\ufeff${pem}`),
      "UTF-16": Buffer.from(`\ufeff${pem}`, "utf16le"),
      "big-endian UTF-16 without a mark": Buffer.from(pem, "utf16le").swap16(),
      CRLF: pem.replaceAll("\n", "\r\n"),
      CR: pem.replaceAll("\n", "\r"),
      indentation: pem.replace(/^/gm, "\t  "),
      "no-break spaces": pem.replaceAll(" ", "\xa0").replaceAll("\n", "\xa0\n"),
      "no final line break": pem.trim(),
      "a final NUL": Buffer.from(`${pem}\0`),
      "text around it": Buffer.from(
        `Bag Attributes\n  friendlyName: caf\xe9\n${pem}Regards`,
        "latin1",
      ),
      "spaces for line breaks": pem.replaceAll("\n", " "),
      "an environment variable": `CERT="${pem.replaceAll("\n", "\\n")}"`,
      JSON: JSON.stringify({ pem: pem.replaceAll("\n", "\r\n") })
        .replaceAll("/", "\\/")
        .replaceAll("+", "\\u002B"),
      "a C string": `const char *pem =\n${pem.replace(/.+/g, '    "$&\\r\\n" \\')};`,
      "a quoted e-mail": pem.replace(/^/gm, "> "),
      "a word processor's dashes": pem.replaceAll("-----", "\u2014\u2013"),
      "no armour": body,
    }),
  )("reads a file with %s", (_, file) => {
    expect(readBlocks(file).map((block) => toHex(block.decode()))).toEqual([toHex(der)]);
  });

  test("decodes a certificate's block, by table, just as a key's", () => {
    const outcome = (label, text) => {
      try {
        return toHex(readPem(`-----BEGIN ${label}-----${text}-----END ${label}-----`)[0].decode());
      } catch (error) {
        return error.code;
      }
    };
    const piece = fc.constantFrom(
      "QUJD",
      "+/9z",
      "QUJD",
      "\n",
      "\n",
      " ",
      "QQ==",
      "QUI=",
      "Q",
      "=",
      "!",
      "\u0141",
    );
    fc.assert(
      fc.property(
        fc.array(piece),
        (pieces) =>
          outcome("CERTIFICATE", pieces.join("")) === outcome("PRIVATE KEY", pieces.join("")),
      ),
      { seed: 7468, numRuns: 1000 },
    );
  });

  test("passes over a block that is commented out", () => {
    expect(readPem(`# ${pem}${pem.replace(/^/gm, "#")}`)).toEqual([]);
  });

  test("gives the headers of a legacy encrypted key", () => {
    const key = pem.replace("-\n", "-\nProc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,00FF\n\n");
    for (const file of [key, key.replaceAll("\n", " ")]) {
      const [{ headers, decode }] = readPem(file);
      expect([...headers]).toEqual([
        ["Proc-Type", "4,ENCRYPTED"],
        ["DEK-Info", "AES-128-CBC,00FF"],
      ]);
      expect(decode()).toEqual(der);
    }
  });

  test("lets no bad block spoil the next, and names its line", () => {
    const [cut, damaged, good] = readPem(
      pem.replace(/-----END.*\n/, "") + pem.replace("\nM", "\n!") + pem,
    );
    expect(thrownBy(cut.decode).message).toBe(
      "The CERTIFICATE block on line 1 has no matching END line.",
    );
    expect(thrownBy(damaged.decode)).toMatchObject({
      code: "MBEDTLS_ERR_PEM_INVALID_DATA",
      message: expect.stringContaining("line 11 is damaged"),
    });
    expect(good.decode()).toEqual(der);
  });

  test("does not take PEM inside DER for the file", () => {
    const outer = derSequence(derOctetString(Buffer.from(`\n${pem}`)));
    expect(readBlocks(outer)[0].decode()).toEqual(outer);
  });

  test("gives a copy, which can be wiped", () => {
    const file = Buffer.from(der);
    readBlocks(file)[0].decode().fill(0);
    expect(toHex(file)).toBe(toHex(der));
  });

  test.each([" ", "\\", "-", "a", "\n", "-----BEGIN A-----"])(
    "gets through a long run of %j",
    (filler) => {
      const blocks = readPem(
        `-----BEGIN A-----${filler.repeat(200_000 / filler.length)}!-----END A-----`,
      );
      expect(thrownBy(blocks.at(-1).decode).code).toBe("MBEDTLS_ERR_PEM_INVALID_DATA");
    },
  );

  test("refuses a label that would break out of its line", () => {
    expect(thrownBy(() => writePem("A-----\n", der)).code).toBe("MBEDTLS_ERR_PEM_BAD_INPUT_DATA");
  });
});
