import { createHash } from "node:crypto";
import { bundleTrustStore, readBundle, writeBundle } from "@tinsel/driver-esp32";
import { filterRoots } from "@tinsel/driver-esp32/csv";
import { toCertificates, toPem, verifyChain } from "@tinsel/x509";
import fc from "fast-check";
import { expect, test } from "vitest";
import { hex, issue, shared, thrownBy } from "./support.ts";

const root = (name) => issue(name, undefined, { ca: true });

test.for(["5.3", "5.5"])("makes and reads the bundle of ESP-IDF %s", (layout, context) => {
  const roots = toCertificates(shared(context, "crt-bundle/roots.pem"));
  const theirs = shared(context, `crt-bundle/roots.v${layout}.bundle`);
  expect(hex(writeBundle(roots, { layout }))).toBe(hex(theirs));
  expect(readBundle(theirs).layout).toBe(layout);
  const store = bundleTrustStore(theirs);
  for (const it of roots) {
    expect(store.find(it).map((ca) => hex(ca.publicKeyInfo))).toContain(hex(it.publicKeyInfo));
  }
});

test("filters as gen_crt_bundle.py does", (context) => {
  const files = [shared(context, "crt-bundle/roots.pem")];
  const { certificates } = filterRoots(files, shared(context, "crt-bundle/common.csv"));
  expect(createHash("sha256").update(writeBundle(certificates)).digest("hex")).toBe(
    "b7291710ad2e81e005b418a0f785fca54126911882af77d4c78cd7653af197ff",
  );
});

test("filters by title, else by common name, and tells what it did not find", () => {
  const [a, b, c] = ["A", "B", "C"].map((name) => toPem(root(name).certificate));
  const list = "\ufeffOwner;Common Name or Certificate Name\r\nx;B\r\nx;First\r\nx;C\r\n";
  const { certificates, missing } = filterRoots(
    [`First\n=====\n${a}\nThird\n=====\n${c}`, b],
    list,
  );
  expect(certificates.map((it) => `${it.subject}`)).toEqual(["CN=A", "CN=B"]);
  expect(missing).toEqual(["C"]);
});

test.for(["5.3", "5.5"])("trusts the roots of a %s bundle, and no others", (layout) => {
  const roots = ["One", "Same", "Same", "Two", "Zed"].map(root);
  const ca = bundleTrustStore(
    writeBundle(
      roots.map((it) => it.certificate),
      { layout },
    ),
  );
  const verdict = (parent) => {
    const middle = issue("Middle", parent, { ca: true });
    return verifyChain([issue("leaf", middle).certificate, middle.certificate], { ca }).ok;
  };
  expect(roots.map(verdict)).toEqual([true, true, true, true, true]);
  expect(["Aaa", "Same", "Zzzz"].map(root).map(verdict)).toEqual([false, false, false]);
});

test("parses only the root that it needs", () => {
  const [good, bad] = ["Good", "Poor"].map(root);
  const bundle = writeBundle([good.certificate, bad.certificate]);
  bundle[bundle.length - 1] ^= 1;
  const ca = bundleTrustStore(bundle);
  expect(verifyChain([issue("a", good).certificate], { ca }).ok).toBe(true);
  expect(ca.problems).toEqual([]);
  expect(verifyChain([issue("b", bad).certificate], { ca }).ok).toBe(false);
  expect(ca.problems).toMatchObject([{ line: 2 }]);
});

test("refuses a bundle that is cut short, has more after it, or is out of order", () => {
  const certificates = ["A", "B"].map((name) => root(name).certificate);
  for (const layout of ["5.3", "5.5"]) {
    const bundle = writeBundle(certificates, { layout });
    const cut = fc.property(fc.nat(bundle.length - 1), (length) => {
      expect(thrownBy(() => readBundle(bundle.subarray(0, length))).message).toMatch(/cut short/);
    });
    fc.assert(cut, { seed: 1 });
    expect(readBundle(Uint8Array.of(...bundle, 0xff)).roots).toHaveLength(2);
    expect(thrownBy(() => readBundle(Uint8Array.of(...bundle, 1))).message).toMatch(/damaged/);
    readBundle(bundle).roots[0].subject.fill(0x5a, -1);
    expect(thrownBy(() => readBundle(bundle)).message).toMatch(/out of order/);
  }
});
