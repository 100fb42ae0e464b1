import { type DerReader, TAG_EXPLICIT } from "@tinsel/asn1";
import { fromLatin1 } from "@tinsel/core";
import { badInput, refuse } from "../errors.ts";
import { HARDWARE_MODULE } from "../registry.ts";
import { formatIpAddress, formatIpRange } from "./ip.ts";
import { type Name, readName } from "./name.ts";

/** An alternative name (RFC 5280, 4.2.1.6). Its text is the issuer's: print it with `printable`. */
export type GeneralName =
  | { readonly type: "dns" | "email" | "uri" | "ip" | "registeredId"; readonly value: string }
  | { readonly type: "directory"; readonly value: Name }
  /** An otherName of RFC 4108: the hardware's type, and as `value` its serial number. */
  | { readonly type: "hardwareModule"; readonly oid: string; readonly value: Uint8Array }
  /** Any other otherName, with the DER of its value. */
  | { readonly type: "other"; readonly oid: string; readonly value: Uint8Array }
  /** Kept as the contents of their element. */
  | { readonly type: "x400" | "ediParty"; readonly value: Uint8Array };

/** The tag of each choice of `GeneralName`. */
export const NAME_TAGS = {
  other: 0xa0,
  email: 0x81,
  dns: 0x82,
  x400: 0xa3,
  directory: 0xa4,
  ediParty: 0xa5,
  uri: 0x86,
  ip: 0x87,
  registeredId: 0x88,
} as const;

function readOtherName(der: DerReader): GeneralName {
  const oid = der.oid();
  if (oid !== HARDWARE_MODULE) return { type: "other", oid, value: der.contents(TAG_EXPLICIT) };
  return der.nested(TAG_EXPLICIT, () =>
    der.sequence(() => ({ type: "hardwareModule", oid: der.oid(), value: der.octetString() })),
  );
}

/** A `GeneralName`. In a name constraint, an address is followed by its mask. */
export function readGeneralName(der: DerReader, isConstraint = false): GeneralName {
  const next = der.peek();
  const types = Object.keys(NAME_TAGS) as (keyof typeof NAME_TAGS)[];
  const type = types.find((it) => NAME_TAGS[it] === next);
  if (!type) {
    der.skip();
    return refuse(
      "INVALID_EXTENSIONS",
      "A name is of no known type.",
      "MBEDTLS_ERR_ASN1_UNEXPECTED_TAG",
    );
  }
  const tag = NAME_TAGS[type];
  if (type === "other") return der.nested(tag, readOtherName);
  if (type === "directory") return { type, value: der.nested(tag, readName) };
  if (type === "registeredId") return { type, value: der.oid(tag) };
  const value = der.contents(tag);
  if (type === "x400" || type === "ediParty") return { type, value };
  if (type !== "ip") return { type, value: fromLatin1(value) };
  const size = isConstraint ? value.length / 2 : value.length;
  if (size !== 4 && size !== 16) badInput(`An IP address has ${size} bytes, not 4 or 16.`);
  return { type, value: isConstraint ? formatIpRange(value) : formatIpAddress(value) };
}
