// What a stranger's chain can cost, counted in work and not in time.
import { sha1 } from "@tinsel/md";
import { generateKey, importPublicKey } from "@tinsel/pk";
import { createCrl, verdictError } from "@tinsel/x509";
import { expect, test, vi } from "vitest";
import { issue, issueCa, verifierFor, wordsOf } from "./pki.ts";

const root = issueCa("Root");
const verify = verifierFor(root);

/** An end entity, and fifteen CAs of one name and key, any of which may have issued any other. */
function loop(name, caOptions = {}, subject = "a", options = {}) {
  const signer = issueCa(name);
  const cas = Array.from({ length: 15 }, () =>
    issueCa(name, signer, { key: signer.key, ...caOptions }),
  );
  return [issue(subject, signer, options), ...cas];
}

/** Has one function stand in for every check with the keys of a chain's CAs. */
function countChecks([, ...cas], isGood = (_signed) => true) {
  const checks = vi.fn((_, signed) => isGood(signed));
  for (const { certificate } of cas) certificate.publicKey.verify = checks;
  return checks;
}

const ec = (curve) => generateKey({ curve }).publicKey;
const rsa = (size, exponentSize) =>
  importPublicKey({
    type: "rsa",
    n: new Uint8Array(size).fill(255),
    e: new Uint8Array(exponentSize).fill(253),
  });

test("no callback forgives a search that stopped at its limit", () => {
  const verdict = verify(loop("Loop"), { onCertificate: () => 0 });
  expect(verdict).toMatchObject({ ok: false, gaveUp: true });
  expect(verdictError(verdict).code).toBe("MBEDTLS_ERR_X509_FATAL_ERROR");
});

test.each([
  ["P-256", 64, ec("P-256")],
  ["P-384", 32, ec("P-384")],
  ["brainpoolP512r1", 16, ec("brainpoolP512r1")],
  ["P-521", 16, ec("P-521")],
  ["RSA-4096", 64, rsa(512, 3)],
  ["RSA-8192", 16, rsa(1024, 3)],
  ["RSA with a huge exponent", 4, rsa(128, 128)],
])("a search among keys of %s checks %i signatures", (_, count, publicKey) => {
  const chain = loop("Loop", { publicKey });
  const checks = countChecks(chain);
  expect(verify(chain).ok).toBe(false);
  expect(checks).toHaveBeenCalledTimes(count);
});

test("the longest path on the largest curve fits, with an expired twin of a CA on the way", () => {
  const key = generateKey({ curve: "P-521" });
  const cas = [issueCa("CA 0", undefined, { key })];
  for (let i = 1; i <= 8; i++) cas.push(issueCa(`CA ${i}`, cas[i - 1], { key }));
  const twin = issueCa("CA 4", cas[3], { key, notBefore: 0, notAfter: 1000 });
  const chain = [issue("a", cas[8]), twin, ...cas.slice(1)];
  expect(verify(chain, { ca: cas[0].certificate }).ok).toBe(true);
});

test("a CRL is held only once against each namesake of its issuer", () => {
  const crl = createCrl({ issuer: root.certificate, signer: root.key });
  const chain = loop("Root");
  const checks = countChecks(chain, (signed) => signed !== crl.tbs);
  expect(verify(chain, { crl }).ok).toBe(false);
  // The mock's `this` is the key of the CA in question.
  const asked = checks.mock.contexts.filter((_, i) => checks.mock.calls[i][1] === crl.tbs);
  expect(asked.length).toBeGreaterThan(1);
  expect(asked.length).toBe(new Set(asked).size);
});

test("a subject is escaped once, however many paths have a problem with it", () => {
  const chain = loop("Loop", {}, "a", { hash: sha1 });
  const { subject } = chain[0].certificate;
  // Comparing reads the value too, so that is done first.
  expect(subject.equals(subject)).toBe(true);
  const get = vi.fn(() => "\x01");
  Object.defineProperty(subject.rdns[0][0], "value", { get });
  expect(wordsOf(verify(chain))).toContain('"CN=\\01" is signed with SHA1');
  expect(get).toHaveBeenCalledTimes(1);
});

test("a certificate whose only name is bytes goes by the type of that name", () => {
  const altNames = [{ type: "x400", value: new Uint8Array(999) }];
  expect(wordsOf(verify([issue({}, issueCa("Other"), { altNames })]))).toMatch(
    /^The certificate x400 is not trusted/,
  );
});
