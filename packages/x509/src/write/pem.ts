import { writePem } from "@tinsel/asn1";
import { badInput } from "../errors.ts";
import type { Certificate, CertificateRequest, Crl } from "../types.ts";

type Writable = Certificate | CertificateRequest | Crl;

const LABELS = { certificate: "CERTIFICATE", request: "CERTIFICATE REQUEST", crl: "X509 CRL" };

/** A certificate, a request, a CRL or a list of them as PEM. */
export function toPem(input: Writable | readonly Writable[]): string {
  const write = (it: Writable): string =>
    writePem(
      LABELS[it?.kind] ?? badInput("Expected a parsed certificate, request or CRL."),
      it.der,
    );
  return [input].flat().map(write).join("");
}
