// Certificates, requests and CRLs in words. Whatever an issuer chose goes through `printable`.

import { printable, toHex } from "@tinsel/core";
import * as x509 from "@tinsel/x509";
import { count } from "../../output.ts";

type Row = readonly [label: string, value: string | readonly string[] | undefined | false];

const DAY = 86_400_000;

const hex = (bytes: Uint8Array): string =>
  toHex(bytes)
    .toUpperCase()
    .replace(/..(?!$)/g, "$&:");
const dateText = (date: Date): string => `${date.toISOString().slice(0, 19).replace("T", " ")} UTC`;

function table(title: string, rows: readonly Row[]): string {
  const lines = rows.flatMap(([label, value]) =>
    (value ? [value].flat() : []).map(
      (line, i) => `  ${(i ? "" : label).padEnd(14)}${printable(line)}`,
    ),
  );
  return [title, ...lines].join("\n");
}

function distance(date: Date): string {
  const days = Math.floor(Math.abs(+date - Date.now()) / DAY);
  return days === 0 ? "less than a day" : count(days, "day");
}

const start = (date: Date): string =>
  dateText(date) + (+date > Date.now() ? ` (NOT VALID for ${distance(date)} yet)` : "");
const end = (date: Date): string =>
  `${dateText(date)} (${+date < Date.now() ? `EXPIRED ${distance(date)} ago` : `in ${distance(date)}`})`;

function nameText(name: x509.GeneralName): string {
  const value = name.value instanceof Uint8Array ? hex(name.value) : `${name.value}`;
  return `${name.type} ${"oid" in name ? `${name.oid} ` : ""}${value}`;
}

/** What to call a certificate in one line. */
export const titleOf = ({
  subject,
  altNames,
}: x509.Certificate | x509.CertificateRequest): string =>
  `${subject}` || printable(altNames?.map(nameText).join(", ") ?? "(no name)");

function signatureText({ signatureAlgorithm: it }: x509.Signed): string {
  const scheme = { ecdsa: "ECDSA", "rsa-pkcs1": "RSA", "rsa-pss": "RSA-PSS", ed25519: "Ed25519" }[
    it.scheme
  ];
  return it.scheme === "ed25519" ? scheme : `${scheme} with ${it.hash.hashName}`;
}

/** The extensions that rows of their own describe. */
const DESCRIBED = /^2\.5\.29\.(14|15|17|19|20|30|32|35|37)$|^2\.16\.840\.1\.113730\.1\.1$/;

const otherExtensions = ({ extensions }: x509.Signed): Row => [
  "also has",
  extensions
    .filter(({ oid }) => !DESCRIBED.test(oid))
    .map(({ oid, critical }) => `${oid}${critical ? " (critical, and not understood)" : ""}`),
];

function subjectRows(it: x509.Certificate | x509.CertificateRequest): Row[] {
  const { type, bits, curve } = it.publicKey;
  const limit = it.pathLength === undefined ? "" : `, with at most ${it.pathLength} more below it`;
  return [
    ["names", it.altNames?.map(nameText)],
    ["key", { rsa: `RSA, ${bits} bits`, ed25519: "Ed25519", ec: curve?.name }[type]],
    ["CA", it.ca && `yes${limit}`],
    ["key usage", it.keyUsage?.join(", ")],
    ["purposes", it.extendedKeyUsage?.join(", ")],
    ["Netscape type", it.netscapeType?.join(", ")],
    ["permits", it.nameConstraints?.permitted.map(nameText)],
    ["excludes", it.nameConstraints?.excluded.map(nameText)],
    ["policies", it.policies?.map(({ oid }) => x509.oidInfo(oid) ?? oid)],
    otherExtensions(it),
    ["signature", signatureText(it)],
  ];
}

export function describeCertificate(it: x509.Certificate): string {
  return table(`Certificate ${titleOf(it)}`, [
    ["issuer", it.issuer.equals(it.subject) ? "itself" : `${it.issuer}`],
    ["valid from", start(it.notBefore)],
    ["valid until", end(it.notAfter)],
    ...subjectRows(it),
    ["version", it.version < 3 && `${it.version}`],
    ["serial", x509.serialInfo(it.serialNumber)],
    ["key id", it.subjectKeyId && hex(it.subjectKeyId)],
    ["issuer key id", it.authorityKeyId?.keyId && hex(it.authorityKeyId.keyId)],
    ["SHA-256", hex(x509.fingerprint(it))],
  ]);
}

export function describeRequest(it: x509.CertificateRequest): string {
  return table(`Request ${titleOf(it)}`, [
    ...subjectRows(it),
    [
      "proof of key",
      x509.verifyRequest(it) ? "good" : "BAD: the request is not signed by its own key",
    ],
  ]);
}

export function describeCrl(it: x509.Crl): string {
  const entries = it.revoked.map(
    ({ serialNumber, date, reason }) =>
      `${x509.serialInfo(serialNumber)} on ${dateText(date)}${reason ? `, ${reason}` : ""}`,
  );
  return table(`CRL of ${it.issuer}`, [
    ["this update", start(it.thisUpdate)],
    ["next update", it.nextUpdate ? end(it.nextUpdate) : "none given"],
    ["number", it.number && `${BigInt(`0x0${toHex(it.number)}`)}`],
    otherExtensions(it),
    ["signature", signatureText(it)],
    ["revokes", entries.length ? entries : "nothing"],
  ]);
}

const signerText = ({ issuer, serialNumber, subjectKeyId, hash }: x509.Signer): string =>
  `${subjectKeyId ? `key id ${hex(subjectKeyId)}` : `serial ${serialNumber && hex(serialNumber)} of ${issuer}`}, with ${hash.hashName}`;

export function describeSignedData({ content, signers }: x509.SignedData): string {
  return table("PKCS#7 signed data (not verified)", [
    ["content", content ? `${content.length} bytes` : "not included"],
    ["signers", signers.length ? signers.map(signerText) : "none"],
  ]);
}

export const signedDataJson = ({ contentType, content, signers }: x509.SignedData): object => ({
  contentType,
  contentLength: content?.length,
  signers: signers.map(({ issuer, serialNumber, subjectKeyId, hash }) => ({
    issuer,
    serialNumber: serialNumber && toHex(serialNumber),
    subjectKeyId: subjectKeyId && toHex(subjectKeyId),
    hash: hash.hashName,
  })),
});
