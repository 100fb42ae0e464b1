import { derExplicit, derInteger, derOctetString, derSequence } from "@tinsel/asn1";
import {
  type Clock,
  defaultClock,
  defaultRandom,
  runAsync,
  runSync,
  type Task,
} from "@tinsel/core";
import { type PublicKey, samePublicKey } from "@tinsel/pk";
import { badInput } from "../errors.ts";
import { parseCertificateDer } from "../parse/certificate.ts";
import { SUBJECT_KEY_ID } from "../registry.ts";
import type { Certificate, Extension, KeyUsage } from "../types.ts";
import {
  authorityKeyExtension,
  type ExtensionOptions,
  encodeExtensions,
  extension,
  extensionsOf,
} from "./extensions.ts";
import {
  CLOCK_SKEW,
  DAY,
  encodeKey,
  encodeSerial,
  encodeTime,
  keyIdOf,
  type Serial,
} from "./fields.ts";
import { type NameInput, toName } from "./name.ts";
import { checkIssuer, OWN_OUTPUT, type SigningOptions, signBody, signerKey } from "./signing.ts";

/** What goes into a new certificate. */
export interface CertificateOptions extends SigningOptions, ExtensionOptions {
  readonly subject: NameInput;
  /** Default: the signer's. */
  readonly publicKey?: PublicKey;
  /** The signer's certificate, or just its name. Without it, the certificate is self-signed. */
  readonly issuer?: Certificate | NameInput;
  /** Default: 16 random bytes. */
  readonly serialNumber?: Serial;
  /** Default: five minutes ago. */
  readonly notBefore?: Date | number;
  /** Default: `days` after `notBefore`. */
  readonly notAfter?: Date | number;
  /** Default: 365. */
  readonly days?: number;
  readonly now?: Clock;
  /** Default: made from the key. `false` leaves it out. */
  readonly subjectKeyId?: Uint8Array | false;
  /** Default: the issuer's subject key identifier. `false` leaves it out. */
  readonly authorityKeyId?: Uint8Array | false;
  /** Default: 3. Version 1 has no extensions. */
  readonly version?: 1 | 3;
}

const isCertificate = (issuer: CertificateOptions["issuer"]): issuer is Certificate =>
  (issuer as Certificate | undefined)?.kind === "certificate";

function defaultKeyUsage(ca: boolean, { type, curve }: PublicKey): KeyUsage[] {
  if (ca) return ["keyCertSign", "cRLSign"];
  if (curve?.name.startsWith("x")) return ["keyAgreement"];
  return type === "rsa" ? ["digitalSignature", "keyEncipherment"] : ["digitalSignature"];
}

/** The extensions asked for, and those that every certificate should have. */
function withDefaults(
  options: CertificateOptions,
  key: PublicKey,
  hasSubject: boolean,
): Extension[] {
  const {
    issuer,
    ca = false,
    keyUsage = defaultKeyUsage(ca, key),
    subjectKeyId = keyIdOf(key),
  } = options;
  const issuerKeyId =
    issuer === undefined ? subjectKeyId : isCertificate(issuer) && issuer.subjectKeyId;
  return extensionsOf({ ...options, ca, keyUsage }, hasSubject, [
    ...extension(SUBJECT_KEY_ID, subjectKeyId && derOctetString(subjectKeyId)),
    ...authorityKeyExtension(
      options.authorityKeyId ?? (issuerKeyId || keyIdOf(signerKey(options))),
    ),
  ]);
}

function encodeValidity({
  now = defaultClock,
  days = 365,
  ...dates
}: CertificateOptions): Uint8Array {
  const { notBefore = now() - CLOCK_SKEW, notAfter = +notBefore + days * DAY } = dates;
  if (new Date(notAfter) < new Date(notBefore))
    badInput("The certificate would expire before it is valid.");
  return derSequence(encodeTime(notBefore), encodeTime(notAfter));
}

function randomSerial({ random = defaultRandom }: SigningOptions): Uint8Array {
  // Positive, and always of one length.
  return random(16).map((byte, i) => (i ? byte : (byte & 63) | 64));
}

function* certificateTask(options: CertificateOptions): Task<Certificate> {
  const signingKey = signerKey(options);
  const { issuer, publicKey = signingKey } = options;
  const subject = toName(options.subject);
  const hasSubject = subject.rdns.length > 0;
  if (isCertificate(issuer)) checkIssuer(issuer, signingKey, "keyCertSign");
  if (issuer === undefined && !samePublicKey(publicKey, signingKey)) {
    badInput("A certificate for another key than the signer's needs an `issuer`.");
  }
  const issuerName = isCertificate(issuer) ? issuer.subject : toName(issuer ?? subject);
  if (!issuerName.rdns.length) badInput("The issuer's name cannot be empty.");
  const isV1 = options.version === 1;
  if (isV1 && extensionsOf(options, hasSubject).length) badInput("Version 1 has no extensions.");
  const der = yield* signBody(options, (algorithm) => [
    !isV1 && derExplicit(0, derInteger(2)),
    encodeSerial(options.serialNumber ?? randomSerial(options)),
    algorithm,
    issuerName.der,
    encodeValidity(options),
    subject.der,
    encodeKey(publicKey),
    !isV1 && derExplicit(3, encodeExtensions(withDefaults(options, publicKey, hasSubject))),
  ]);
  return parseCertificateDer(der, OWN_OUTPUT);
}

/** Makes and signs a certificate. Its key usage defaults to what a CA, or else a TLS peer, needs. */
export function createCertificate(options: CertificateOptions): Certificate {
  return runSync(certificateTask(options));
}

/** {@link createCertificate} for a signer that takes its time. */
export function createCertificateAsync(options: CertificateOptions): Promise<Certificate> {
  return runAsync(certificateTask(options));
}
