// The numbers and names that reading and writing share.
import type { KeyUsage, NetscapeType, RevocationReason } from "./types.ts";

export const SUBJECT_KEY_ID = "2.5.29.14";
export const KEY_USAGE = "2.5.29.15";
export const ALT_NAMES = "2.5.29.17";
export const BASIC_CONSTRAINTS = "2.5.29.19";
export const CRL_NUMBER = "2.5.29.20";
export const REASON_CODE = "2.5.29.21";
export const NAME_CONSTRAINTS = "2.5.29.30";
export const POLICIES = "2.5.29.32";
export const ANY_POLICY = "2.5.29.32.0";
export const AUTHORITY_KEY_ID = "2.5.29.35";
export const EXTENDED_KEY_USAGE = "2.5.29.37";
export const NETSCAPE_TYPE = "2.16.840.1.113730.1.1";
export const HARDWARE_MODULE = "1.3.6.1.5.5.7.8.4";
export const EXTENSION_REQUEST = "1.2.840.113549.1.9.14";
export const RSASSA_PSS = "1.2.840.113549.1.1.10";
export const MGF1 = "1.2.840.113549.1.1.8";
export const ED25519 = "1.3.101.112";

/** In the order of their bits. */
export const KEY_USAGES: readonly KeyUsage[] = [
  "digitalSignature",
  "nonRepudiation",
  "keyEncipherment",
  "dataEncipherment",
  "keyAgreement",
  "keyCertSign",
  "cRLSign",
  "encipherOnly",
  "decipherOnly",
];

/** In the order of their bits. */
export const NETSCAPE_TYPES: readonly NetscapeType[] = [
  "sslClient",
  "sslServer",
  "email",
  "objectSigning",
  "reserved",
  "sslCa",
  "emailCa",
  "objectSigningCa",
];

/** By their codes, of which 7 is not in use. */
export const REASONS: readonly (RevocationReason | undefined)[] = [
  "unspecified",
  "keyCompromise",
  "cACompromise",
  "affiliationChanged",
  "superseded",
  "cessationOfOperation",
  "certificateHold",
  undefined,
  "removeFromCRL",
  "privilegeWithdrawn",
  "aACompromise",
];

/** Extended key usages by OID (RFC 5280, 4.2.1.12). */
export const PURPOSES: Readonly<Record<string, string | undefined>> = {
  "1.3.6.1.5.5.7.3.1": "serverAuth",
  "1.3.6.1.5.5.7.3.2": "clientAuth",
  "1.3.6.1.5.5.7.3.3": "codeSigning",
  "1.3.6.1.5.5.7.3.4": "emailProtection",
  "1.3.6.1.5.5.7.3.8": "timeStamping",
  "1.3.6.1.5.5.7.3.9": "ocspSigning",
  "2.5.29.37.0": "any",
};

/** The short names of a distinguished name's attributes, by OID, as Mbed TLS spells them. */
export const ATTRIBUTES: Readonly<Record<string, string | undefined>> = {
  "2.5.4.3": "CN",
  "2.5.4.4": "SN",
  "2.5.4.5": "serialNumber",
  "2.5.4.6": "C",
  "2.5.4.7": "L",
  "2.5.4.8": "ST",
  "2.5.4.10": "O",
  "2.5.4.11": "OU",
  "2.5.4.12": "title",
  "2.5.4.16": "postalAddress",
  "2.5.4.17": "postalCode",
  "2.5.4.42": "GN",
  "2.5.4.43": "initials",
  "2.5.4.44": "generationQualifier",
  "2.5.4.45": "uniqueIdentifier",
  "2.5.4.46": "dnQualifier",
  "2.5.4.65": "pseudonym",
  "0.9.2342.19200300.100.1.1": "uid",
  "0.9.2342.19200300.100.1.25": "DC",
  "1.2.840.113549.1.9.1": "emailAddress",
};
