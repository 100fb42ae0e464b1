import { MBEDTLS_HAVE_TIME_DATE, MBEDTLS_X509_CRL_PARSE_C } from "@tinsel/config";
import { type Clock, defaultClock, runAsync, runSync, type Task } from "@tinsel/core";
import { badInput, refuse } from "../errors.ts";
import { toCertificates } from "../parse/certificate.ts";
import { toCrls } from "../parse/crl.ts";
import type { Certificate, CertificateInput, Crl, CrlInput, ExtendedKeyUsage } from "../types.ts";
import { checkLeaf, type Rules } from "./checks.ts";
import { MBEDTLS_X509_BADCERT_MISSING } from "./flags.ts";
import { type Profile, type ProfileName, resolveProfile } from "./profile.ts";
import { searchPath } from "./search.ts";
import { type TrustInput, toTrustStore } from "./trust-store.ts";
import { flagsOf, type Problem, problemAt, type Verdict } from "./verdict.ts";

/** What a chain is verified against. */
export interface VerifyOptions {
  /** The trusted certificates. To verify often, parse them once with `toTrustStore`. */
  readonly ca: TrustInput;
  /** The host name, IP address or URI that the first certificate must be for. */
  readonly name?: string;
  /** Revocation lists. A certificate whose issuer has none here is not checked. */
  readonly crl?: CrlInput;
  /** Default: the platform's clock. Without `MBEDTLS_HAVE_TIME_DATE`, none: dates go unchecked. */
  readonly now?: Clock;
  readonly profile?: Profile | ProfileName;
  /** What the extended key usage must allow. `"server"` and `"client"` are the two of TLS. */
  readonly purpose?: "server" | "client" | ExtendedKeyUsage;
  /**
   * Sees each certificate of the path with its flags, the root first. A number that it returns
   * replaces them, so it can refuse and forgive. What it throws ends the verification.
   */
  readonly onCertificate?: (certificate: Certificate, depth: number, flags: number) => unknown;
  /** The task and async forms pause after about this many field multiplications. */
  readonly maxOps?: number;
}

/** The most times that one verification holds a name against a constraint. */
const MAX_COMPARISONS = 100_000;

/** The time for checks of validity, which counts in whole seconds. */
export function timeOf(clock?: Clock): number {
  // A build for a device without a calendar checks dates only when it is handed a clock.
  if (!MBEDTLS_HAVE_TIME_DATE && clock === undefined) return Number.NaN;
  const now = clock ?? defaultClock;
  const time = typeof now === "function" ? Math.floor(now() / 1000) * 1000 : Number.NaN;
  return Number.isNaN(time) ? badInput("`now` must be a function like Date.now.") : time;
}

function crlsOf(input: CrlInput | undefined): Crl[] {
  if (input === undefined) return [];
  if (MBEDTLS_X509_CRL_PARSE_C) return toCrls(input);
  return refuse("FEATURE_UNAVAILABLE", "`crl` needs MBEDTLS_X509_CRL_PARSE_C.");
}

function rulesOf({ profile, now, crl, name, purpose, onCertificate }: VerifyOptions): Rules {
  if (name !== undefined && typeof name !== "string") badInput("`name` must be a string.");
  return {
    profile: resolveProfile(profile),
    time: timeOf(now),
    crls: crlsOf(crl),
    name,
    purpose: purpose?.replace(/^(server|client)$/, "$1Auth"),
    mayForgive: !!onCertificate,
    comparisons: MAX_COMPARISONS,
  };
}

/** The problems that remain, from the end entity up, after the callback has had its say. */
function review(
  path: Certificate[],
  found: Problem[],
  { onCertificate }: VerifyOptions,
): Problem[] {
  const problems: Problem[] = [];
  for (let depth = path.length; depth--; ) {
    const own = found.filter((problem) => problem.depth === depth);
    const before = flagsOf(own);
    const answer = onCertificate?.(path[depth], depth, before);
    // A `false` or a promise must not pass for approval.
    if (answer !== undefined && !Number.isInteger(answer))
      badInput("onCertificate must return flags or nothing.");
    const after = (answer ?? before) as number;
    if (after & ~before)
      own.push(problemAt(path, depth, after & ~before, "was refused by onCertificate"));
    problems.unshift(...own.filter(({ flag }) => flag & after));
  }
  return problems;
}

/** {@link verifyChain} as a task, which waits for an async trust store and pauses under `maxOps`. */
export function* verifyChainTask(chain: CertificateInput, options: VerifyOptions): Task<Verdict> {
  if (!options?.ca) badInput("`ca` must give the trusted certificates.");
  const certificates = toCertificates(chain);
  const store = toTrustStore(options.ca);
  const rules = rulesOf(options);
  if (!certificates.length) {
    const flag = MBEDTLS_X509_BADCERT_MISSING;
    return {
      ok: false,
      flags: flag,
      path: [],
      problems: [{ depth: 0, flag, message: "There is no certificate." }],
    };
  }
  const {
    path,
    problems: found,
    gaveUp,
  } = yield* searchPath(certificates, store, rules, options.maxOps);
  // A search cut short has not seen the whole chain, so no callback may forgive it.
  const problems = review(
    path,
    [...checkLeaf(path[0], rules), ...found],
    gaveUp ? { ca: store } : options,
  );
  return { ok: !problems.length, flags: flagsOf(problems), path, problems, gaveUp };
}

/**
 * Looks for a sound path from the first certificate to a trusted one, through the others in any
 * order. A bad chain does not throw: check the verdict's `ok`.
 */
export function verifyChain(chain: CertificateInput, options: VerifyOptions): Verdict {
  return runSync(verifyChainTask(chain, options));
}

/** {@link verifyChain} for an async trust store, or to keep the event loop free under `maxOps`. */
export function verifyChainAsync(
  chain: CertificateInput,
  options: VerifyOptions,
): Promise<Verdict> {
  return runAsync(verifyChainTask(chain, options));
}
