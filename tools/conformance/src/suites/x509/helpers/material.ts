import { derAlgorithm, derBitString, derInteger, derSequence } from "@tinsel/asn1";
import { concat, toUtf8 } from "@tinsel/core";
import { type Certificate, parseCertificateDer, toName } from "@tinsel/x509";
import { loadCertificates } from "@tinsel/x509/fs";
import type { Case } from "../../../case.ts";

/** A day on which the suites' certificates are valid, expired and not yet valid as their names say. */
export const now = (): number => Date.UTC(2026, 0, 1);

/** The certificates of the file that an argument names. */
export const certificatesOf = (c: Case, argument: string): Certificate[] =>
  loadCertificates(c.path(argument)).certificates;

interface Parts {
  readonly algorithm?: Uint8Array;
  readonly name?: Uint8Array;
  readonly time?: Uint8Array;
}

/** Parses a certificate made around the parts, for cases that call a parser of one field in C. */
export function parseAround(c: Case, parts: Parts): Certificate {
  const { algorithm = derAlgorithm("1.2.840.10045.4.3.2"), name = toName("CN=a").der } = parts;
  const { time = concat([0x17, 13], toUtf8("200101000000Z")) } = parts;
  const key = loadCertificates(c.dataFile("server5.crt")).certificates[0].publicKeyInfo;
  const tbs = derSequence(derInteger(1), algorithm, name, derSequence(time, time), name, key);
  return parseCertificateDer(derSequence(tbs, algorithm, derBitString(new Uint8Array(1))));
}
