// The envelope that certificates, CRLs and requests share.
import { type AlgorithmIdentifier, DerReader, readDer, TAG_SEQUENCE } from "@tinsel/asn1";
import { checkBytes, copyBytes, EMPTY, type ErrorCode, equalBytes } from "@tinsel/core";
import { readPublicKeyInfo, type SignatureAlgorithm } from "@tinsel/pk";
import { reading, refuse } from "../errors.ts";
import { readName } from "../names/name.ts";
import type { ParseOptions, Signed, Subject } from "../types.ts";
import { signatureAlgorithmOf } from "./algorithm.ts";

/** Serial numbers of old Mbed TLS and PolarSSL releases have this tag in place of INTEGER's. */
const LEGACY_SERIAL_TAG = 0x82;

/** The length of the SEQUENCE that these bytes start with, or `undefined` if it is not all there. */
export function sequenceLength(bytes: Uint8Array): number | undefined {
  try {
    return new DerReader(bytes).skip(TAG_SEQUENCE);
  } catch {
    return undefined;
  }
}

/** {@link readDer} for one element. Data after it is reported ahead of any fault inside it. */
export function readWhole<T>(bytes: Uint8Array, read: (der: DerReader) => T): T {
  if (bytes[0] === TAG_SEQUENCE) readDer(bytes, (der) => der.skip());
  return readDer(bytes, read);
}

/** The bytes that a parsed object will be a view of. */
function ownBytes(der: Uint8Array, options: ParseOptions): Uint8Array {
  return options.copy === false ? checkBytes(der, "DER") : copyBytes(checkBytes(der, "DER"));
}

/** An `AlgorithmIdentifier`. */
export const readAlgorithm = (der: DerReader): AlgorithmIdentifier =>
  reading("ALG", "The signature algorithm", () => der.algorithm());

/** The meaning of a signature's algorithm, which the build must have. */
export function knownAlgorithm(id: AlgorithmIdentifier, low?: ErrorCode): SignatureAlgorithm {
  return (
    signatureAlgorithmOf(id) ??
    refuse("UNKNOWN_SIG_ALG", `This build lacks the signature algorithm ${id.oid}.`, low)
  );
}

/** A serial number. */
export const readSerial = (der: DerReader): Uint8Array =>
  reading("SERIAL", "A serial number", () =>
    der.contents(der.peek() === LEGACY_SERIAL_TAG ? LEGACY_SERIAL_TAG : 2),
  );

/** A version as people count it, from the INTEGER that counts from 0. */
export function checkVersion(encoded: number, latest: number): number {
  if (encoded >= latest) refuse("UNKNOWN_VERSION", `There is no version ${encoded + 1}.`);
  return encoded + 1;
}

/** A subject's name and key. */
export function readSubject(der: DerReader): Subject {
  const subject = readName(der);
  const [publicKey, publicKeyInfo] = der.captured(readPublicKeyInfo);
  return { subject, publicKey, publicKeyInfo };
}

/** A body, its signature's algorithm and its signature. `what` names it: "certificate". */
export function readSigned<Body, Fields extends object>(
  input: Uint8Array,
  options: ParseOptions,
  what: string,
  readBody: (der: DerReader) => Body,
  readOuterAlgorithm: (der: DerReader, body: Body) => Fields,
): Fields & Pick<Signed, "der" | "tbs" | "signature"> {
  const bytes = ownBytes(input, options);
  if (!sequenceLength(bytes)) {
    refuse("INVALID_FORMAT", `This is no ${what} in PEM or DER, or it is cut short.`);
  }
  const readFields = (der: DerReader): Fields & Pick<Signed, "der" | "tbs" | "signature"> => {
    const [body, tbs] = der.captured(() => der.sequence(readBody));
    const fields = readOuterAlgorithm(der, body);
    const signature = reading("SIGNATURE", "The signature", () => der.bitStringBytes());
    return Object.assign(fields, { der: bytes, tbs, signature });
  };
  return reading("FORMAT", `The ${what}`, () =>
    readWhole(bytes, (der) => der.sequence(readFields)),
  );
}

/** The last step of {@link readSigned} for a body that names its algorithm, which must come again. */
export function readSameAlgorithm<Fields>(
  der: DerReader,
  [fields, inner]: [Fields, AlgorithmIdentifier],
): Fields {
  const { oid, parameters } = readAlgorithm(der);
  if (oid !== inner.oid || !equalBytes(parameters?.der ?? EMPTY, inner.parameters?.der ?? EMPTY)) {
    refuse("SIG_MISMATCH", "The signature algorithm differs from the one in the signed part.");
  }
  return fields;
}
