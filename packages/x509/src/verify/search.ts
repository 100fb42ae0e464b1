// Path building (RFC 4158): depth first, likeliest issuer first, until a path has no problems.
import { MBEDTLS_X509_MAX_INTERMEDIATE_CA } from "@tinsel/config";
import { equalBytes, fail, messageOf, type Task, wait } from "@tinsel/core";
import { quoted } from "../text.ts";
import type { Certificate } from "../types.ts";
import { checkPath, isSelfIssued, type Rules } from "./checks.ts";
import { MBEDTLS_X509_BADCERT_NOT_TRUSTED } from "./flags.ts";
import { byName, type TrustStore } from "./trust-store.ts";
import { allowsKeyUsage } from "./usage.ts";
import { type Problem, problemAt, titleOf } from "./verdict.ts";

/** The most work in one search, in quick signature checks. A path of full length on any curve fits. */
const MAX_EFFORT = Math.max(64, 4 * (MBEDTLS_X509_MAX_INTERMEDIATE_CA + 1));

/** What a check with this CA's key counts as. Whoever sends a chain can choose the slowest keys. */
function effortOf({ publicKey: { bits, e } }: Certificate): number {
  if (e) return e.length > 8 ? 16 : bits > 4096 ? 4 : 1;
  return bits > 384 ? 4 : bits > 256 ? 2 : 1;
}

/** A path, and what is wrong with it. */
export interface Candidate {
  readonly path: Certificate[];
  readonly problems: Problem[];
  readonly gaveUp?: boolean;
}

/** Why this CA may not issue the last certificate of the path, if it may not. */
function objection(
  ca: Certificate,
  path: readonly Certificate[],
  trusted: boolean,
): string | false {
  // Versions 1 and 2 have no CA bit, so trusting such a certificate is all that can make it a CA.
  if (!ca.ca && !(trusted && ca.version < 3)) return "is not a CA";
  if (!allowsKeyUsage(ca, "keyCertSign")) return "lacks keyCertSign in its key usage";
  const intermediates = path.filter((it, depth) => depth && !isSelfIssued(it)).length;
  return (
    intermediates > (ca.pathLength ?? intermediates) &&
    `has a path length limit of ${ca.pathLength}`
  );
}

/** Mbed TLS cannot verify RSA-PSS under two hashes, which RFC 4055, 3.1 advises against. */
const mixesHashes = ({ signatureAlgorithm: it }: Certificate): string | false =>
  it.scheme === "rsa-pss" &&
  it.mgfHash !== it.hash &&
  "signed it with two different hashes in RSA-PSS";

/** Lower for an issuer that is in date, and that has the key which the child asks for. */
function rank(
  { notBefore, notAfter, subjectKeyId }: Certificate,
  child: Certificate,
  time: number,
): number {
  const wanted = child.authorityKeyId?.keyId;
  const otherKey = wanted && subjectKeyId && !equalBytes(wanted, subjectKeyId);
  return (otherKey ? 2 : 0) + (time < +notBefore || time > +notAfter ? 1 : 0);
}

/** Lower for a failed path that tells more: one with fewer broken links, then fewer problems. */
const cost = ({ problems }: Candidate): number =>
  problems.reduce(
    (sum, { flag }) => sum + (flag === MBEDTLS_X509_BADCERT_NOT_TRUSTED ? 1000 : 1),
    0,
  );

function* trustedIssuers(store: TrustStore, child: Certificate): Task<Certificate[]> {
  try {
    return (yield* wait(store.find(child))).filter((ca) => ca.subject.equals(child.issuer));
  } catch (error) {
    return fail(
      "MBEDTLS_ERR_X509_FATAL_ERROR",
      `Finding trusted certificates failed. ${messageOf(error)}`,
      error,
    );
  }
}

/** The first path from `chain[0]` that has no problems, or else the one that comes nearest. */
export function* searchPath(
  chain: readonly Certificate[],
  store: TrustStore,
  rules: Rules,
  maxOps?: number,
): Task<Candidate> {
  const offered = byName(chain.slice(1), (it) => it.subject);
  let effort = 0;
  let best: Candidate | undefined;

  /** Keeps the path if it is the best so far, and says whether it ends the search. */
  function consider(
    path: Certificate[],
    broken: Problem[],
    anchored: boolean,
    gaveUp?: boolean,
  ): boolean {
    const problems = [...broken, ...checkPath(path, anchored, !broken.length, rules)];
    const candidate = { path, problems, gaveUp };
    if (!best || cost(candidate) < cost(best)) best = candidate;
    return !problems.length;
  }

  function* isSignedBy(
    { signatureAlgorithm, tbs, signature }: Certificate,
    { publicKey }: Certificate,
  ): Task<boolean> {
    return maxOps && publicKey.verifyTask
      ? yield* publicKey.verifyTask(signatureAlgorithm, tbs, signature, { maxOps })
      : publicKey.verify(signatureAlgorithm, tbs, signature);
  }

  function* extend(path: Certificate[], broken: Problem[]): Task<boolean> {
    const depth = path.length - 1;
    const child = path[depth];
    const untrusted = (says: string): Problem[] => [
      ...broken,
      problemAt(path, depth, MBEDTLS_X509_BADCERT_NOT_TRUSTED, `is not trusted: ${says}`),
    ];
    const roots = yield* trustedIssuers(store, child);
    if (!depth && roots.some((root) => equalBytes(root.der, child.der)))
      return consider(path, broken, true);

    let why: string | undefined;
    let extended = false;
    for (const trusted of [true, false]) {
      const issuers = (trusted ? roots : (offered.get(child.issuer.key) ?? []))
        .filter((ca) => trusted || !path.includes(ca))
        .sort((a, b) => rank(a, child, rules.time) - rank(b, child, rules.time));
      for (const ca of issuers) {
        const tooLong = !trusted && depth >= MBEDTLS_X509_MAX_INTERMEDIATE_CA;
        if (!tooLong) effort += effortOf(ca);
        if (tooLong || effort > MAX_EFFORT) {
          const limit = tooLong ? `${depth} intermediate CAs` : "issuers tried";
          return consider(
            path,
            untrusted(`the search stopped at the limit of ${limit}`),
            false,
            true,
          );
        }
        const signed = yield* isSignedBy(child, ca);
        const unsigned = "did not sign it with the key at hand";
        // As in Mbed TLS, a bad signature is reported, and the path goes on, unless the CA is trusted.
        const refused =
          objection(ca, path, trusted) || mixesHashes(child) || (trusted && !signed && unsigned);
        const issuer = (says: string): string => `its issuer ${titleOf(ca)} ${says}`;
        if (refused) {
          if (signed || !why) why = issuer(signed ? refused : unsigned);
          continue;
        }
        extended = true;
        const longer = [...path, ca];
        const done = trusted
          ? consider(longer, broken, true)
          : yield* extend(longer, signed ? broken : untrusted(issuer(unsigned)));
        if (done) return true;
      }
    }
    if (extended) return false;
    why ??= isSelfIssued(child)
      ? "it is self-signed, and not among the trusted certificates"
      : `its issuer ${quoted(`${child.issuer}`)} is neither in the chain nor among the trusted certificates`;
    const unread = store.problems?.length;
    return consider(
      path,
      untrusted(unread ? `${why} (${unread} of those could not be read)` : why),
      false,
    );
  }

  yield* extend([chain[0]], []);
  return best as Candidate;
}
