import { derElement, derSequence } from "@tinsel/asn1";
import { fromHex, toHex, toUtf8 } from "@tinsel/core";
import { sha1 } from "@tinsel/md";
import { generateKey, importPublicKey } from "@tinsel/pk";
import * as x509 from "@tinsel/x509";
import { describe, expect, test, vi } from "vitest";
import { onEveryEngine, thrownBy } from "../../../tools/workspace/src/testing.ts";
import { DAY, expired, issue, issueCa } from "./pki.ts";

const { MBEDTLS_X509_BADCERT_NOT_TRUSTED: NOT_TRUSTED, MBEDTLS_X509_BADCERT_EXPIRED: EXPIRED } =
  x509;
const root = issueCa("Root");
const sub = issueCa("Sub", root);
const leaf = issue("leaf", sub, { altNames: ["a.test"] });

const verify = (chain, options = {}) =>
  x509.verifyChain(
    chain.map((it) => it.certificate),
    { ca: root.certificate, ...options },
  );
const wordsOf = (verdict) => x509.verdictError(verdict).message;

onEveryEngine(() => {
  test.each(["ec", "ed25519"])("tells a good %s signature from a namesake's", (type) => {
    const [ca, namesake] = [0, 1].map(() =>
      issueCa("CA", undefined, { key: generateKey({ type }) }),
    );
    const chain = [issue("a", ca)];
    expect(verify(chain, { ca: [namesake.certificate, ca.certificate] }).path[1]).toBe(
      ca.certificate,
    );
    expect(wordsOf(verify(chain, { ca: namesake.certificate }))).toMatch(/did not sign it/);
  });
});

test("reports every problem of every certificate", () => {
  const old = issueCa("Old", root, { ...expired(), hash: sha1 });
  const early = issue("b", old, {
    notBefore: Date.now() + DAY,
    extendedKeyUsage: ["clientAuth"],
    altNames: ["b.test"],
  });
  const verdict = verify([early, old], { name: "a.test", purpose: "server" });
  expect(verdict.problems.map(({ depth, flag }) => [depth, flag])).toEqual([
    [0, x509.MBEDTLS_X509_BADCERT_CN_MISMATCH],
    [0, x509.MBEDTLS_X509_BADCERT_FUTURE],
    [0, x509.MBEDTLS_X509_BADCERT_EXT_KEY_USAGE],
    [1, EXPIRED],
    [1, x509.MBEDTLS_X509_BADCERT_BAD_MD],
  ]);
  expect(wordsOf(verdict)).toMatch(
    /"CN=b" does not match the name "a.test": it is for "b.test".*"CN=Old" expired on/,
  );
});

test("holds a certificate valid through the whole of its last second", () => {
  const { notAfter } = issue("a", root, { days: 1 }).certificate;
  const chain = [issue("a", root, { notAfter })];
  expect([999, 1000].map((after) => verify(chain, { now: () => +notAfter + after }).flags)).toEqual(
    [0, EXPIRED],
  );
});

test.each([
  { now: () => Number.NaN },
  { now: 0 },
  { profile: "lax" },
  { name: null },
  { ca: undefined },
  { onCertificate: () => false },
  { onCertificate: async () => 8 },
])("refuses an option that would otherwise skip a check (%#)", (options) =>
  expect(thrownBy(() => verify([leaf, sub], options)).code).toBe("MBEDTLS_ERR_X509_BAD_INPUT_DATA"),
);

test("fails an empty chain, and any chain against no roots", () => {
  expect(verify([])).toMatchObject({ ok: false, flags: x509.MBEDTLS_X509_BADCERT_MISSING });
  expect(verify([leaf, sub, root], { ca: [] }).flags).toBe(NOT_TRUSTED);
});

test("trusts a listed self-signed certificate, but not as a CA", () => {
  const self = issue("self");
  const child = issue("child", self, { issuer: self.certificate.subject });
  expect(verify([self], { ca: self.certificate }).ok).toBe(true);
  expect(wordsOf(verify([child], { ca: self.certificate }))).toMatch(/"CN=self" is not a CA/);
});

describe("path building", () => {
  test("gets through unordered, surplus, expired and cross-signed intermediates", () => {
    const retired = issueCa("Retired");
    const stale = issueCa("Sub", root, { key: sub.key, ...expired() });
    const crossed = issueCa("Sub", retired, { key: sub.key });
    const verdict = verify([leaf, retired, crossed, issueCa("Sub", root), stale, root, sub]);
    expect(verdict.ok).toBe(true);
    expect(verdict.path).toEqual([leaf, sub, root].map((it) => it.certificate));
  });

  test("goes round an expired root", () => {
    const old = issueCa("Old", undefined, expired());
    const crossed = issueCa("Old", root, { key: old.key });
    expect(verify([issue("a", old), crossed], { ca: [old.certificate, root.certificate] }).ok).toBe(
      true,
    );
  });

  test("stops at its limit among CAs that all signed each other", () => {
    const loop = issueCa("Loop");
    const chain = [
      issue("a", loop),
      ...Array.from({ length: 12 }, () => issueCa("Loop", loop, { key: loop.key })),
    ];
    const verdict = verify(chain, { onCertificate: () => 0 });
    expect(verdict).toMatchObject({ ok: false, gaveUp: true });
    expect(x509.verdictError(verdict).code).toBe("MBEDTLS_ERR_X509_FATAL_ERROR");
  });

  test("tries only a few issuers whose RSA exponent is huge", () => {
    const [n, e] = [255, 253].map((byte) => new Uint8Array(128).fill(byte));
    const publicKey = importPublicKey({ type: "rsa", n, e });
    const loop = issueCa("Loop");
    const slow = Array.from({ length: 5 }, () => issueCa("Loop", loop, { publicKey }));
    const checks = vi.fn(() => false);
    for (const { certificate } of slow) certificate.publicKey.verify = checks;
    expect(verify([issue("a", loop), ...slow]).ok).toBe(false);
    expect(checks).toHaveBeenCalledTimes(4);
  });

  test("holds a CA to its extended key usage", () => {
    const mail = issueCa("Mail", root, { extendedKeyUsage: ["emailProtection"] });
    expect(verify([issue("a", mail), mail], { purpose: "server" }).problems).toMatchObject([
      { depth: 1 },
    ]);
  });
});

describe("trust stores", () => {
  test("notices when a root is taken off a list", () => {
    const ca = [root.certificate];
    expect(verify([leaf, sub], { ca }).ok).toBe(true);
    ca[0] = issueCa("Other").certificate;
    expect(verify([leaf, sub], { ca }).ok).toBe(false);
  });

  test("waits for an async look-up, but only in the async form", async () => {
    const options = { ca: async () => [root.certificate] };
    expect((await x509.verifyChainAsync(sub.certificate, options)).ok).toBe(true);
    expect(thrownBy(() => x509.verifyChain(sub.certificate, options)).code).toBe(
      "TINSEL_ERR_WOULD_BLOCK",
    );
    await expect(
      x509.verifyChainAsync(sub.certificate, { ca: () => Promise.reject(new Error("Down.")) }),
    ).rejects.toMatchObject({ code: "MBEDTLS_ERR_X509_FATAL_ERROR" });
  });

  test("pauses under a budget", () => {
    expect(
      [...x509.verifyChainTask(sub.certificate, { ca: root.certificate, maxOps: 500 })].length,
    ).toBeGreaterThan(2);
  });
});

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
    verify([issue(subject, ca, { key: leaf.key, altNames }), ca], { name }).ok;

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

describe("revocation", () => {
  const crlOf = (ca, options = {}) =>
    x509.createCrl({ issuer: ca.certificate, signer: ca.key, ...options });

  test("reaches intermediates", () => {
    const crl = [
      crlOf(sub),
      crlOf(root, { revoked: [{ ...sub.certificate, reason: "cACompromise" }] }),
    ];
    expect(wordsOf(verify([leaf, sub], { crl }))).toMatch(
      /^The certificate "CN=Sub" was revoked on .* \(cACompromise\)\.$/,
    );
  });

  test("fails on a stale CRL", () => {
    const crl = crlOf(root, { thisUpdate: Date.now() - 2 * DAY, days: 1 });
    expect(verify([sub], { crl }).flags).toBe(x509.MBEDTLS_X509_BADCRL_EXPIRED);
  });

  test("does not let one CA's good signature on a CRL count for its namesake", () => {
    const namesake = issueCa("Root");
    const crl = crlOf(namesake);
    expect(verify([issue("a", namesake)], { ca: namesake.certificate, crl }).ok).toBe(true);
    expect(verify([sub], { crl }).flags).toBe(x509.MBEDTLS_X509_BADCRL_NOT_TRUSTED);
  });
});
