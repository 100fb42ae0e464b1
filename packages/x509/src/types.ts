import type { PublicKey, SignatureAlgorithm } from "@tinsel/pk";
import type { GeneralName } from "./names/general-name.ts";
import type { Name } from "./names/name.ts";

/** A bit of the key usage extension (RFC 5280, 4.2.1.3). */
export type KeyUsage =
  | "digitalSignature"
  | "nonRepudiation"
  | "keyEncipherment"
  | "dataEncipherment"
  | "keyAgreement"
  | "keyCertSign"
  | "cRLSign"
  | "encipherOnly"
  | "decipherOnly";

/** A purpose in the extended key usage extension: one of these names, or else a dotted OID. */
export type ExtendedKeyUsage =
  | "serverAuth"
  | "clientAuth"
  | "codeSigning"
  | "emailProtection"
  | "timeStamping"
  | "ocspSigning"
  | "any"
  | (string & {});

/** A bit of the Netscape certificate type extension. */
export type NetscapeType =
  | "sslClient"
  | "sslServer"
  | "email"
  | "objectSigning"
  | "reserved"
  | "sslCa"
  | "emailCa"
  | "objectSigningCa";

/** An extension as it is encoded. */
export interface Extension {
  readonly oid: string;
  readonly critical: boolean;
  /** The DER inside its OCTET STRING. */
  readonly value: Uint8Array;
}

/** Which key signed a certificate or a CRL (RFC 5280, 4.2.1.1). */
export interface AuthorityKeyId {
  readonly keyId?: Uint8Array;
  readonly issuer?: readonly GeneralName[];
  readonly serialNumber?: Uint8Array;
}

/** A certificate policy (RFC 5280, 4.2.1.4). */
export interface Policy {
  readonly oid: string;
  /** The DER of its SEQUENCE of qualifiers. */
  readonly qualifiers?: Uint8Array;
}

/** The names that a CA may vouch for (RFC 5280, 4.2.1.10). An `"ip"` is a range: `10.0.0.0/8`. */
export interface NameConstraints {
  readonly permitted: readonly GeneralName[];
  readonly excluded: readonly GeneralName[];
}

/** The extensions that Tinsel understands, decoded. An absent one is `undefined`. */
export interface KnownExtensions {
  /** The CA bit of the basic constraints. */
  readonly ca?: boolean;
  /** How many intermediate CAs may follow this one. */
  readonly pathLength?: number;
  readonly keyUsage?: readonly KeyUsage[];
  readonly extendedKeyUsage?: readonly ExtendedKeyUsage[];
  readonly netscapeType?: readonly NetscapeType[];
  readonly altNames?: readonly GeneralName[];
  readonly subjectKeyId?: Uint8Array;
  readonly authorityKeyId?: AuthorityKeyId;
  readonly policies?: readonly Policy[];
  readonly nameConstraints?: NameConstraints;
}

/** What certificates, CRLs and requests have in common. All byte strings are views of `der`. */
export interface Signed {
  readonly der: Uint8Array;
  /** The part of `der` that the signature covers. */
  readonly tbs: Uint8Array;
  /** As people count: 3 for a v3 certificate. */
  readonly version: number;
  readonly signatureAlgorithm: SignatureAlgorithm;
  readonly signature: Uint8Array;
  /** Every extension, understood or not, in the order of the encoding. */
  readonly extensions: readonly Extension[];
}

/** A name and its key. */
export interface Subject {
  readonly subject: Name;
  readonly publicKey: PublicKey;
  /** The DER of the `SubjectPublicKeyInfo`, which key pins are hashes of. */
  readonly publicKeyInfo: Uint8Array;
}

/** An X.509 certificate (RFC 5280, 4.1). Parsing one says nothing of whether to trust it. */
export interface Certificate extends Signed, Subject, KnownExtensions {
  readonly kind: "certificate";
  /** The contents of the INTEGER, with the leading zero that keeps it positive, if it has one. */
  readonly serialNumber: Uint8Array;
  readonly issuer: Name;
  readonly notBefore: Date;
  readonly notAfter: Date;
  /** The contents of the BIT STRING, its count of unused bits first. */
  readonly issuerUniqueId?: Uint8Array;
  /** Likewise. */
  readonly subjectUniqueId?: Uint8Array;
}

/** A certificate signing request (RFC 2986). Its extensions are those that it asks for. */
export interface CertificateRequest extends Signed, Subject, KnownExtensions {
  readonly kind: "request";
}

/** Why a certificate was revoked (RFC 5280, 5.3.1). */
export type RevocationReason =
  | "unspecified"
  | "keyCompromise"
  | "cACompromise"
  | "affiliationChanged"
  | "superseded"
  | "cessationOfOperation"
  | "certificateHold"
  | "removeFromCRL"
  | "privilegeWithdrawn"
  | "aACompromise";

/** One entry of a CRL. */
export interface Revocation {
  readonly serialNumber: Uint8Array;
  readonly date: Date;
  readonly reason?: RevocationReason;
}

/** A certificate revocation list (RFC 5280, 5.1). */
export interface Crl extends Signed {
  readonly kind: "crl";
  readonly issuer: Name;
  readonly thisUpdate: Date;
  readonly nextUpdate?: Date;
  readonly revoked: readonly Revocation[];
  readonly authorityKeyId?: AuthorityKeyId;
  /** The CRL number, big-endian. */
  readonly number?: Uint8Array;
}

/** A file's text or bytes, parsed certificates, or a list of these. */
export type CertificateInput = string | Uint8Array | Certificate | readonly CertificateInput[];

/** A file's text or bytes, parsed CRLs, or a list of these. */
export type CrlInput = string | Uint8Array | Crl | readonly CrlInput[];

/** How to parse. */
export interface ParseOptions {
  /** With `false`, the result is a view of DER input, which must then never change. */
  readonly copy?: boolean;
  /**
   * Sees each extension that Tinsel does not understand, policies other than anyPolicy included. A
   * critical one is refused unless this returns `true`, which makes enforcing it the caller's duty.
   */
  readonly onExtension?: (extension: Extension) => boolean | undefined;
}
