import { dateText } from "../text.ts";
import type { Certificate, CertificateRequest, Crl } from "../types.ts";
import { algorithmInfo, altNameInfo, bitWords, nameInfo, oidInfo, serialInfo } from "./words.ts";

/** A label and its value, which leaves the row out if it is `undefined`; or a line of its own. */
type Row = readonly [label: string, value: string | number | undefined] | string;

function layOut(rows: readonly Row[], width: number, prefix: string): string {
  const line = (row: Row): string | string[] =>
    typeof row === "string"
      ? row
      : row[1] === undefined
        ? []
        : `${row[0].padEnd(width)}: ${row[1]}`;
  return rows.flatMap(line).reduce((text, it) => `${text}${it && prefix}${it}\n`, "");
}

const oidList = (oids?: readonly string[]): string | undefined =>
  oids?.map((it) => oidInfo(it) ?? "???").join(", ");

function keyRows({ signatureAlgorithm, publicKey }: Certificate | CertificateRequest): Row[] {
  return [
    ["signed using", algorithmInfo(signatureAlgorithm)],
    [`${publicKey.type.toUpperCase()} key size`, `${publicKey.bits} bits`],
  ];
}

function usageRows({ altNames, netscapeType, keyUsage }: Certificate | CertificateRequest): Row[] {
  return [
    ...(altNames
      ? ["subject alt name  :", ...altNames.flatMap(altNameInfo).map((it) => `    ${it}`)]
      : []),
    ["cert. type", netscapeType?.map(bitWords).join(", ")],
    ["key usage", keyUsage?.map(bitWords).join(", ")],
  ];
}

/** A certificate as `mbedtls_x509_crt_info` prints it, with `prefix` before each line. */
export function certificateInfo(certificate: Certificate, prefix = ""): string {
  const { ca, pathLength } = certificate;
  const limit = pathLength === undefined ? "" : `, max_pathlen=${pathLength}`;
  const rows: Row[] = [
    ["cert. version", certificate.version],
    ["serial number", serialInfo(certificate.serialNumber)],
    ["issuer name", nameInfo(certificate.issuer)],
    ["subject name", nameInfo(certificate.subject)],
    ["issued  on", dateText(certificate.notBefore)],
    ["expires on", dateText(certificate.notAfter)],
    ...keyRows(certificate),
    ["basic constraints", ca === undefined ? ca : `CA=${ca}${limit}`],
    ...usageRows(certificate),
    ["ext key usage", oidList(certificate.extendedKeyUsage)],
    ["certificate policies ", oidList(certificate.policies?.map(({ oid }) => oid))],
  ];
  return layOut(rows, 18, prefix);
}

/** A request as `mbedtls_x509_csr_info` prints it. */
export function requestInfo(request: CertificateRequest, prefix = ""): string {
  const head: Row[] = [
    ["CSR version", request.version],
    ["subject name", nameInfo(request.subject)],
    ...keyRows(request),
  ];
  const usages = layOut(usageRows(request), 18, prefix);
  return layOut(head, 14, prefix) + (usages && `\n${usages}`);
}

/** A CRL as `mbedtls_x509_crl_info` prints it. */
export function crlInfo(crl: Crl, prefix = ""): string {
  const rows: Row[] = [
    ["CRL version", crl.version],
    ["issuer name", nameInfo(crl.issuer)],
    ["this update", dateText(crl.thisUpdate)],
    ["next update", crl.nextUpdate ? dateText(crl.nextUpdate) : "0000-00-00 00:00:00"],
    "Revoked certificates:",
    ...crl.revoked.map(
      (it) => `serial number: ${serialInfo(it.serialNumber)} revocation date: ${dateText(it.date)}`,
    ),
    ["signed using", algorithmInfo(crl.signatureAlgorithm)],
  ];
  return layOut(rows, 14, prefix);
}
