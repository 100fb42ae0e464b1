import { derElement, derSequence } from "@tinsel/asn1";
import { fromHex, toHex, toUtf8 } from "@tinsel/core";
import * as x509 from "@tinsel/x509";
import { describe, expect, test } from "vitest";
import { issue, issueCa, verifierFor, wordsOf } from "./pki.ts";

const root = issueCa("Root");
const verify = verifierFor(root);

describe("host names", () => {
  const { certificate } = issue("cn.test", root, {
    altNames: ["k.test", "*.wild.test", "*.test", "10.0.0.1", "2001:db8::1", "urn:a:b"],
  });

  test.each(["k.test", "K.Test.", "x.wild.test", "10.0.0.1", "[2001:DB8:0::1]", "urn:a:b"])(
    "match %j",
    (name) => {
      expect(x509.matchesName(certificate, name)).toBe(true);
    },
  );

  test.each([
    "",
    ".",
    "cn.test",
    "x.test",
    "wild.test",
    ".wild.test",
    "x.y.wild.test",
    "\u212a.test",
    "k.test\0",
    "010.0.0.1",
    "::ffff:10.0.0.1",
  ])("do not match %j", (name) => expect(x509.matchesName(certificate, name)).toBe(false));

  test("match nothing if they hold a NUL", () => {
    const value = derSequence(derElement(0x82, [toUtf8("a.test\0.b.test")]));
    const inSan = issue("x", root, {
      extensions: [{ oid: "2.5.29.17", critical: false, value }],
    }).certificate;
    const inCn = x509.parseCertificate(
      fromHex(
        toHex(issue("a.test!.b.test", root).certificate.der).replace(
          "74657374212e",
          "74657374002e",
        ),
      ),
    );
    for (const it of [inSan, inCn]) {
      expect(["a.test", "a.test\0.b.test"].filter((name) => x509.matchesName(it, name))).toEqual(
        [],
      );
    }
  });

  test("let no wildcard stand for part of an address", () => {
    expect(x509.matchesName(issue("*.0.0.1", root).certificate, "10.0.0.1")).toBe(false);
  });

  test.each(["::", "::1", "1::", "1:0:0:2::3", "1::2:0:0:3:4", "0:1:2:3:4:5:6:0", "10:0:20::"])(
    "show the address %s as a URL does",
    (address) => {
      const [{ value }] = issue("a", root, { key: root.key, altNames: [address] }).certificate
        .altNames;
      expect(`[${value}]`).toBe(new URL(`http://[${address}]`).hostname);
    },
  );
});

describe("name constraints", () => {
  const uri = (value) => ({ type: "uri", value });
  const directory = (value) => ({ type: "directory", value });
  const ca = issueCa("Confined", root, {
    nameConstraints: {
      permitted: [
        "a.test",
        "10.0.0.0/8",
        { type: "email", value: "a.test" },
        uri(".a.test"),
        directory("O=A"),
      ],
      excluded: [
        "bad.a.test",
        "boss@a.test",
        directory("O=A, OU=Bad"),
        { type: "registeredId", value: "1.2.3" },
      ],
    },
  });
  const allows = (subject, altNames, name?) =>
    verify([issue(subject, ca, { key: root.key, altNames }), ca], { name }).ok;

  test.each([
    "a.test",
    "X.A.test",
    "*.x.a.test",
    "10.9.9.9",
    "me@a.test",
    "https://me@x.a.test:1/",
  ])("permit %s", (name) => {
    expect(allows("O=a, CN=x", [name])).toBe(true);
  });

  test.each([
    "xa.test",
    "x.bad.a.test",
    "*.a.test",
    "11.0.0.1",
    "::1",
    "me@x.a.test",
    "boss@A.test",
    "https://a.test/",
    "https://x.a.test@b.test/",
    "https://b.test\\@x.a.test/",
    "urn:x.a.test",
    { type: "registeredId", value: "1.2.4" },
  ])("refuse %j", (name) => expect(allows("O=A, CN=x", ["a.test", name])).toBe(false));

  test.each([
    "O=B",
    "O=A, OU=#1e06006200610064",
    "O=A, emailAddress=me@b.test",
    "O=A, CN=b.test",
    "O=A, CN=11.0.0.1",
  ])("refuse the subject %s", (subject) => {
    expect(allows(subject, [])).toBe(false);
  });

  test("apply to a common name that is used as a host name", () => {
    expect([undefined, "localhost"].map((name) => allows("O=A, CN=localhost", [], name))).toEqual([
      true,
      false,
    ]);
  });

  test("fail closed at the limit of comparisons", () => {
    const names = Array.from({ length: 320 }, (_, i) => `h${i}.test`);
    const wide = issueCa("Wide", root, { nameConstraints: { permitted: names } });
    expect(wordsOf(verify([issue("x", wide, { altNames: names }), wide]))).toMatch(
      /too many names/,
    );
  });

  test("count a long name as many", () => {
    const excluded = Array(1500).fill("b.test");
    const wide = issueCa("Wide", root, { nameConstraints: { excluded } });
    const long = issue("x", wide, { altNames: [`${"aA.".repeat(8000)}test`] });
    expect(wordsOf(verify([long, wide]))).toMatch(/too many names/);
  });

  test("cost nothing on an untrusted path, unless a callback could forgive that", () => {
    const stranger = issueCa("Stranger", undefined, { nameConstraints: { permitted: ["a.test"] } });
    const chain = [issue("x", stranger, { altNames: ["b.test"] }), stranger];
    expect(verify(chain).problems).toMatchObject([{ depth: 1 }]);
    const onCertificate = (_, depth, flags) => (depth ? 0 : flags);
    expect(wordsOf(verify(chain, { onCertificate }))).toMatch(/outside the name constraints/);
  });
});
