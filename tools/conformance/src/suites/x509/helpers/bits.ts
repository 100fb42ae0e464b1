// Mbed TLS's bit masks as Tinsel's lists of names.
import type { KeyUsage, NetscapeType } from "@tinsel/x509";

/** The field that each `MBEDTLS_X509_EXT_` type fills. */
export const EXTENSION_FIELDS = {
  BASIC_CONSTRAINTS: "ca",
  KEY_USAGE: "keyUsage",
  EXTENDED_KEY_USAGE: "extendedKeyUsage",
  SUBJECT_ALT_NAME: "altNames",
  NS_CERT_TYPE: "netscapeType",
  CERTIFICATE_POLICIES: "policies",
} as const;

/** The masks hold the first byte of the BIT STRING in their low byte. */
const named = <T>(mask: number, names: readonly T[]): T[] =>
  names.filter((_, i) => mask & (i < 8 ? 0x80 >> i : 0x8000));

export const keyUsages = (mask: number): KeyUsage[] =>
  named(mask, [
    "digitalSignature",
    "nonRepudiation",
    "keyEncipherment",
    "dataEncipherment",
    "keyAgreement",
    "keyCertSign",
    "cRLSign",
    "encipherOnly",
    "decipherOnly",
  ]);

export const netscapeTypes = (mask: number): NetscapeType[] =>
  named(mask, [
    "sslClient",
    "sslServer",
    "email",
    "objectSigning",
    "reserved",
    "sslCa",
    "emailCa",
    "objectSigningCa",
  ]);
