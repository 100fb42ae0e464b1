// Signed data, as in PKCS#7 (RFC 2315, 9) and CMS (RFC 5652, 5).
import {
  type AlgorithmIdentifier,
  type DerElement,
  type DerReader,
  parsing,
  readDer,
  TAG_CONTEXT,
  TAG_EXPLICIT,
  TAG_INTEGER,
  TAG_OCTET_STRING,
  TAG_SEQUENCE,
  TAG_SET,
} from "@tinsel/asn1";
import { fail, TinselError } from "@tinsel/core";
import type { Hash } from "@tinsel/md";
import { type Name, readName } from "../names/name.ts";
import { hashOfOid } from "../parse/algorithm.ts";
import { parseCertificateDer } from "../parse/certificate.ts";
import { parseCrlDer } from "../parse/crl.ts";
import { type Format, firstOf } from "../parse/files.ts";
import { readSerial } from "../parse/signed.ts";
import type { Certificate, Crl, ParseOptions } from "../types.ts";

export const DATA = "1.2.840.113549.1.7.1";
const SIGNED_DATA = "1.2.840.113549.1.7.2";

/** The most signers of one message, each of which can cost a verification. */
const MAX_SIGNERS = 64;

/** One signature. It names its certificate by issuer and serial number, or by key identifier. */
export interface Signer {
  readonly issuer?: Name;
  readonly serialNumber?: Uint8Array;
  readonly subjectKeyId?: Uint8Array;
  readonly hash: Hash;
  /** If there are any, the signature covers them, and they hold the content's digest. */
  readonly signedAttributes?: DerElement;
  readonly algorithm: AlgorithmIdentifier;
  readonly signature: Uint8Array;
}

/** PKCS#7 signed data. Nothing in it is verified yet. */
export interface SignedData {
  readonly kind: "signedData";
  readonly contentType: string;
  /** Absent if the signature is detached. */
  readonly content?: Uint8Array;
  readonly certificates: readonly Certificate[];
  readonly crls: readonly Crl[];
  readonly signers: readonly Signer[];
}

function readVersion(der: DerReader): void {
  const version = parsing("MBEDTLS_ERR_PKCS7_INVALID_VERSION", "The version", () => der.integer());
  if (version !== 1 && version !== 3) {
    fail(
      "MBEDTLS_ERR_PKCS7_INVALID_VERSION",
      `Signed data of version ${version} is not supported.`,
    );
  }
}

function readHash(der: DerReader): Hash {
  const { oid } = parsing("MBEDTLS_ERR_PKCS7_INVALID_ALG", "A digest algorithm", () =>
    der.algorithm(),
  );
  return (
    hashOfOid(oid) ?? fail("MBEDTLS_ERR_PKCS7_INVALID_ALG", `This build lacks the hash ${oid}.`)
  );
}

function readContent(der: DerReader): Pick<SignedData, "contentType" | "content"> {
  return {
    contentType: der.oid(),
    content: der.optional(TAG_EXPLICIT, () => der.contents(TAG_OCTET_STRING)),
  };
}

/** Runs `read`, and turns whatever is wrong inside into this one error. */
function asOne<T>(fault: "CERT" | "SIGNER_INFO", what: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof TinselError)) throw error;
    // Mbed TLS pairs the code of a signer only with a wrong tag.
    const cause =
      fault === "SIGNER_INFO" && error.code.endsWith("UNEXPECTED_TAG") ? error : undefined;
    return fail(
      `MBEDTLS_ERR_PKCS7_INVALID_${fault}`,
      `${what} cannot be read. ${error.message}`,
      cause,
    );
  }
}

function readSigner(der: DerReader): Signer {
  readVersion(der);
  const signer = {
    ...(der.peek() === TAG_CONTEXT
      ? { subjectKeyId: der.contents() }
      : der.sequence(() => ({ issuer: readName(der, "issuer"), serialNumber: readSerial(der) }))),
    hash: readHash(der),
    signedAttributes: der.peek() === TAG_EXPLICIT ? der.element() : undefined,
    algorithm: der.algorithm(),
    signature: der.octetString(),
  };
  // Unsigned attributes prove nothing.
  if (der.more) der.skip(TAG_EXPLICIT | 1);
  return signer;
}

function readSigners(der: DerReader): Signer[] {
  let count = 0;
  const readOne = (): Signer => {
    if (++count > MAX_SIGNERS) {
      fail("MBEDTLS_ERR_PKCS7_FEATURE_UNAVAILABLE", `There are more than ${MAX_SIGNERS} signers.`);
    }
    const fields = der.contents(TAG_SEQUENCE);
    return asOne("SIGNER_INFO", `Signer ${count}`, () => readDer(fields, readSigner));
  };
  return parsing("MBEDTLS_ERR_PKCS7_INVALID_SIGNER_INFO", "The list of signers", () =>
    der.sequenceOf(readOne, TAG_SET),
  );
}

function readFields(der: DerReader, options?: ParseOptions): SignedData {
  const attached = <T>(
    tag: number,
    what: string,
    parse: (der: Uint8Array, options?: ParseOptions) => T,
  ): T[] =>
    der.peek() === tag
      ? asOne("CERT", what, () => der.sequenceOf(() => parse(der.element().der, options), tag))
      : [];
  readVersion(der);
  der.sequenceOf(readHash, TAG_SET);
  return {
    kind: "signedData",
    ...parsing("MBEDTLS_ERR_PKCS7_INVALID_CONTENT_INFO", "The content", () =>
      der.sequence(readContent),
    ),
    certificates: attached(TAG_EXPLICIT, "A certificate", parseCertificateDer),
    crls: attached(TAG_EXPLICIT | 1, "A CRL", parseCrlDer),
    signers: readSigners(der),
  };
}

function readMessage(der: DerReader, options?: ParseOptions): SignedData {
  // Some tools, such as those for UEFI, leave out the ContentInfo around it.
  if (der.peek() === TAG_INTEGER) return readFields(der, options);
  const type = der.oid();
  if (type !== SIGNED_DATA) {
    fail(
      "MBEDTLS_ERR_PKCS7_FEATURE_UNAVAILABLE",
      `Of PKCS#7, only signed data is supported, not ${type}.`,
    );
  }
  return der.nested(TAG_EXPLICIT, () => der.sequence(() => readFields(der, options)));
}

const MESSAGES: Format<SignedData> = {
  kind: "signedData",
  what: "PKCS#7 message",
  labels: /^(PKCS7|CMS|PKCS #7 SIGNED DATA)$/,
  parse: (bytes, options) =>
    parsing("MBEDTLS_ERR_PKCS7_INVALID_FORMAT", "The PKCS#7 message", () =>
      readDer(bytes, (der) => der.sequence(() => readMessage(der, options))),
    ),
};

/** Parses signed data, such as a `.p7s` signature or a `.p7b` bundle, from DER or PEM. */
export function parseSignedData(file: string | Uint8Array, options?: ParseOptions): SignedData {
  return firstOf(MESSAGES, file, options);
}
