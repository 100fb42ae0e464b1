import { equalBytes, fromLatin1 } from "@tinsel/core";
import { dateText } from "../text.ts";
import type { Certificate, Crl, Revocation } from "../types.ts";
import * as flags from "./flags.ts";
import { type Profile, weakHash, weakScheme } from "./profile.ts";
import { allowsKeyUsage } from "./usage.ts";
import type { Report } from "./verdict.ts";

/** For each CRL whose signature was found good: the key that made it, and its entries by serial. */
const checked = /* @__PURE__ */ new WeakMap<Crl, [signer: Uint8Array, Map<string, Revocation>]>();

/** For each CRL, the namesakes of its issuer that did not sign it. A search meets each many times. */
const refuted = /* @__PURE__ */ new WeakMap<Crl, WeakSet<Certificate>>();

const serialKey = (serial: Uint8Array): string => fromLatin1(serial.subarray(serial[0] ? 0 : 1));

/** The entries of a CRL that this CA signed. A list is hashed and indexed once, however long. */
function entriesOf(crl: Crl, ca: Certificate): Map<string, Revocation> | undefined {
  const known = checked.get(crl);
  if (known && equalBytes(known[0], ca.publicKeyInfo)) return known[1];
  const others = refuted.get(crl) ?? new WeakSet();
  if (others.has(ca) || !ca.publicKey.verify(crl.signatureAlgorithm, crl.tbs, crl.signature)) {
    refuted.set(crl, others.add(ca));
    return undefined;
  }
  const entries = new Map(crl.revoked.map((entry) => [serialKey(entry.serialNumber), entry]));
  checked.set(crl, [ca.publicKeyInfo, entries]);
  return entries;
}

/** Holds a certificate against one CRL that bears its issuer's name. */
export function checkCrl(
  crl: Crl,
  certificate: Certificate,
  ca: Certificate,
  { profile, time }: { profile: Required<Profile>; time: number },
  report: Report,
): void {
  const faulty = (flag: number, says: string): void =>
    report(flag, `falls under a CRL that ${says}`);
  if (!allowsKeyUsage(ca, "cRLSign")) {
    faulty(flags.MBEDTLS_X509_BADCRL_NOT_TRUSTED, "its issuer's key usage does not let it sign");
    return;
  }
  const hash = weakHash(profile, crl.signatureAlgorithm);
  const scheme = weakScheme(profile, crl.signatureAlgorithm);
  if (hash)
    faulty(flags.MBEDTLS_X509_BADCRL_BAD_MD, `is signed with ${hash}, which the profile forbids`);
  if (scheme)
    faulty(flags.MBEDTLS_X509_BADCRL_BAD_PK, `is signed with ${scheme}, which the profile forbids`);
  const entries = entriesOf(crl, ca);
  if (!entries) {
    faulty(flags.MBEDTLS_X509_BADCRL_NOT_TRUSTED, "its issuer's key did not sign");
    return;
  }
  const { thisUpdate, nextUpdate } = crl;
  if (time > +(nextUpdate ?? 0)) {
    const says = nextUpdate ? `expired on ${dateText(nextUpdate)} UTC` : "gives no next update";
    faulty(flags.MBEDTLS_X509_BADCRL_EXPIRED, says);
  }
  if (time < +thisUpdate) {
    faulty(flags.MBEDTLS_X509_BADCRL_FUTURE, `is not valid until ${dateText(thisUpdate)} UTC`);
  }
  const entry = entries.get(serialKey(certificate.serialNumber));
  if (entry) {
    const reason = entry.reason ? ` (${entry.reason})` : "";
    report(
      flags.MBEDTLS_X509_BADCERT_REVOKED,
      `was revoked on ${dateText(entry.date)} UTC${reason}`,
    );
  }
}
