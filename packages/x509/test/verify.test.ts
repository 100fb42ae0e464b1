import { sha1 } from "@tinsel/md";
import { generateKey } from "@tinsel/pk";
import { onEveryEngine, thrownBy } from "@tinsel/workspace/testing";
import * as x509 from "@tinsel/x509";
import { describe, expect, test } from "vitest";
import { DAY, expired, issue, issueCa, verifierFor, wordsOf } from "./pki.ts";

const { MBEDTLS_X509_BADCERT_NOT_TRUSTED: NOT_TRUSTED, MBEDTLS_X509_BADCERT_EXPIRED: EXPIRED } =
  x509;
const root = issueCa("Root");
const sub = issueCa("Sub", root);
const leaf = issue("leaf", sub, { altNames: ["a.test"] });

const verify = verifierFor(root);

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
