// What must hold of a path, once it is found.
import { MBEDTLS_X509_CRL_PARSE_C } from "@tinsel/config";
import { dateText, quoted } from "../text.ts";
import type { Certificate, Crl } from "../types.ts";
import * as flags from "./flags.ts";
import { matchesName, presentedNames } from "./host-name.ts";
import { constrainedNames, violates, weightOf } from "./name-constraints.ts";
import { type Profile, weakHash, weakKey, weakScheme } from "./profile.ts";
import { checkCrl } from "./revocation.ts";
import { allowsPurpose } from "./usage.ts";
import { labelOf, type Problem, problemAt, type Report, titleOf } from "./verdict.ts";

/** The rules of one verification. */
export interface Rules {
  readonly profile: Required<Profile>;
  /** In whole seconds' worth of milliseconds. NaN in a build without dates, so no check fails. */
  readonly time: number;
  readonly crls: readonly Crl[];
  readonly name?: string;
  readonly purpose?: string;
  /** Whether a callback may yet accept a path that is not trusted. */
  readonly mayForgive: boolean;
  /** How many more times a name may be held against a constraint. */
  comparisons: number;
}

/** Does a certificate name itself as its issuer? */
export const isSelfIssued = ({ subject, issuer }: Certificate): boolean => subject.equals(issuer);

function forbid(report: Report, flag: number, says: string, weak: string | false): void {
  if (weak) report(flag, `${says} ${weak}, which the profile forbids`);
}

/** What holds of a certificate wherever it stands. */
function checkOwn(certificate: Certificate, { time, purpose }: Rules, report: Report): void {
  const { notBefore, notAfter } = certificate;
  if (time > +notAfter)
    report(flags.MBEDTLS_X509_BADCERT_EXPIRED, `expired on ${dateText(notAfter)} UTC`);
  if (time < +notBefore) {
    report(flags.MBEDTLS_X509_BADCERT_FUTURE, `is not valid until ${dateText(notBefore)} UTC`);
  }
  if (purpose && !allowsPurpose(certificate, purpose)) {
    report(flags.MBEDTLS_X509_BADCERT_EXT_KEY_USAGE, `lacks ${purpose} in its extended key usage`);
  }
}

/** The problems of the end entity that no choice of path can change. */
export function checkLeaf(leaf: Certificate, rules: Rules): Problem[] {
  const problems: Problem[] = [];
  const report: Report = (flag, says) => problems.push(problemAt([leaf], 0, flag, says));
  const { name, profile } = rules;
  if (name !== undefined && !matchesName(leaf, name)) {
    const names = quoted(presentedNames(leaf).join(", "));
    report(
      flags.MBEDTLS_X509_BADCERT_CN_MISMATCH,
      `does not match the name ${quoted(name)}: it is for ${names}`,
    );
  }
  checkOwn(leaf, rules, report);
  const { type } = leaf.publicKey;
  const says = "has a key that is";
  forbid(report, flags.MBEDTLS_X509_BADCERT_BAD_PK, says, !profile.keyTypes.includes(type) && type);
  forbid(report, flags.MBEDTLS_X509_BADCERT_BAD_KEY, says, weakKey(profile, leaf.publicKey));
  return problems;
}

function checkNames(
  path: readonly Certificate[],
  depth: number,
  rules: Rules,
  report: Report,
): void {
  if (depth && isSelfIssued(path[depth])) return;
  if (!path.slice(depth + 1).some((ca) => ca.nameConstraints)) return;
  const names = constrainedNames(path[depth], !depth, rules.name);
  const weight = weightOf(names);
  for (const ca of path.slice(depth + 1)) {
    const constraints = ca.nameConstraints;
    if (!constraints) continue;
    rules.comparisons -=
      weight * (weightOf(constraints.permitted) + weightOf(constraints.excluded));
    const outside = rules.comparisons >= 0 && names.find((name) => violates(name, constraints));
    if (outside === undefined) continue;
    const what = outside
      ? `the name ${labelOf(outside)}, outside`
      : "too many names to hold against";
    report(
      flags.MBEDTLS_X509_BADCERT_NOT_TRUSTED,
      `has ${what} the name constraints of ${titleOf(ca)}`,
    );
  }
}

/**
 * The problems of a path, less those of {@link checkLeaf}. Its signatures are checked already, and it
 * is `sound` if they are all good and it ends in a trusted certificate.
 */
export function checkPath(
  path: readonly Certificate[],
  anchored: boolean,
  sound: boolean,
  rules: Rules,
): Problem[] {
  const problems: Problem[] = [];
  const { profile } = rules;
  path.forEach((certificate, depth) => {
    const report: Report = (flag, says) => problems.push(problemAt(path, depth, flag, says));
    const parent: Certificate | undefined = path[depth + 1];
    if (depth) checkOwn(certificate, rules, report);
    // Nothing rests on the signature of a trusted CA's own certificate.
    if (depth && anchored && !parent) return;
    const { signatureAlgorithm } = certificate;
    const says = "is signed with";
    forbid(report, flags.MBEDTLS_X509_BADCERT_BAD_MD, says, weakHash(profile, signatureAlgorithm));
    forbid(
      report,
      flags.MBEDTLS_X509_BADCERT_BAD_PK,
      says,
      weakScheme(profile, signatureAlgorithm),
    );
    if (!parent) return;
    forbid(report, flags.MBEDTLS_X509_BADCERT_BAD_KEY, says, weakKey(profile, parent.publicKey));
    // Anyone can make up constraints that are slow to check, under a path that fails all the same.
    if (sound || rules.mayForgive) checkNames(path, depth, rules, report);
    if (!MBEDTLS_X509_CRL_PARSE_C) return;
    for (const crl of rules.crls) {
      if (crl.issuer.equals(parent.subject)) checkCrl(crl, certificate, parent, rules, report);
    }
  });
  return problems;
}
