import { fromHex, toHex } from "@tinsel/core";
import { generateKey, parsePrivateKey, writePrivateKey } from "@tinsel/pk";
import { thrownBy } from "@tinsel/workspace/testing";
import * as x509 from "@tinsel/x509";
import { expect, test } from "vitest";
import { issue, issueCa, workbench } from "./pki.ts";

const RSA = "-algorithm RSA -pkeyopt rsa_keygen_bits:2048";

test.for([
  ["P-256", "-algorithm EC -pkeyopt ec_paramgen_curve:P-256"],
  ["P-521", "-algorithm EC -pkeyopt ec_paramgen_curve:P-521"],
  ["Ed25519", "-algorithm ed25519"],
  ["RSA", RSA],
  ["RSA-PSS", RSA, true],
])("OpenSSL and GnuTLS accept what %s signs", ([, keyOptions, pss], context) => {
  const { save, openssl, certtool } = workbench(context);
  const key = parsePrivateKey(openssl(`genpkey ${keyOptions}`));
  const root = issueCa("C=NL, O=Zoë + OU=b, CN=Root", undefined, {
    key,
    pss,
    pathLength: 0,
    days: 20_000,
    nameConstraints: { permitted: ["a.test", "10.0.0.0/8"] },
  });
  const extensions = {
    altNames: ["x.a.test", "10.0.0.1", "me@a.test"],
    extendedKeyUsage: ["serverAuth"],
    policies: ["1.2.3"],
    netscapeType: ["sslServer"],
  };
  const leaf = issue("leaf", root, { pss, ...extensions }).certificate;
  save("root", root.certificate);
  save("key", writePrivateKey(key));
  save("leaf", leaf);
  save("request", x509.createRequest({ subject: "CN=a", signer: key, pss, ...extensions }));
  save(
    "crl",
    x509.createCrl({
      issuer: root.certificate,
      signer: key,
      pss,
      revoked: [{ ...leaf, reason: "keyCompromise" }],
    }),
  );

  expect(
    `${openssl("verify -x509_strict -check_ss_sig -trusted @root -purpose sslserver -verify_ip 10.0.0.1 @leaf")}`,
  ).toMatch(/OK/);
  expect(() => openssl("verify -trusted @root -CRLfile @crl -crl_check @leaf")).toThrow(
    /lookup: certificate revoked/,
  );
  expect(`${openssl("x509 -req -in @request -key @key -noout -subject")}`).toMatch(/CN ?= ?a/);
  expect(
    `${certtool("--verify --load-ca-certificate @root --infile @leaf --verify-hostname x.a.test")}`,
  ).toMatch(/is trusted/);
  expect(`${certtool("--verify-crl --load-ca-certificate @root --infile @crl")}`).toMatch(
    /Verified/,
  );
  expect(`${certtool("--crq-info --infile @request")}`).toMatch(
    /DNSname: x.a.test[\s\S]*Self signature: verified/,
  );
});

test("waits for a remote signer", async () => {
  const key = generateKey();
  const signer = { publicKey: key.publicKey, sign: async (...input) => key.sign(...input) };
  const issuer = await x509.createCertificateAsync({ subject: "CN=a", ca: true, signer });
  const crl = await x509.createCrlAsync({ issuer, signer });
  const leaf = await x509.createCertificateAsync({ subject: "CN=b", issuer, signer });
  expect(x509.verifyChain(leaf, { ca: issuer, crl }).ok).toBe(true);
  expect(x509.verifyRequest(await x509.createRequestAsync({ subject: "CN=a", signer }))).toBe(true);
  expect(thrownBy(() => x509.createRequest({ subject: "CN=a", signer })).code).toBe(
    "TINSEL_ERR_WOULD_BLOCK",
  );
});

test("changes from UTCTime to GeneralizedTime in 2050", () => {
  const { der } = issue("a", undefined, {
    notBefore: new Date("2049-12-31T23:59:59Z"),
    notAfter: new Date("2050-01-01T00:00:00Z"),
  }).certificate;
  expect(Buffer.from(der).toString("latin1")).toContain(
    "\x17\x0d491231235959Z\x18\x0f20500101000000Z",
  );
});

test("writes a hardware module's name as RFC 4108 has it", () => {
  const altNames = [{ type: "hardwareModule", oid: "1.2.3", value: fromHex("ab") }];
  const { extensions } = issue({}, issueCa("CA"), { altNames }).certificate;
  const { critical, value } = extensions.at(-1);
  expect([critical, toHex(value)]).toEqual([
    true,
    "3017a01506082b06010505070804a009300706022a030401ab",
  ]);
});

const ca = issueCa("CA");

test.each([
  [{ signer: generateKey() }, /another key than the signer's/],
  [{ signer: "key.pem" }, /must be a private key/],
  [{ issuer: undefined }, /needs an `issuer`/],
  [{ issuer: issue("b", undefined, { key: ca.key }).certificate }, /is not a CA/],
  [{ altNames: ["bücher.test"] }, /punycode/],
  [{ altNames: ["10.0.0.256"] }, /is no host name/],
  [{ altNames: ["localhost:443"] }, /is no host name/],
  [{ altNames: "a.test" }, /arrays/],
  [{ keyUsage: ["signing"] }, /is not one of/],
  [{ extendedKeyUsage: ["server"] }, /not one of serverAuth/],
  [{ pathLength: 0 }, /need ca: true/],
  [{ subject: "" }, /empty subject/],
  [{ subject: "example.com" }, /TYPE=value/],
  [{ subject: "C=Netherlands" }, /two-letter/],
  [{ serialNumber: 1n << 159n }, /at most 20 bytes/],
  [{ days: -1 }, /before it is valid/],
  [{ notAfter: Number.NaN }, /must be valid/],
  [{ version: 1, altNames: ["a.test"] }, /no extensions/],
  [{ extensions: [{ oid: "2.5.29.19", critical: false, value: fromHex("3000") }] }, /twice/],
])("refuses to write a faulty certificate (%#)", (options, message) => {
  expect(thrownBy(() => issue("a", ca, options)).message).toMatch(message);
});
