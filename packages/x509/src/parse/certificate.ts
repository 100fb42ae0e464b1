import {
  type AlgorithmIdentifier,
  type DerReader,
  readDer,
  TAG_CONTEXT,
  TAG_EXPLICIT,
} from "@tinsel/asn1";
import { reading } from "../errors.ts";
import { readName } from "../names/name.ts";
import type { Certificate, CertificateInput, ParseOptions } from "../types.ts";
import { certificateExtension, readTaggedExtensions } from "./extensions.ts";
import { type BundleProblem, collect, type Format, firstOf } from "./files.ts";
import {
  checkVersion,
  knownAlgorithm,
  readAlgorithm,
  readSameAlgorithm,
  readSerial,
  readSigned,
  readSubject,
} from "./signed.ts";
import { readTime } from "./time.ts";

type Fields = Omit<Certificate, "der" | "tbs" | "signature">;

function readVersion(der: DerReader): number {
  if (der.more && der.peek() !== TAG_EXPLICIT) return 0;
  const contents = der.contents(TAG_EXPLICIT);
  return reading("VERSION", "The version", () => readDer(contents, (it) => it.integer()));
}

/** `TBSCertificate` (RFC 5280, 4.1). */
function readBody(der: DerReader, options: ParseOptions): [Fields, AlgorithmIdentifier] {
  const encodedVersion = readVersion(der);
  const serialNumber = readSerial(der);
  const algorithm = readAlgorithm(der);
  const version = checkVersion(encodedVersion, 3);
  const uniqueId = (tag: number): Uint8Array | undefined => {
    const next = der.peek();
    const found = next === (TAG_CONTEXT | tag) || next === (TAG_EXPLICIT | tag);
    return version > 1 && found ? der.contents() : undefined;
  };
  const signatureAlgorithm = knownAlgorithm(algorithm, "MBEDTLS_ERR_OID_NOT_FOUND");
  const issuer = readName(der, "issuer");
  const [notBefore, notAfter] = reading("DATE", "The validity", () =>
    der.sequence(() => [readTime(der), readTime(der)]),
  );
  const { subject, publicKey, publicKeyInfo } = readSubject(der);
  const fields: Fields = {
    kind: "certificate",
    version,
    serialNumber,
    signatureAlgorithm,
    issuer,
    notBefore,
    notAfter,
    subject,
    publicKey,
    publicKeyInfo,
    issuerUniqueId: uniqueId(1),
    subjectUniqueId: uniqueId(2),
    extensions: [],
  };
  if (version > 2 && der.more)
    Object.assign(
      fields,
      readTaggedExtensions(der, TAG_EXPLICIT | 3, certificateExtension, options),
    );
  return [fields, algorithm];
}

/** Parses exactly one certificate in DER, with nothing after it, as a protocol carries it. */
export function parseCertificateDer(der: Uint8Array, options: ParseOptions = {}): Certificate {
  return readSigned(
    der,
    options,
    "certificate",
    (body) => readBody(body, options),
    readSameAlgorithm,
  );
}

export const CERTIFICATES: Format<Certificate> = {
  kind: "certificate",
  what: "certificate",
  labels: /^(X\.?509 )?CERTIFICATE$/,
  parse: parseCertificateDer,
};

/** The first certificate of a file: DER, PEM or bare base64. Keys and other text are passed over. */
export function parseCertificate(file: string | Uint8Array, options?: ParseOptions): Certificate {
  return firstOf(CERTIFICATES, file, options);
}

/** All the certificates of the input, in order. It throws if one is bad or a file has none. */
export function toCertificates(input: CertificateInput, options?: ParseOptions): Certificate[] {
  return collect(CERTIFICATES, input, options);
}

/** The certificates of a file that could be read, and what was wrong with each of the others. */
export interface Bundle {
  readonly certificates: Certificate[];
  readonly problems: BundleProblem[];
}

/** Reads certificates permissively. It throws only if it finds some and none of them is good. */
export function parseBundle(input: CertificateInput, options?: ParseOptions): Bundle {
  const problems: BundleProblem[] = [];
  const certificates = collect(CERTIFICATES, input, options, (problem) => problems.push(problem));
  if (problems.length && !certificates.length) throw problems[0].error;
  return { certificates, problems };
}
