import {
  derBoolean,
  derElement,
  derInteger,
  derNamedBits,
  derOctetString,
  derOid,
  derSequence,
  TAG_CONTEXT,
  TAG_EXPLICIT,
  TAG_SEQUENCE,
} from "@tinsel/asn1";
import { badInput } from "../errors.ts";
import * as registry from "../registry.ts";
import { quoted } from "../text.ts";
import type { ExtendedKeyUsage, Extension, KeyUsage, NetscapeType, Policy } from "../types.ts";
import { encodeGeneralName, type GeneralNameInput } from "./general-name.ts";

/** The extensions of a new certificate or request. */
export interface ExtensionOptions {
  /** Makes it a CA. */
  readonly ca?: boolean;
  /** How many intermediate CAs may follow this CA. Default: any number. */
  readonly pathLength?: number;
  /** `false` leaves the extension out. */
  readonly keyUsage?: readonly KeyUsage[] | false;
  readonly extendedKeyUsage?: readonly ExtendedKeyUsage[];
  readonly netscapeType?: readonly NetscapeType[];
  readonly altNames?: readonly GeneralNameInput[];
  /** Dotted OIDs, or policies with qualifiers. */
  readonly policies?: readonly (string | Policy)[];
  /** For a CA: domains, mailboxes, ranges such as `"10.0.0.0/8"`, or typed names. */
  readonly nameConstraints?: {
    readonly permitted?: readonly GeneralNameInput[];
    readonly excluded?: readonly GeneralNameInput[];
  };
  /** Overrides which are critical. By default: a CA's basic constraints, key usage, name constraints. */
  readonly critical?: { readonly [Key in CriticalKey]?: boolean };
  /** Any others, already encoded. */
  readonly extensions?: readonly Extension[];
}

type CriticalKey =
  | "ca"
  | "keyUsage"
  | "extendedKeyUsage"
  | "netscapeType"
  | "altNames"
  | "policies"
  | "nameConstraints";

function encodeBits(set: readonly string[], names: readonly string[]): Uint8Array {
  const bytes = new Uint8Array(2);
  for (const name of set) {
    const bit = names.indexOf(name);
    if (bit < 0) badInput(`${quoted(`${name}`)} is not one of ${names.join(", ")}.`);
    bytes[bit >> 3] |= 128 >> (bit & 7);
  }
  return derNamedBits(bytes);
}

function encodePurpose(purpose: string): Uint8Array {
  const { PURPOSES } = registry;
  const known = Object.keys(PURPOSES).find((oid) => PURPOSES[oid] === purpose);
  if (!known && !/^\d/.test(purpose)) {
    badInput(
      `${quoted(`${purpose}`)} is no OID, and not one of ${Object.values(PURPOSES).join(", ")}.`,
    );
  }
  return derOid(known ?? purpose);
}

const encodePolicy = (policy: string | Policy): Uint8Array =>
  typeof policy === "string"
    ? derSequence(derOid(policy))
    : derSequence(derOid(policy.oid), policy.qualifiers);

/** A list that must not be empty, and so is left out if it is. */
function list<T>(
  items: readonly T[] = [],
  encode: (item: T) => Uint8Array,
  tag = TAG_SEQUENCE,
): Uint8Array | undefined {
  if (!Array.isArray(items))
    badInput("Alternative names, purposes, policies and constraints come in arrays.");
  return items.length
    ? derElement(
        tag,
        items.map((item) => encode(item)),
      )
    : undefined;
}

function encodeConstraints({
  permitted,
  excluded,
}: ExtensionOptions["nameConstraints"] = {}): Uint8Array | undefined {
  const subtree = (name: GeneralNameInput): Uint8Array =>
    derSequence(encodeGeneralName(name, true));
  const lists = [list(permitted, subtree, TAG_EXPLICIT), list(excluded, subtree, TAG_EXPLICIT | 1)];
  return lists.some(Boolean) ? derSequence(...lists) : undefined;
}

/** An extension, or none if there is no value. */
export const extension = (
  oid: string,
  value: Uint8Array | undefined | false,
  critical = false,
): Extension[] => (value ? [{ oid, critical, value }] : []);

/** The extension that names the signer's key. */
export const authorityKeyExtension = (keyId: Uint8Array | false): Extension[] =>
  extension(registry.AUTHORITY_KEY_ID, keyId && derSequence(derElement(TAG_CONTEXT, [keyId])));

/** The extensions that the options ask for. `identifiers` follow the basic constraints. */
export function extensionsOf(
  options: ExtensionOptions,
  hasSubject: boolean,
  identifiers: Extension[] = [],
): Extension[] {
  const { ca, pathLength, keyUsage, netscapeType, critical = {} } = options;
  const constraints = encodeConstraints(options.nameConstraints);
  const altNames = list(options.altNames, encodeGeneralName);
  if (!ca && (pathLength !== undefined || constraints))
    badInput("pathLength and nameConstraints need ca: true.");
  if (!hasSubject && (ca || !altNames))
    badInput("Only an end entity with altNames may have an empty subject.");
  const basic =
    ca !== undefined &&
    derSequence(ca && derBoolean(true), pathLength !== undefined && derInteger(pathLength));
  return [
    ...extension(registry.BASIC_CONSTRAINTS, basic, critical.ca ?? ca),
    ...identifiers,
    ...extension(
      registry.KEY_USAGE,
      keyUsage && encodeBits(keyUsage, registry.KEY_USAGES),
      critical.keyUsage ?? true,
    ),
    ...extension(
      registry.NETSCAPE_TYPE,
      netscapeType && encodeBits(netscapeType, registry.NETSCAPE_TYPES),
      critical.netscapeType,
    ),
    ...extension(
      registry.EXTENDED_KEY_USAGE,
      list(options.extendedKeyUsage, encodePurpose),
      critical.extendedKeyUsage,
    ),
    // RFC 5280, 4.2.1.6: critical when it is the only name.
    ...extension(registry.ALT_NAMES, altNames, critical.altNames ?? !hasSubject),
    ...extension(registry.POLICIES, list(options.policies, encodePolicy), critical.policies),
    ...extension(registry.NAME_CONSTRAINTS, constraints, critical.nameConstraints ?? true),
    ...(options.extensions ?? []),
  ];
}

/** `Extensions`, or nothing if there are none. */
export function encodeExtensions(extensions: readonly Extension[]): Uint8Array | undefined {
  return list(extensions, ({ oid, critical, value }) => {
    if (extensions.filter((it) => it.oid === oid).length > 1)
      badInput(`The extension ${oid} is given twice.`);
    return derSequence(derOid(oid), critical && derBoolean(true), derOctetString(value));
  });
}
