import {
  type DerReader,
  TAG_BOOLEAN,
  TAG_CONTEXT,
  TAG_EXPLICIT,
  TAG_INTEGER,
  TAG_SEQUENCE,
} from "@tinsel/asn1";
import type { ErrorCode } from "@tinsel/core";
import { reading, refuse } from "../errors.ts";
import { type GeneralName, readGeneralName } from "../names/general-name.ts";
import { oneOrMore } from "../names/name.ts";
import * as registry from "../registry.ts";
import type { AuthorityKeyId, Extension, KnownExtensions, ParseOptions, Policy } from "../types.ts";

import { readWhole } from "./signed.ts";

/** Decodes an extension's value, or gives `undefined` for one that it does not know. */
export type Decoder<Fields> = (oid: string) => ((der: DerReader) => Fields) | undefined;

function readBits<T>(der: DerReader, names: readonly T[]): T[] {
  const { bytes, unused } = der.bitString();
  return names.filter((_, i) => i < 8 * bytes.length - unused && bytes[i >> 3] & (128 >> (i & 7)));
}

function readBasicConstraints(der: DerReader): KnownExtensions {
  const ca = der.peek() === TAG_BOOLEAN && der.boolean();
  const pathLength = der.more ? der.integer() : undefined;
  // Mbed TLS takes a number for the CA bit if another follows. Such a certificate is refused here.
  if (der.peek() === TAG_INTEGER) {
    der.integer();
    refuse("INVALID_EXTENSIONS", "The CA bit is a number.", "MBEDTLS_ERR_ASN1_LENGTH_MISMATCH");
  }
  if (pathLength === 0x7fffffff) {
    refuse(
      "INVALID_EXTENSIONS",
      "The path length is too large.",
      "MBEDTLS_ERR_ASN1_INVALID_LENGTH",
    );
  }
  return { ca, pathLength };
}

const readNames = (der: DerReader, tag?: number): GeneralName[] =>
  der.sequenceOf(() => readGeneralName(der), tag);

/** An `AuthorityKeyIdentifier`, whose issuer and serial number come together or not at all. */
export function readAuthorityKeyId(der: DerReader): { authorityKeyId: AuthorityKeyId } {
  return der.sequence(() => {
    const keyId = der.peek() === TAG_CONTEXT ? der.contents() : undefined;
    const issuer = der.more ? readNames(der, TAG_EXPLICIT | 1) : undefined;
    const serialNumber = issuer && der.contents(TAG_CONTEXT | 2);
    return { authorityKeyId: { keyId, issuer, serialNumber } };
  });
}

function readPolicies(der: DerReader): KnownExtensions {
  const readPolicy = (): Policy => ({
    oid: der.oid(),
    qualifiers: der.more ? der.element(TAG_SEQUENCE).der : undefined,
  });
  const policies = der.sequenceOf(() => der.sequence(readPolicy));
  if (!policies.length) {
    refuse(
      "INVALID_EXTENSIONS",
      "The list of policies is empty.",
      "MBEDTLS_ERR_ASN1_LENGTH_MISMATCH",
    );
  }
  return { policies };
}

function readNameConstraints(der: DerReader): KnownExtensions {
  // RFC 5280 forbids a subtree's minimum and maximum, so they count as data after the last field.
  const subtree = (): GeneralName => der.sequence(() => readGeneralName(der, true));
  const subtrees = (tag: number): GeneralName[] =>
    der.optional(tag, () => oneOrMore(der, subtree)) ?? [];
  return {
    nameConstraints: { permitted: subtrees(TAG_EXPLICIT), excluded: subtrees(TAG_EXPLICIT | 1) },
  };
}

function readPurpose(der: DerReader): string {
  const oid = der.oid();
  return registry.PURPOSES[oid] ?? oid;
}

/** The extensions of certificates and requests. */
export const certificateExtension: Decoder<KnownExtensions> = (oid) => {
  switch (oid) {
    case registry.BASIC_CONSTRAINTS:
      return (der) => der.sequence(readBasicConstraints);
    case registry.KEY_USAGE:
      return (der) => ({ keyUsage: readBits(der, registry.KEY_USAGES) });
    case registry.EXTENDED_KEY_USAGE:
      return (der) => ({ extendedKeyUsage: der.sequence(() => oneOrMore(der, readPurpose)) });
    case registry.NETSCAPE_TYPE:
      return (der) => ({ netscapeType: readBits(der, registry.NETSCAPE_TYPES) });
    case registry.ALT_NAMES:
      return (der) => ({ altNames: readNames(der) });
    case registry.SUBJECT_KEY_ID:
      return (der) => ({ subjectKeyId: der.octetString() });
    case registry.AUTHORITY_KEY_ID:
      return readAuthorityKeyId;
    case registry.POLICIES:
      return readPolicies;
    case registry.NAME_CONSTRAINTS:
      return (der) => der.sequence(readNameConstraints);
    default:
      return undefined;
  }
};

const readExtension = (der: DerReader): Extension => ({
  oid: der.oid(),
  critical: der.peek() === TAG_BOOLEAN && der.boolean(),
  value: der.octetString(),
});

/**
 * A SEQUENCE of extensions, with the fields that `decoder` makes of them. `repeated` is the
 * low-level code for an extension that comes twice.
 */
export function readExtensions<Fields extends object>(
  der: DerReader,
  decoder: Decoder<Fields>,
  { onExtension }: ParseOptions,
  repeated?: ErrorCode,
): Partial<Fields> & { extensions: Extension[] } {
  const fields: Partial<Fields> & Pick<KnownExtensions, "policies"> = {};
  const seen = new Set<string>();
  const readOne = (): Extension => {
    const extension = der.sequence(readExtension);
    const { oid, critical, value } = extension;
    const what = `The extension ${oid}`;
    if (seen.has(oid)) refuse("INVALID_EXTENSIONS", `${what} comes twice.`, repeated);
    seen.add(oid);
    const decode = decoder(oid);
    if (decode)
      Object.assign(
        fields,
        reading("EXTENSIONS", what, () => readWhole(value, decode)),
      );
    const isPolicy = oid === registry.POLICIES;
    const unknown =
      !decode || (isPolicy && fields.policies?.some((it) => it.oid !== registry.ANY_POLICY));
    if (unknown && onExtension?.(extension) !== true && critical) {
      const message = `${what} is critical and not understood. Handle it in onExtension.`;
      if (isPolicy) refuse("FEATURE_UNAVAILABLE", message);
      refuse("INVALID_EXTENSIONS", message, "MBEDTLS_ERR_ASN1_UNEXPECTED_TAG");
    }
    return extension;
  };
  const extensions = reading("EXTENSIONS", "An extension", () => der.sequenceOf(readOne));
  return Object.assign(fields, { extensions });
}

/** {@link readExtensions} inside an explicit tag. */
export function readTaggedExtensions<Fields extends object>(
  der: DerReader,
  tag: number,
  decoder: Decoder<Fields>,
  options: ParseOptions,
): Partial<Fields> & { extensions: Extension[] } {
  return reading("EXTENSIONS", "The list of extensions", () =>
    der.nested(tag, () => readExtensions(der, decoder, options)),
  );
}
