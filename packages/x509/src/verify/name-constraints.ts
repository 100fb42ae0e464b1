// RFC 5280, 4.2.1.10.
import type { GeneralName } from "../names/general-name.ts";
import { parseIpAddress, parseIpRange } from "../names/ip.ts";
import type { Certificate, NameConstraints } from "../types.ts";
import { referenceName } from "./host-name.ts";

/** Alternative names are Latin-1, where no other letter has an ASCII one as its lower case. */
const canonical = (host: string): string => host.toLowerCase().replace(/\.$/, "");

/** The host of a name, or `undefined` if it has none that a constraint could be held against. */
function hostOf(type: string, value: string): string | undefined {
  const pattern =
    type === "dns"
      ? /^((?:\*\.)?[\w.-]+)$/
      : type === "email"
        ? /^[\w!#-'*+./=?^`{-~-]+@([\w.-]+)$/
        : /^[a-z][a-z\d+.-]*:\/\/(?:[\w.~%:-]*@)?([\w.-]+)(?::\d*)?(?:[/?#]|$)/i;
  const host = pattern.exec(value)?.[1];
  return host && !(type === "uri" && parseIpAddress(host)) ? canonical(host) : undefined;
}

/** Is the name inside the subtree of its type? `unsure` is the answer where it is only partly, or unclear. */
function isWithin(name: GeneralName, subtree: GeneralName, unsure: boolean): boolean {
  if (name.type === "directory" && subtree.type === "directory") {
    return name.value.key.startsWith(subtree.value.key);
  }
  const { type, value } = name;
  if (typeof value !== "string" || type === "registeredId") return unsure;
  const base = subtree.value as string;
  if (type === "ip") {
    const address = parseIpAddress(value);
    const [network, mask] = parseIpRange(base) ?? [];
    if (!address || !network || !mask) return unsure;
    return (
      address.length === mask.length && address.every((it, i) => !((it ^ network[i]) & mask[i]))
    );
  }
  const host = hostOf(type, value);
  if (host === undefined) return unsure;
  const mailbox = base.indexOf("@") + 1;
  const domain = canonical(base.slice(mailbox));
  if (mailbox) return host === domain && value.startsWith(base.slice(0, mailbox));
  if (!domain || domain[0] === ".") return host.endsWith(domain);
  if (host === domain) return true;
  if (type !== "dns") return false;
  return host.endsWith(`.${domain}`) || (unsure && host === domain.replace(/^[^.]+/, "*"));
}

/**
 * The names of a certificate that constraints apply to. For an end entity with no alternative
 * names, they include what its common name can pass for.
 */
export function constrainedNames(
  certificate: Certificate,
  isLeaf: boolean,
  expected?: string,
): GeneralName[] {
  const { subject, altNames } = certificate;
  const hosts = subject.values("CN").filter((it) => /^(\*|[\w-]+)(\.[\w-]+)+$/.test(it));
  return [
    ...(subject.rdns.length ? [{ type: "directory" as const, value: subject }] : []),
    ...subject.values("emailAddress").map((value) => ({ type: "email" as const, value })),
    ...(altNames ?? (isLeaf ? hosts.concat(expected ?? []).map(referenceName) : [])),
  ];
}

/** What it costs to compare each of these names once. A long one counts as several. */
export const weightOf = (names: readonly GeneralName[]): number =>
  names.reduce(
    (sum, { type, value }) => sum + 1 + ((type === "directory" ? value.der : value).length >> 8),
    0,
  );

/** Both kinds of otherName are one form of name. */
const formOf = ({ type }: GeneralName): string => (type === "hardwareModule" ? "other" : type);

/** Does the name break the constraints? One that cannot be judged does. */
export function violates(name: GeneralName, { permitted, excluded }: NameConstraints): boolean {
  const applies = (subtree: GeneralName): boolean => formOf(subtree) === formOf(name);
  const allowed = permitted.filter(applies);
  return (
    excluded.some((subtree) => applies(subtree) && isWithin(name, subtree, true)) ||
    (allowed.length > 0 && !allowed.some((subtree) => isWithin(name, subtree, false)))
  );
}
