import { rootCertificates } from "node:tls";
import { generateKey, type LocalPrivateKey } from "@tinsel/pk";
import * as x509 from "@tinsel/x509";
import { cpuSeconds, engines, peer } from "../entrants.ts";
import type { Comparison, Entrant, Suite } from "../suite.ts";

/** A parser is many small functions, which a JIT takes longer over than the harness allows. */
const WARM_UP_SECONDS = 2;

/** The runtime's roots that have RSA keys, since node-forge reads no others. */
const rsaRoots = (): string[] =>
  rootCertificates
    .filter((pem) => x509.parseCertificate(pem).publicKey.type === "rsa")
    .slice(0, 50);

const ours = (name: string, setup: Parameters<typeof peer>[1]): Entrant => ({
  ...peer(name, setup),
  ours: true,
});

/** Each library gets to the same fields, since some of them put work off until it is needed. */
function parsing(): Comparison {
  const each = (parse: (pem: string) => unknown) => {
    const roots = rsaRoots();
    for (const start = cpuSeconds(); cpuSeconds() - start < WARM_UP_SECONDS; ) roots.map(parse);
    return () => roots.map(parse);
  };
  return {
    name: "X.509 parse, 50 roots in PEM",
    entrants: [
      ours("tinsel", () =>
        each((pem) => {
          const it = x509.parseCertificate(pem);
          return [it.subject.rdns, it.notAfter, it.extensions, it.publicKey];
        }),
      ),
      peer("@peculiar/x509", async () => {
        await import("reflect-metadata");
        const { X509Certificate } = await import("@peculiar/x509");
        return each((pem) => {
          const it = new X509Certificate(pem);
          return [it.subjectName, it.notAfter, it.extensions, it.publicKey];
        });
      }),
      peer("node-forge", async () => {
        const { pki } = (await import("node-forge")).default;
        return each((pem) => {
          const it = pki.certificateFromPem(pem);
          return [it.subject, it.validity.notAfter, it.extensions, it.publicKey];
        });
      }),
    ],
    targets: ["@peculiar/x509", "node-forge"].map((name) => ({
      ours: "tinsel",
      peer: name,
      atLeast: 5,
    })),
  };
}

let made: { signer: LocalPrivateKey; roots: x509.Certificate[] } | undefined;

/** Roots with different names and one key. */
function bundle(size: number): { signer: LocalPrivateKey; roots: x509.Certificate[] } {
  made ??= { signer: generateKey(), roots: [] };
  const { signer, roots } = made;
  while (roots.length < size)
    roots.push(
      x509.createCertificate({ subject: `O=Example, CN=Root ${roots.length}`, ca: true, signer }),
    );
  return { signer, roots: roots.slice(0, size) };
}

/** Both entrants get through the same number of items, so linear cost gives a ratio of 1. */
function scaling(
  name: string,
  small: number,
  large: number,
  prepare: (size: number) => () => unknown,
): Comparison {
  const entrant = (size: number): Entrant =>
    ours(`${large / size} x ${size}`, () => {
      const operation = prepare(size);
      return () => Array.from({ length: large / size }, operation);
    });
  const entrants = [entrant(small), entrant(large)];
  return {
    name,
    entrants,
    targets: [{ ours: entrants[1].name, peer: entrants[0].name, atLeast: 0.7 }],
  };
}

function verifying(size: number): () => unknown {
  const { signer, roots } = bundle(size);
  const leaf = x509.createCertificate({
    subject: "CN=a",
    altNames: ["a.test"],
    issuer: roots[size - 1],
    signer,
  });
  // Parsed afresh, since a key keeps the engine that it first used.
  const ca = x509.toTrustStore(x509.toPem(roots));
  return () => {
    const verdict = x509.verifyChain(leaf, { ca, name: "a.test" });
    if (!verdict.ok) throw x509.verdictError(verdict);
  };
}

const suite: Suite = () => [
  parsing(),
  scaling("X.509 bundle parse, 1,500 certificates", 150, 1500, (size) => {
    const pem = x509.toPem(bundle(size).roots);
    return () => x509.toTrustStore(pem);
  }),
  scaling("X.509 CRL parse, 100,000 entries", 10_000, 100_000, (size) => {
    const { signer, roots } = bundle(1);
    const revoked = Array.from({ length: size }, (_, i) => ({ serialNumber: 2 ** 40 + i }));
    const { der } = x509.createCrl({ issuer: roots[0], signer, revoked });
    return () => x509.parseCrl(der);
  }),
  {
    name: "X.509 verify, by size of trust store",
    entrants: [150, 1500].map((size) => ours(`${size} roots`, () => verifying(size))),
    targets: [{ ours: "1500 roots", peer: "150 roots", atLeast: 0.9 }],
  },
  { name: "X.509 verify, P-256", entrants: engines(() => verifying(1)) },
];

export default suite;
