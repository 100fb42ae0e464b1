import {
  DerReader,
  derElement,
  derOid,
  derSequence,
  derSet,
  readDer,
  TAG_BIT_STRING,
  TAG_IA5_STRING,
  TAG_OCTET_STRING,
  TAG_PRINTABLE_STRING,
  TAG_SEQUENCE,
  TAG_UTF8_STRING,
} from "@tinsel/asn1";
import { fromHex, fromLatin1, messageOf, toUtf8 } from "@tinsel/core";
import { refuse } from "../errors.ts";
import { type Name, readName } from "../names/name.ts";
import { ATTRIBUTES } from "../registry.ts";
import { foldCase, quoted } from "../text.ts";

/** A parsed name, text such as `"O=Example, CN=Device"`, or attributes by short name or OID. */
export type NameInput = Name | string | Readonly<Record<string, string | readonly string[]>>;

/** Mbed TLS cannot print a longer value. */
const MAX_VALUE = 255;

const LONG_NAMES: Readonly<Record<string, string | undefined>> = {
  commonname: "cn",
  countryname: "c",
  organizationname: "o",
  organizationalunitname: "ou",
  locality: "l",
  localityname: "l",
  stateorprovincename: "st",
  surname: "sn",
  givenname: "gn",
  domaincomponent: "dc",
  r: "emailaddress",
  e: "emailaddress",
};

const invalid = (message: string): never => refuse("INVALID_NAME", message);

function oidOf(type: string): string {
  const wanted = LONG_NAMES[foldCase(type)] ?? foldCase(type);
  const known = Object.keys(ATTRIBUTES).find((oid) => foldCase(`${ATTRIBUTES[oid]}`) === wanted);
  if (known || /^[0-2](\.\d+)+$/.test(type)) return known ?? type;
  return invalid(`${quoted(type)} is no attribute. Use CN, O, OU, C, ST, L, … or an OID.`);
}

/** A value in the string type that RFC 5280, appendix A gives its attribute. */
function encodeText(oid: string, bytes: Uint8Array): Uint8Array {
  const type = ATTRIBUTES[oid] ?? oid;
  const text = fromLatin1(bytes);
  if (!bytes.length || bytes.length > MAX_VALUE || bytes.includes(0)) {
    invalid(`The value of ${type} must have 1 to ${MAX_VALUE} bytes, none of them NUL.`);
  }
  if (type === "C" && !/^[A-Za-z]{2}$/.test(text)) invalid("C must be a two-letter country code.");
  if (/^(C|serialNumber|dnQualifier)$/.test(type)) {
    if (/[^A-Za-z\d '()+,./:=?-]/.test(text))
      invalid(`${type} takes only letters, digits and '()+,-./:=?`);
    return derElement(TAG_PRINTABLE_STRING, [bytes]);
  }
  const isAscii = type === "DC" || type === "emailAddress";
  if (isAscii && /[^ -~]/.test(text)) invalid(`${type} takes only ASCII.`);
  return derElement(isAscii ? TAG_IA5_STRING : TAG_UTF8_STRING, [bytes]);
}

/** `#` and the DER of a value. */
function encodeHex(text: string): Uint8Array {
  try {
    const { tag, contents, der } = new DerReader(fromHex(text.slice(1))).element();
    const isText = tag !== TAG_BIT_STRING && tag !== TAG_OCTET_STRING && tag < 0x1c;
    if (contents.length > MAX_VALUE + 1 || (isText && contents.includes(0)))
      invalid("It is too long or has a NUL.");
    if (2 * der.length + 1 < text.length) invalid("There is data after it.");
    return der;
  } catch (error) {
    return invalid(`The value ${quoted(text)} is not usable DER. ${messageOf(error)}`);
  }
}

/** The bytes that a value with RFC 4514's escapes stands for. */
function unescapeValue(text: string): Uint8Array {
  const plain = fromLatin1(toUtf8(text)).replace(
    /\\(?:([\da-f]{2})|([ "#+,;<=>\\]))?/gi,
    (_, hex, itself) =>
      hex
        ? fromLatin1(fromHex(hex))
        : (itself ?? invalid(`${quoted(text)} has a stray backslash.`)),
  );
  return Uint8Array.from(plain, (character) => character.charCodeAt(0));
}

function encodeString(text: string): Uint8Array[] {
  const rdns: Uint8Array[][] = [[]];
  // A plus joins two attributes only if a type follows it, so "C++" needs no escape.
  const next = /\s*([\w.]+)\s*= *((?:\\.?|[^\\,+]|\+(?! *[\w.]+ *=))*)([,+]|$)/sy;
  for (let separator = text && ","; separator; ) {
    const rest = text.slice(next.lastIndex);
    const found =
      next.exec(text) ??
      invalid(`Expected TYPE=value at ${quoted(rest)}. In a value, write a comma as \\,`);
    const oid = oidOf(found[1]);
    const value = found[2].replace(/\\.|( +)$/gs, (kept, spaces) => (spaces ? "" : kept));
    const der = value[0] === "#" ? encodeHex(value) : encodeText(oid, unescapeValue(value));
    rdns[rdns.length - 1].push(derSequence(derOid(oid), der));
    separator = found[3];
    if (separator === ",") rdns.push([]);
  }
  return text ? rdns.map((rdn) => derSet(rdn)) : [];
}

function encodeRecord(attributes: Exclude<NameInput, Name | string>): Uint8Array[] {
  return Object.entries(attributes).flatMap(([type, values]) =>
    [values].flat().map((value) => {
      const oid = oidOf(type);
      if (typeof value !== "string") invalid(`The value of ${type} must be a string.`);
      return derSet([derSequence(derOid(oid), encodeText(oid, toUtf8(value)))]);
    }),
  );
}

/**
 * Makes a distinguished name, with its attributes in the order given. Text is read as RFC 4514 has
 * it, with up to 4,096 characters. For values from elsewhere use the object form, which has no escapes.
 */
export function toName(input: NameInput): Name {
  if (typeof input === "string" ? input.length > 4096 : typeof input !== "object" || !input) {
    invalid('A name is an object, or up to 4,096 characters such as "O=Example, CN=Device".');
  }
  if (typeof input !== "string" && ArrayBuffer.isView(input.der)) return input as Name;
  const rdns =
    typeof input === "string" ? encodeString(input) : encodeRecord(input as Record<string, string>);
  return readDer(derElement(TAG_SEQUENCE, rdns), readName);
}
