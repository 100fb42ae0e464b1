import {
  type DerReader,
  TAG_BIT_STRING,
  TAG_BMP_STRING,
  TAG_IA5_STRING,
  TAG_NUMERIC_STRING,
  TAG_PRINTABLE_STRING,
  TAG_SET,
  TAG_T61_STRING,
  TAG_UNIVERSAL_STRING,
  TAG_UTF8_STRING,
  TAG_VISIBLE_STRING,
} from "@tinsel/asn1";
import { fromLatin1, fromUtf8, printable, toUtf8 } from "@tinsel/core";
import { reading } from "../errors.ts";
import { ATTRIBUTES } from "../registry.ts";
import { foldCase, upperHex } from "../text.ts";

const VALUE_TAGS: readonly (number | undefined)[] = [
  TAG_UTF8_STRING,
  TAG_PRINTABLE_STRING,
  TAG_IA5_STRING,
  TAG_T61_STRING,
  TAG_BMP_STRING,
  TAG_UNIVERSAL_STRING,
  TAG_NUMERIC_STRING,
  TAG_VISIBLE_STRING,
  TAG_BIT_STRING,
];

/** One `type=value` of a distinguished name. */
export interface Attribute {
  readonly oid: string;
  /** Its short name, such as `"CN"`, or else its OID. */
  readonly type: string;
  /** The string type, such as `TAG_UTF8_STRING`. */
  readonly tag: number;
  /** The value as it is encoded, without tag and length. */
  readonly bytes: Uint8Array;
  /** The value as text, unless it is a BIT STRING or ill-formed. It may hold control characters. */
  readonly value?: string;
}

function decodeText(tag: number, bytes: Uint8Array): string | undefined {
  if (tag === TAG_BIT_STRING) return undefined;
  if (tag === TAG_UTF8_STRING) return fromUtf8(bytes);
  const width = tag === TAG_BMP_STRING ? 2 : tag === TAG_UNIVERSAL_STRING ? 4 : 1;
  // T61String is Latin-1 in practice.
  if (width === 1) return fromLatin1(bytes);
  let text = "";
  for (let at = 0; at < bytes.length; at += width) {
    const point = bytes.subarray(at, at + width).reduce((sum, byte) => sum * 256 + byte);
    if (point > 0x10ffff || at + width > bytes.length) return undefined;
    text += String.fromCodePoint(point);
  }
  return text;
}

/** Puts a backslash before what RFC 4514, 2.4 reserves. */
export const escapeValue = (text: string): string => text.replace(/["+,;<=>\\]|^[# ]| $/g, "\\$&");

/** `\C3\A9`. */
export const escapeBytes = (bytes: Uint8Array): string => upperHex(bytes).replace(/../g, "\\$&");

/** A value that is not shown as text: `#` and its DER. */
export function hexValue({ tag, bytes }: Attribute): string {
  const length = bytes.length.toString(16).replace(/^.(..)*$/, "0$&");
  const prefix = bytes.length > 127 ? `8${length.length / 2}` : "";
  return `#${upperHex(Uint8Array.of(tag))}${prefix}${length.toUpperCase()}${upperHex(bytes)}`;
}

function showAttribute(attribute: Attribute): string {
  const { type, value } = attribute;
  if (value === undefined) return `${type}=${hexValue(attribute)}`;
  const safe = (character: string): string =>
    printable(character) === character ? character : escapeBytes(toUtf8(character));
  return `${type}=${escapeValue(value).replace(/[^ -~]/g, safe)}`;
}

/** RFC 5280, 7.1, as far as OpenSSL takes it: string type, ASCII case and spacing do not count. */
function comparable({ oid, value, tag, bytes }: Attribute): string {
  const text =
    value === undefined
      ? `${tag}:${fromLatin1(bytes)}`
      : `=${foldCase(value.replace(/[\t-\r ]+/g, " ").replace(/^ | $/g, ""))}`;
  return `${oid} ${text.length} ${text}`;
}

/** A distinguished name. */
export class Name {
  readonly der: Uint8Array;
  /** The relative distinguished names, in the order of the encoding. Most have one attribute. */
  readonly rdns: readonly (readonly Attribute[])[];
  #key?: string;
  #text?: string;

  constructor(der: Uint8Array, rdns: Name["rdns"]) {
    this.der = der;
    this.rdns = rdns;
  }

  /** A string that equal names share, to index by. A name's key starts with those of its parents. */
  get key(): string {
    this.#key ??= this.rdns.map((rdn) => `${rdn.map(comparable).sort()};`).join("");
    return this.#key;
  }

  /** Is it the same name, whatever the string types, ASCII case and spacing? */
  equals(other: Name): boolean {
    return this.key === other.key;
  }

  /** The text of each attribute with this short name or OID. */
  values(type: string): string[] {
    return this.rdns
      .flat()
      .flatMap((it) => (it.type === type || it.oid === type ? (it.value ?? []) : []));
  }

  /** `C=NL, O=Example, CN=Device`, in the order of the encoding, and safe to print. */
  toString(): string {
    // Escaping a long name is slow, and a failing search names a certificate hundreds of times.
    this.#text ??= this.rdns.map((rdn) => rdn.map(showAttribute).join(" + ")).join(", ");
    return this.#text;
  }

  /** The same as {@link toString}. */
  toJSON(): string {
    return this.toString();
  }
}

function readAttribute(der: DerReader): Attribute {
  const oid = der.oid();
  const tag = der.peek() as number;
  const bytes = der.contents(VALUE_TAGS.includes(tag) ? tag : TAG_UTF8_STRING);
  return { oid, type: ATTRIBUTES[oid] ?? oid, tag, bytes, value: decodeText(tag, bytes) };
}

/** Reads items to the end of the enclosing element, the first of them whether it is there or not. */
export function oneOrMore<T>(der: DerReader, read: (der: DerReader) => T): T[] {
  const items = [read(der)];
  while (der.more) items.push(read(der));
  return items;
}

const readRdn = (der: DerReader): Attribute[] =>
  der.nested(TAG_SET, () => oneOrMore(der, () => der.sequence(readAttribute)));

/** A `Name`. An issuer's may not be empty (RFC 5280, 4.1.2.4). */
export function readName(der: DerReader, role: "issuer" | "subject" = "subject"): Name {
  const readRdns = (): Attribute[][] =>
    reading("NAME", `The ${role} name`, () =>
      der.more || role === "issuer" ? oneOrMore(der, readRdn) : [],
    );
  const [rdns, bytes] = der.captured(() => der.sequence(readRdns));
  return new Name(bytes, rdns);
}
