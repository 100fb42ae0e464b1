import { mkdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { writePrivateKey } from "@tinsel/pk";
import { thrownBy } from "@tinsel/workspace/testing";
import { toPem, verifyChain } from "@tinsel/x509";
import { hostRoots, loadCertificates, loadCrls, loadRequest } from "@tinsel/x509/fs";
import { afterEach, expect, test, vi } from "vitest";
import { issue, issueCa, workbench } from "./pki.ts";

const [a, b] = ["A", "B"].map((name) => issueCa(name));
const BAD = "-----BEGIN CERTIFICATE-----\nMAA=\n-----END CERTIFICATE-----\n";

afterEach(() => {
  vi.unstubAllEnvs();
  hostRoots({ reload: true });
});

function rootsUnder(settings) {
  for (const name of ["SSL_CERT_FILE", "SSL_CERT_DIR", "NODE_EXTRA_CA_CERTS"])
    vi.stubEnv(name, settings[name] ?? "");
  return hostRoots({ reload: true });
}

test("loads a folder, and names each file that is no certificate", (context) => {
  const { save, path } = workbench(context);
  save("a.pem", a.certificate);
  save("b.der", b.certificate.der);
  save("README", "Our roots.");
  mkdirSync(path("old"));
  const { certificates, problems } = loadCertificates(path(""));
  expect(certificates.map(({ subject }) => `${subject}`)).toEqual(["CN=A", "CN=B"]);
  expect(problems).toMatchObject([{ file: path("README") }]);
  expect(thrownBy(() => loadCertificates(path("none"))).code).toBe(
    "MBEDTLS_ERR_X509_FILE_IO_ERROR",
  );
});

test("takes the URL of a file or of a folder", (context) => {
  const { save, path } = workbench(context);
  save("a root.pem", a.certificate);
  for (const name of ["a root.pem", ""]) {
    expect(toPem(loadCertificates(pathToFileURL(path(name))).certificates)).toBe(
      toPem(a.certificate),
    );
  }
});

test.each([loadCertificates, loadCrls, loadRequest])(
  "does not quote a key that is passed in place of a path (%#)",
  (load) => {
    const { message, cause } = thrownBy(() => load(toPem(a.certificate) + writePrivateKey(a.key)));
    expect(message).toBe("Expected the name of a file, not its contents.");
    expect(cause).toBeUndefined();
  },
);

test("finds the host's roots, and adds those of NODE_EXTRA_CA_CERTS", (context) => {
  const { save, path } = workbench(context);
  save("extra", a.certificate);
  const ca = rootsUnder({ NODE_EXTRA_CA_CERTS: path("extra") });
  expect(ca.subjects().length).toBeGreaterThan(50);
  expect([a, b].map((root) => verifyChain(issue("x", root).certificate, { ca }).ok)).toEqual([
    true,
    false,
  ]);
});

test("trusts only SSL_CERT_FILE where it is set", (context) => {
  const { save, path } = workbench(context);
  save("roots", BAD + toPem(b.certificate));
  expect(
    rootsUnder({ SSL_CERT_FILE: path("roots") })
      .subjects()
      .map(String),
  ).toEqual(["CN=B"]);
  expect(thrownBy(() => rootsUnder({ SSL_CERT_FILE: path("none") }).subjects()).code).toBe(
    "MBEDTLS_ERR_X509_FILE_IO_ERROR",
  );
});
