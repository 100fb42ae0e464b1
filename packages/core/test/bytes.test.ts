import {
  copyBytes,
  equalBytes,
  fromHex,
  fromUtf8,
  maskEqual,
  maskLess,
  printable,
  readText,
  toHex,
  toUtf8,
  uintToBytes,
} from "@tinsel/core";
import { thrownBy } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { expect, test } from "vitest";

const anyText = fc
  .array(fc.nat(0xffff), { maxLength: 300 })
  .map((units) => String.fromCharCode(...units));

test("hexadecimal agrees with Buffer's, in either case", () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      const hex = Buffer.from(bytes).toString("hex");
      expect([toHex(bytes), fromHex(hex), fromHex(hex.toUpperCase())]).toEqual([hex, bytes, bytes]);
    }),
  );
});

test("no other character passes for a hexadecimal digit", () => {
  for (let code = 0; code < 0x200; code++) {
    const character = String.fromCharCode(code);
    if (/[\da-f]/i.test(character)) continue;
    for (const text of [`0${character}`, `${character}0`]) thrownBy(() => fromHex(text));
  }
  expect(thrownBy(() => fromHex("abc")).code).toBe("TINSEL_ERR_BAD_ARGUMENT");
});

test("UTF-8 agrees with the host's codecs, lone surrogates and malformed bytes included", () => {
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const decode = (bytes) => {
    try {
      return decoder.decode(bytes);
    } catch {
      return undefined;
    }
  };
  fc.assert(
    fc.property(
      fc.oneof(anyText, fc.string({ unit: "binary" })),
      fc.nat(),
      fc.nat(255),
      (text, at, byte) => {
        const bytes = new TextEncoder().encode(text);
        expect(toUtf8(text)).toEqual(bytes);
        expect(fromUtf8(bytes)).toBe(decode(bytes));
        bytes[at % bytes.length] = byte;
        expect(fromUtf8(bytes)).toBe(decode(bytes));
      },
    ),
  );
});

test("masks agree with comparisons", () => {
  const number = fc.oneof(fc.nat(), fc.constantFrom(0, 1, 2 ** 31 - 1));
  fc.assert(
    fc.property(number, number, (a, b) => {
      expect([maskEqual(a, b), maskEqual(a, a), maskLess(a, b)]).toEqual([
        a === b ? -1 : 0,
        -1,
        a < b ? -1 : 0,
      ]);
    }),
  );
});

test("byte strings are equal only in length and in every byte", () => {
  const bytes = Uint8Array.of(1, 2, 3);
  const others = [
    [1, 2, 3],
    [1, 2],
    [1, 2, 3, 0],
    [0, 2, 3],
    [1, 2, 131],
  ];
  expect(others.map((other) => equalBytes(bytes, Uint8Array.from(other)))).toEqual([
    true,
    false,
    false,
    false,
    false,
  ]);
});

test("integers keep all 53 bits, and a copy of a Buffer shares nothing", () => {
  expect(toHex(uintToBytes(2 ** 53 - 1, 8))).toBe("001fffffffffffff");
  const buffer = Buffer.from([1]);
  copyBytes(buffer).fill(0);
  expect(buffer[0]).toBe(1);
});

const TEXT = "first line\nGrüße\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8 with a mark and CRLF", Buffer.from(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`)],
  ["two marked files joined", Buffer.from("\ufefffirst line\n\ufeffGrüße\n")],
  ["Latin-1 with CR", Buffer.from(TEXT.replaceAll("\n", "\r"), "latin1")],
  ["UTF-16LE", utf16(`\ufeff${TEXT}`)],
  ["UTF-16BE", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16LE without a mark", utf16(TEXT)],
  ["UTF-16BE without a mark", utf16(TEXT).swap16()],
])("%s reads like clean text", (_, bytes) => {
  expect(readText(bytes)).toBe(TEXT);
});

test("a run of carriage returns is as many lines, or one before a line feed, however long", () => {
  const run = "\r".repeat(2 ** 22);
  expect(readText(`${run}a`) === `${"\n".repeat(run.length)}a`).toBe(true);
  expect(readText(`${run}\na`)).toBe("\na");
});

test("control and direction characters cannot reach a terminal", () => {
  expect(printable("a\x1b[2J\n\x9b\u202eé名")).toBe("a\\u001b[2J\\u000a\\u009b\\u202eé名");
});
