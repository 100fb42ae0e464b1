import type { GeneralName } from "../names/general-name.ts";
import { formatIpAddress, parseIpAddress } from "../names/ip.ts";
import { foldCase } from "../text.ts";
import type { Certificate } from "../types.ts";

/** A DNS name in the form in which it is compared. */
const canonicalHost = (name: string): string => foldCase(name).replace(/\.$/, "");

/** What a caller's name stands for: an IP address, perhaps in brackets, or else a DNS name. */
export function referenceName(name: string): GeneralName & { value: string } {
  const address = parseIpAddress(name.replace(/^\[(.*)\]$/, "$1"));
  return address
    ? { type: "ip", value: formatIpAddress(address) }
    : { type: "dns", value: canonicalHost(name) };
}

/** RFC 9525, 6.3: a wildcard is one whole label on the far left. Two more must follow it. */
function matchesHost(presented: string, host: string): boolean {
  const pattern = canonicalHost(presented);
  return (
    pattern === host || (/^\*\.[^.]+\./.test(pattern) && pattern === host.replace(/^[^.]+/, "*"))
  );
}

/**
 * Is the certificate for this host name, IP address or URI? Its common name counts only if it has
 * no alternative names. A name with a control character, such as NUL, matches nothing.
 */
export function matchesName({ altNames, subject }: Certificate, name: string): boolean {
  const { type, value } = referenceName(name);
  if (!value || /[^ -~\xa0-\uffff]/.test(name)) return false;
  const isIp = type === "ip";
  if (!altNames)
    return subject.values("CN").some((it) => (isIp ? it === value : matchesHost(it, value)));
  return altNames.some((it) => {
    if (isIp) return it.type === "ip" && it.value === value;
    return it.type === "dns"
      ? matchesHost(it.value, value)
      : it.type === "uri" && it.value === name;
  });
}

/** The names that {@link matchesName} would look at. */
export function presentedNames({ altNames, subject }: Certificate): string[] {
  const isHost = (type: string): boolean => type === "dns" || type === "ip" || type === "uri";
  return altNames?.flatMap((it) => (isHost(it.type) ? `${it.value}` : [])) ?? subject.values("CN");
}
