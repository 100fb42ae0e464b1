import { derBitString, derSequence } from "@tinsel/asn1";
import { equalBytes, type Random } from "@tinsel/core";
import * as x509 from "@tinsel/x509";
import { HOST, type Identity, identities, now, pki, profile } from "../corpus/pki.ts";
import { CONTENT, signedData } from "../corpus/signed-data.ts";
import { Dice } from "../dice.ts";
import { derTree } from "../mutate/der.ts";
import { asFile } from "../mutate/file.ts";
import { childrenOf, encode, mutateTree, type Tree } from "../mutate/tree.ts";
import { ensure, type Target } from "../target.ts";

const NAMES = [HOST, "a.example.com", "10.0.0.1", "[fd00::1]", "https://example.com/a", undefined];

const certificateTrees = (): Tree[] => identities().map(({ cert }) => derTree(cert.der));

/** Mutates what is signed and signs it again, as a CA that issues anything would. */
function reissue(dice: Dice, old: x509.Signed, by: Identity, donors: readonly Tree[]): Uint8Array {
  const [body, algorithm] = childrenOf(derTree(old.der));
  const tbs = mutateTree(dice, body, donors);
  const signature = by.key.sign(old.signatureAlgorithm, tbs, { random: dice.bytes });
  return derSequence(tbs, encode(algorithm), derBitString(signature));
}

function show(object: x509.Certificate | x509.Crl | x509.CertificateRequest, info: string): void {
  JSON.stringify(x509.toJson(object));
  ensure(!/[^\n -~\xa0-\uffff]/.test(info), "a description is safe to print");
}

function crlOf({ cert: issuer, key: signer }: Identity, random: Random): x509.Crl {
  const revoked = [
    { serialNumber: pki().leaves.p256.cert.serialNumber, reason: "keyCompromise" as const },
    { serialNumber: Uint8Array.of(1) },
  ];
  return x509.createCrl({ issuer, signer, revoked, now, random });
}

export const certificates: Target = () => {
  const { root, issuer } = pki();
  const trees = certificateTrees();
  const issued = identities().map(({ cert }) => cert.tbs);
  return (dice, trial) => {
    const file = asFile(dice, "CERTIFICATE", mutateTree(dice, dice.pick(trees), trees));
    const cert = trial.parse(() => x509.parseCertificate(file));
    if (!cert) return;
    show(cert, x509.certificateInfo(cert));
    const { ok } = x509.verifyChain([cert, issuer.cert], { ca: root.cert, now, profile });
    ensure(!ok || issued.some((tbs) => equalBytes(tbs, cert.tbs)), "no forgery verifies");
  };
};

export const chains: Target = () => {
  const { root, issuer, leaves } = pki();
  const trees = certificateTrees();
  const crl = crlOf(issuer, new Dice(4).bytes);
  return (dice, trial) => {
    const chain = [dice.pick(Object.values(leaves)).cert, issuer.cert];
    dice.fewTimes(() => {
      const isLeaf = dice.oneIn(2);
      const der = reissue(dice, isLeaf ? chain[0] : issuer.cert, isLeaf ? issuer : root, trees);
      const cert = trial.attempt(() => x509.parseCertificateDer(der));
      if (cert) chain.splice(isLeaf ? 0 : 1, isLeaf || dice.oneIn(2) ? 1 : 0, cert);
    });
    const rules = { name: dice.pick(NAMES), crl: dice.oneIn(4) ? crl : undefined, now, profile };
    const verdict = x509.verifyChain(chain, { ...rules, ca: root.cert, purpose: "server" });
    if (!trial.count(verdict.ok)) trial.refusal(x509.verdictError(verdict));
  };
};

export const crls: Target = () => {
  const { root, issuer, leaves } = pki();
  const sample = crlOf(issuer, new Dice(4).bytes);
  const trees = [derTree(sample.der), ...certificateTrees()];
  return (dice, trial) => {
    const signed = dice.oneIn(2);
    const der = signed ? reissue(dice, sample, issuer, trees) : mutateTree(dice, trees[0], trees);
    const file = asFile(dice, "X509 CRL", der);
    const crl = trial.parse(() => x509.parseCrl(file));
    if (!crl) return;
    show(crl, x509.crlInfo(crl));
    const { ok } = x509.verifyChain([leaves.p256.cert, issuer.cert], { ca: root.cert, crl, now });
    const applies = crl.issuer.equals(issuer.cert.subject);
    ensure(!ok || signed || !applies, "a forged CRL lifts no revocation");
  };
};

export const requests: Target = () => {
  const { p256, rsa, ed25519 } = pki().leaves;
  const random = new Dice(5).bytes;
  const samples = [p256, rsa, ed25519].map(({ cert: { subject, altNames }, key: signer }) =>
    x509.createRequest({ subject, altNames, signer, random, pss: signer === rsa.key }),
  );
  const trees = samples.map(({ der }) => derTree(der));
  const donors = certificateTrees();
  return (dice, trial) => {
    const file = asFile(dice, "CERTIFICATE REQUEST", mutateTree(dice, dice.pick(trees), donors));
    const request = trial.parse(() => x509.parseRequest(file));
    if (!request) return;
    show(request, x509.requestInfo(request));
    const genuine = samples.some(({ tbs }) => equalBytes(tbs, request.tbs));
    ensure(!x509.verifyRequest(request) || genuine, "no forgery verifies");
  };
};

export const pkcs7: Target = () => {
  const { p256, rsa, ed25519 } = pki().leaves;
  const random = new Dice(6).bytes;
  const samples = [p256, rsa, ed25519].flatMap((signer) =>
    [undefined, crlOf(pki().issuer, random)].map((crl) => ({
      certificate: signer.cert,
      tree: derTree(signedData(signer, random, crl)),
    })),
  );
  const trees = samples.map(({ tree }) => tree);
  return (dice, trial) => {
    const { certificate, tree } = dice.pick(samples);
    const file = asFile(dice, "PKCS7", mutateTree(dice, tree, trees));
    const message = trial.attempt(() => x509.parseSignedData(file));
    const data = message?.content ?? CONTENT;
    const signer = trial.parse(
      () => message && x509.verifySignedData(message, { certificate, data, now }),
    );
    ensure(!signer || equalBytes(data, CONTENT), "no other content verifies");
  };
};
