import { MBEDTLS_X509_TRUSTED_CERTIFICATE_CALLBACK } from "@tinsel/config";
import type { MaybePromise } from "@tinsel/core";
import { refuse } from "../errors.ts";
import type { Name } from "../names/name.ts";
import { parseBundle } from "../parse/certificate.ts";
import type { BundleProblem } from "../parse/files.ts";
import type { Certificate, CertificateInput } from "../types.ts";

/** Gives the trusted certificates that may have issued `child`. Others among them do no harm. */
export type FindIssuers = (child: Certificate) => MaybePromise<readonly Certificate[]>;

/** The certificates that a chain may lead to. */
export interface TrustStore {
  readonly find: FindIssuers;
  /** Their names, for a server to hint at. */
  subjects?(): readonly Name[];
  /** What was left out because it could not be read. */
  readonly problems?: readonly BundleProblem[];
}

/** Whatever can stand for a trust store. */
export type TrustInput = CertificateInput | TrustStore | FindIssuers;

/** Groups items by a name of theirs. */
export function byName<T>(items: readonly T[], nameOf: (item: T) => Name): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const { key } = nameOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Lists that were indexed before, each with what it held then, since a caller may change it. */
const indexed = /* @__PURE__ */ new WeakMap<object, [Certificate[], TrustStore]>();

/**
 * Indexes trusted certificates by name, so that a look-up costs the same however many there are.
 * Those that cannot be read are left out and listed in `problems`.
 */
export function toTrustStore(input: TrustInput): TrustStore {
  if (typeof input === "function") {
    return MBEDTLS_X509_TRUSTED_CERTIFICATE_CALLBACK
      ? { find: input }
      : refuse(
          "FEATURE_UNAVAILABLE",
          "A function as `ca` needs MBEDTLS_X509_TRUSTED_CERTIFICATE_CALLBACK.",
        );
  }
  const list = Array.isArray(input) ? input : undefined;
  // Arrays and byte strings have a `find` of their own.
  if ((input as TrustStore | undefined)?.find && !list && !ArrayBuffer.isView(input))
    return input as TrustStore;
  const [held, known] = (list && indexed.get(list)) ?? [];
  if (known && held?.length === list?.length && held?.every((it, i) => it === list?.[i]))
    return known;
  const { certificates, problems } = parseBundle(input as CertificateInput);
  const groups = byName(certificates, (it) => it.subject);
  const store: TrustStore = {
    find: (child) => groups.get(child.issuer.key) ?? [],
    subjects: () => Array.from(groups.values(), ([first]) => first.subject),
    problems,
  };
  if (list) indexed.set(list, [certificates, store]);
  return store;
}
