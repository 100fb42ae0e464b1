import {
  derElement,
  derExplicit,
  derInteger,
  derSequence,
  TAG_ENUMERATED,
  TAG_SEQUENCE,
} from "@tinsel/asn1";
import { type Clock, defaultClock, runAsync, runSync, type Task } from "@tinsel/core";
import { badInput } from "../errors.ts";
import { parseCrlDer } from "../parse/crl.ts";
import { CRL_NUMBER, REASON_CODE, REASONS } from "../registry.ts";
import { quoted } from "../text.ts";
import type { Certificate, Crl, Extension, RevocationReason } from "../types.ts";
import { authorityKeyExtension, encodeExtensions, extension } from "./extensions.ts";
import { CLOCK_SKEW, DAY, encodeSerial, encodeTime, keyIdOf, type Serial } from "./fields.ts";
import { checkIssuer, OWN_OUTPUT, type SigningOptions, signBody, signerKey } from "./signing.ts";

/** A certificate to revoke. A `Certificate` and an entry of an older CRL both fit. */
export interface RevocationInput {
  readonly serialNumber: Serial;
  /** Default: `thisUpdate`. */
  readonly date?: Date | number;
  readonly reason?: RevocationReason;
}

/** What goes into a new CRL. */
export interface CrlOptions extends SigningOptions {
  /** The signer's certificate. */
  readonly issuer: Certificate;
  readonly revoked?: readonly RevocationInput[];
  /** Default: five minutes ago. */
  readonly thisUpdate?: Date | number;
  /** Default: `days` after `thisUpdate`. */
  readonly nextUpdate?: Date | number;
  /** Default: 30. */
  readonly days?: number;
  readonly now?: Clock;
  /** Must grow from one CRL to the next. Default: `thisUpdate` in milliseconds. */
  readonly number?: Serial;
  /** Any others, already encoded. */
  readonly extensions?: readonly Extension[];
}

function encodeEntry(
  { serialNumber, date, reason }: RevocationInput,
  thisUpdate: Date | number,
): Uint8Array {
  const code = reason ? REASONS.indexOf(reason) : 0;
  if (code < 0)
    badInput(`${quoted(`${reason}`)} is not one of ${REASONS.filter(Boolean).join(", ")}.`);
  // RFC 5280, 5.3.1: "unspecified" is said by leaving the reason out.
  const extensions = extension(REASON_CODE, code > 0 && derInteger(code, TAG_ENUMERATED));
  return derSequence(
    encodeSerial(serialNumber),
    encodeTime(date ?? thisUpdate),
    encodeExtensions(extensions),
  );
}

function* crlTask(options: CrlOptions): Task<Crl> {
  const key = signerKey(options);
  const { issuer, revoked = [], now = defaultClock, days = 30 } = options;
  const { thisUpdate = now() - CLOCK_SKEW, nextUpdate = +thisUpdate + days * DAY } = options;
  if (issuer?.kind !== "certificate") badInput("`issuer` must be the signer's parsed certificate.");
  checkIssuer(issuer, key, "cRLSign");
  if (new Date(nextUpdate) < new Date(thisUpdate))
    badInput("The CRL would expire before it is valid.");
  const der = yield* signBody(options, (algorithm) => [
    derInteger(1),
    algorithm,
    issuer.subject.der,
    encodeTime(thisUpdate),
    encodeTime(nextUpdate),
    revoked.length > 0 &&
      derElement(
        TAG_SEQUENCE,
        revoked.map((it) => encodeEntry(it, thisUpdate)),
      ),
    derExplicit(
      0,
      encodeExtensions([
        ...authorityKeyExtension(issuer.subjectKeyId ?? keyIdOf(key)),
        ...extension(CRL_NUMBER, encodeSerial(options.number ?? +new Date(thisUpdate))),
        ...(options.extensions ?? []),
      ]),
    ),
  ]);
  return parseCrlDer(der, OWN_OUTPUT);
}

/** Makes and signs a version 2 CRL. */
export function createCrl(options: CrlOptions): Crl {
  return runSync(crlTask(options));
}

/** {@link createCrl} for a signer that takes its time. */
export function createCrlAsync(options: CrlOptions): Promise<Crl> {
  return runAsync(crlTask(options));
}
