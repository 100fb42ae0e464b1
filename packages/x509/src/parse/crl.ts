import {
  type AlgorithmIdentifier,
  type DerReader,
  TAG_ENUMERATED,
  TAG_EXPLICIT,
  TAG_INTEGER,
  TAG_SEQUENCE,
} from "@tinsel/asn1";
import { reading } from "../errors.ts";
import { readName } from "../names/name.ts";
import { AUTHORITY_KEY_ID, CRL_NUMBER, REASON_CODE, REASONS } from "../registry.ts";
import type { Crl, CrlInput, ParseOptions, Revocation } from "../types.ts";
import {
  type Decoder,
  readAuthorityKeyId,
  readExtensions,
  readTaggedExtensions,
} from "./extensions.ts";
import { collect, type Format, firstOf } from "./files.ts";
import {
  checkVersion,
  knownAlgorithm,
  readAlgorithm,
  readSameAlgorithm,
  readSerial,
  readSigned,
} from "./signed.ts";
import { isTimeNext, readTime } from "./time.ts";

type Fields = Omit<Crl, "der" | "tbs" | "signature">;

// Delta, indirect and partial CRLs announce themselves by critical extensions, and so are refused.
const listExtension: Decoder<Pick<Crl, "authorityKeyId" | "number">> = (oid) => {
  if (oid === CRL_NUMBER) return (der) => ({ number: der.contents(TAG_INTEGER) });
  return oid === AUTHORITY_KEY_ID ? readAuthorityKeyId : undefined;
};

const entryExtension: Decoder<Pick<Revocation, "reason">> = (oid) =>
  oid === REASON_CODE ? (der) => ({ reason: REASONS[der.integer(TAG_ENUMERATED)] }) : undefined;

function readEntry(der: DerReader, options: ParseOptions): Revocation {
  return der.sequence(() => ({
    serialNumber: readSerial(der),
    date: readTime(der),
    reason: der.more ? readExtensions(der, entryExtension, options).reason : undefined,
  }));
}

/** `TBSCertList` (RFC 5280, 5.1). */
function readBody(der: DerReader, options: ParseOptions): [Fields, AlgorithmIdentifier] {
  const encodedVersion =
    der.peek() === TAG_INTEGER ? reading("VERSION", "The version", () => der.integer()) : 0;
  const algorithm = readAlgorithm(der);
  const version = checkVersion(encodedVersion, 2);
  const fields: Fields = {
    kind: "crl",
    version,
    signatureAlgorithm: knownAlgorithm(algorithm),
    issuer: readName(der, "issuer"),
    thisUpdate: readTime(der),
    nextUpdate: isTimeNext(der) ? readTime(der) : undefined,
    revoked: der.peek() === TAG_SEQUENCE ? der.sequenceOf(() => readEntry(der, options)) : [],
    ...(version > 1 && der.more
      ? readTaggedExtensions(der, TAG_EXPLICIT, listExtension, options)
      : { extensions: [] }),
  };
  return [fields, algorithm];
}

export function parseCrlDer(der: Uint8Array, options: ParseOptions = {}): Crl {
  return readSigned(der, options, "CRL", (body) => readBody(body, options), readSameAlgorithm);
}

const CRLS: Format<Crl> = { kind: "crl", what: "CRL", labels: /^(X509 )?CRL$/, parse: parseCrlDer };

/** The first CRL of a file: DER, PEM or bare base64. */
export function parseCrl(file: string | Uint8Array, options?: ParseOptions): Crl {
  return firstOf(CRLS, file, options);
}

/** All the CRLs of the input. It throws if one is bad, since to drop it would undo revocations. */
export function toCrls(input: CrlInput, options?: ParseOptions): Crl[] {
  return collect(CRLS, input, options);
}
