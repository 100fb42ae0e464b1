import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { concat, fromHex, TinselError, toHex } from "@tinsel/core";
import { generateKey, writePrivateKey } from "@tinsel/pk";
import { needShared, thrownBy } from "@tinsel/workspace/testing";
import * as x509 from "@tinsel/x509";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { issue, issueCa, workbench } from "./pki.ts";

test("reads every field of a certificate that OpenSSL wrote", (context) => {
  const { openssl } = workbench(context);
  const extensions = [
    "basicConstraints=critical,CA:TRUE,pathlen:2",
    "keyUsage=keyCertSign,decipherOnly",
    "extendedKeyUsage=serverAuth,1.2.3",
    "nsCertType=sslCA",
    "certificatePolicies=1.2.4",
    "subjectKeyIdentifier=0102",
    "subjectAltName=DNS:a.test,IP:2001:db8::1,email:a@b.test,URI:urn:a:b,RID:1.2.5,otherName:1.2.6;UTF8:a",
    "nameConstraints=permitted;IP:10.0.0.0/255.240.0.0,excluded;DNS:.b.test",
  ];
  const pem = openssl([
    ..."req -x509 -config /dev/null -newkey ed25519 -nodes -keyout @key -days 10000 -set_serial 0x80ff -utf8 -multivalue-rdn".split(
      " ",
    ),
    ...["-subj", "/C=NL/O=Zoë, Inc.+OU=b/CN=a"],
    ...extensions.flatMap((it) => ["-addext", it]),
  ]);
  const peer = new X509Certificate(pem);
  expect(x509.toJson(x509.parseCertificate(pem))).toMatchObject({
    version: 3,
    serialNumber: "0080ff",
    subject: "C=NL, OU=b + O=Zoë\\, Inc., CN=a",
    notBefore: new Date(peer.validFrom).toISOString(),
    notAfter: new Date(peer.validTo).toISOString(),
    signatureAlgorithm: "Ed25519",
    ca: true,
    pathLength: 2,
    keyUsage: ["keyCertSign", "decipherOnly"],
    extendedKeyUsage: ["serverAuth", "1.2.3"],
    netscapeType: ["sslCa"],
    policies: [{ oid: "1.2.4" }],
    subjectKeyId: "0102",
    altNames: [
      { type: "dns", value: "a.test" },
      { type: "ip", value: "2001:db8::1" },
      { type: "email", value: "a@b.test" },
      { type: "uri", value: "urn:a:b" },
      { type: "registeredId", value: "1.2.5" },
      { type: "other", oid: "1.2.6", value: "0c0161" },
    ],
    nameConstraints: {
      permitted: [{ type: "ip", value: "10.0.0.0/12" }],
      excluded: [{ type: "dns", value: ".b.test" }],
    },
    fingerprint: peer.fingerprint256.replaceAll(":", "").toLowerCase(),
  });
});

test("agrees with the runtime on Mozilla's roots", (context) => {
  const text = readFileSync(needShared(context, "esp-idf/crt-bundle/roots.pem"), "utf8");
  const roots = x509.toCertificates(text);
  expect(roots).toHaveLength(150);
  for (const root of roots) {
    const peer = new X509Certificate(Buffer.from(root.der));
    expect(BigInt(`0x${toHex(root.serialNumber)}`)).toBe(BigInt(`0x${peer.serialNumber}`));
    expect([root.notBefore, root.notAfter]).toEqual([
      new Date(peer.validFrom),
      new Date(peer.validTo),
    ]);
  }
});

describe("files", () => {
  const [a, b] = ["a", "b"].map((name) => issue(name).certificate);
  const namesIn = (input) => x509.toCertificates(input).map(({ subject }) => `${subject}`);

  test("finds a chain beside its key", () => {
    expect(namesIn(`${x509.toPem(a)}${writePrivateKey(generateKey())}${x509.toPem(b)}`)).toEqual([
      "CN=a",
      "CN=b",
    ]);
  });

  test("splits joined DER, and passes over padding but not over junk", () => {
    expect(namesIn(concat(a.der, b.der, [10, 0, 255]))).toEqual(["CN=a", "CN=b"]);
    expect(thrownBy(() => namesIn(concat(a.der, [65]))).code).toBe(
      "MBEDTLS_ERR_X509_INVALID_FORMAT",
    );
  });

  test("takes neither PEM nor padding where a protocol carries DER", () => {
    for (const bytes of [Buffer.from(x509.toPem(a)), concat(a.der, [0])]) {
      expect(thrownBy(() => x509.parseCertificateDer(bytes)).code).toBe(
        "MBEDTLS_ERR_X509_INVALID_FORMAT",
      );
    }
  });

  test("keeps the good certificates of a bundle and reports each bad one", () => {
    const file = `${x509.toPem(a)}-----BEGIN CERTIFICATE-----\nMAA=\n-----END CERTIFICATE-----\n${x509.toPem(b)}`;
    const { certificates, problems } = x509.parseBundle(file);
    expect(certificates).toHaveLength(2);
    expect(problems).toMatchObject([
      {
        line: x509.toPem(a).split("\n").length,
        error: { code: "MBEDTLS_ERR_X509_INVALID_FORMAT" },
      },
    ]);
    expect(thrownBy(() => x509.toCertificates(file)).message).toMatch(/^Line \d+: /);
  });

  test.each([
    ["./server.crt", /not its name/],
    [writePrivateKey(generateKey()), /type PRIVATE KEY/],
    [new Uint8Array(0), /no certificate/],
    [undefined, /Expected a certificate/],
    [[], /no certificate/],
  ])("says what was given in place of a certificate (%#)", (input, message) => {
    expect(thrownBy(() => x509.parseCertificate(input)).message).toMatch(message);
  });

  test("copies its input unless told not to", () => {
    const input = Buffer.from(a.der);
    const [copied, viewed] = [true, false].map((copy) => x509.parseCertificate(input, { copy }));
    input.fill(0);
    expect([copied.der[0], viewed.der[0]]).toEqual([0x30, 0]);
  });
});

test("refuses an unknown critical extension unless the caller takes it on", () => {
  const extension = { oid: "1.2.3", critical: true, value: fromHex("0500") };
  const { der } = issue("a", undefined, { extensions: [extension] }).certificate;
  expect(thrownBy(() => x509.parseCertificate(der)).code).toBe(
    "MBEDTLS_ERR_X509_INVALID_EXTENSIONS",
  );
  expect(thrownBy(() => x509.parseCertificate(der, { onExtension: async () => true })).code).toBe(
    "MBEDTLS_ERR_X509_INVALID_EXTENSIONS",
  );
  expect(
    x509.parseCertificate(der, { onExtension: ({ oid }) => oid === "1.2.3" }).extensions,
  ).toContainEqual(extension);
});

test("does not take a number for the CA bit", () => {
  const { certificate } = issueCa("a", undefined, { pathLength: 1 });
  const der = fromHex(toHex(certificate.der).replace("30060101ff020101", "3006020101020101"));
  expect(thrownBy(() => x509.parseCertificate(der)).code).toBe(
    "MBEDTLS_ERR_X509_INVALID_EXTENSIONS",
  );
});

describe("names", () => {
  test.each([
    ["#1e04004100e9", "Aé"],
    ["#1c040001f600", "😀"],
    ["#140241e9", "Aé"],
    ["#0c0341c3a9", "Aé"],
    ["#0c01ff", undefined],
    ["#03020041", undefined],
  ])("decodes the value %s", (value, text) => {
    expect(x509.toName(`CN=${value}`).rdns[0][0].value).toBe(text);
  });

  test("compares without regard to string type, ASCII case and spacing", () => {
    expect(x509.toName("CN=#1e06006100200062").equals(x509.toName({ CN: " A  B" }))).toBe(true);
    expect(x509.toName("CN=\u212a").equals(x509.toName("CN=k"))).toBe(false);
    expect(x509.toName("O=a + CN=b").equals(x509.toName("O=a, CN=b"))).toBe(false);
  });

  test("prints no control character, and reads back what it prints", () => {
    fc.assert(
      fc.property(
        fc.string({ unit: fc.constantFrom(...'a #+,;\\"=<\n\x1b\x9b\u202eé'), minLength: 1 }),
        (value) => {
          const name = x509.toName({ CN: value, O: "x" });
          expect(`${name}`).toMatch(/^[ -~é]+$/);
          expect(x509.nameInfo(name)).toMatch(/^[ -~]+$/);
          expect(x509.toName(`${name}`).der).toEqual(name.der);
        },
      ),
      { seed: 4514 },
    );
  });
});

test("throws only its own errors on damaged input, and verifies none of it", () => {
  const root = issueCa("root");
  const { certificate, key } = issue("a", root, {
    altNames: ["a.test", "::1"],
    policies: ["1.2.3"],
    extendedKeyUsage: ["serverAuth"],
  });
  const crl = x509.createCrl({
    issuer: root.certificate,
    signer: root.key,
    revoked: [{ serialNumber: 1, reason: "superseded" }],
  });
  const request = x509.createRequest({ subject: "CN=a", signer: key, altNames: ["a.test"] });
  const cases = [
    [
      certificate,
      x509.parseCertificateDer,
      x509.certificateInfo,
      (it) => x509.verifyChain(it, { ca: root.certificate }).ok,
    ],
    [request, x509.parseRequest, x509.requestInfo, x509.verifyRequest],
    [
      crl,
      x509.parseCrl,
      x509.crlInfo,
      (it) => root.key.publicKey.verify(it.signatureAlgorithm, it.tbs, it.signature),
    ],
  ];
  fc.assert(
    fc.property(
      fc.constantFrom(...cases),
      fc.nat(),
      fc.integer({ min: 1, max: 255 }),
      ([{ der }, parse, info, verify], at, flip) => {
        let parsed: unknown;
        try {
          parsed = parse(der.map((byte, i) => (i === at % der.length ? byte ^ flip : byte)));
        } catch (error) {
          return error instanceof TinselError;
        }
        return /^[ -~\n\xa0-\xff]+$/.test(info(parsed)) && !verify(parsed);
      },
    ),
    { seed: 5280, numRuns: 400 },
  );
});
