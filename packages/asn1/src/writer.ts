import { concatAll, fail, uintToBytes } from "@tinsel/core";
import { oidFromString } from "./oid.ts";
import {
  TAG_BIT_STRING,
  TAG_BOOLEAN,
  TAG_EXPLICIT,
  TAG_INTEGER,
  TAG_NULL,
  TAG_OCTET_STRING,
  TAG_OID,
  TAG_SEQUENCE,
  TAG_SET,
} from "./tags.ts";

/** Encoded bytes. `undefined` and `false` stand for an OPTIONAL field that is left out. */
export type DerPart = ArrayLike<number> | undefined | false;

const present = (parts: readonly DerPart[]): ArrayLike<number>[] =>
  parts.filter((part): part is ArrayLike<number> => !!part);

/** The length octets for contents of this many bytes. */
export function derLength(length: number): Uint8Array {
  if (length < 128) return Uint8Array.of(length);
  const size = (39 - Math.clz32(length)) >> 3;
  return Uint8Array.of(128 + size, ...uintToBytes(length, size));
}

/** An element whose contents are the parts, one after another. The list may be of any length. */
export function derElement(tag: number, parts: readonly DerPart[]): Uint8Array {
  const contents = present(parts);
  const length = contents.reduce((sum, part) => sum + part.length, 0);
  return concatAll([[tag], derLength(length), ...contents]);
}

/** A SEQUENCE. */
export function derSequence(...fields: readonly DerPart[]): Uint8Array {
  return derElement(TAG_SEQUENCE, fields);
}

/** A SET OF, with its items in DER's order (X.690, 11.6). */
export function derSet(items: readonly Uint8Array[], tag: number = TAG_SET): Uint8Array {
  const sorted = [...items].sort((a, b) => {
    const at = a.findIndex((byte, i) => byte !== b[i]);
    return at < 0 ? 0 : a[at] - b[at];
  });
  return derElement(tag, sorted);
}

/** `[number] EXPLICIT`, around an encoded element. */
export function derExplicit(number: number, ...inner: readonly DerPart[]): Uint8Array {
  return derElement(TAG_EXPLICIT | number, inner);
}

/** A BOOLEAN. */
export function derBoolean(value: boolean): Uint8Array {
  return derElement(TAG_BOOLEAN, [[value ? 255 : 0]]);
}

/** A non-negative INTEGER from a number or from big-endian bytes; with its tag, an ENUMERATED. */
export function derInteger(value: number | Uint8Array, tag: number = TAG_INTEGER): Uint8Array {
  if (typeof value === "number" && !(Number.isSafeInteger(value) && value >= 0)) {
    fail("TINSEL_ERR_BAD_ARGUMENT", `Expected a whole number from 0 up, not ${value}.`);
  }
  const bytes = typeof value === "number" ? uintToBytes(value, 7) : value;
  let zeros = 0;
  while (bytes[zeros] === 0) zeros++;
  const padded = zeros === bytes.length || bytes[zeros] > 127;
  return derElement(tag, [padded && [0], bytes.subarray(zeros)]);
}

/** NULL. */
export function derNull(): Uint8Array {
  return derElement(TAG_NULL, []);
}

/** An OBJECT IDENTIFIER, from its dotted form. */
export function derOid(oid: string, tag: number = TAG_OID): Uint8Array {
  return derElement(tag, [oidFromString(oid)]);
}

/** An OCTET STRING. */
export function derOctetString(bytes: Uint8Array): Uint8Array {
  return derElement(TAG_OCTET_STRING, [bytes]);
}

/** A BIT STRING of the first `bits` bits of `bytes`, by default all of them. */
export function derBitString(bytes: Uint8Array, bits: number = 8 * bytes.length): Uint8Array {
  if (!(bits >= 0 && bits <= 8 * bytes.length)) {
    fail("TINSEL_ERR_BAD_ARGUMENT", `${bytes.length} bytes do not hold ${bits} bits.`);
  }
  const unused = -bits & 7;
  const der = derElement(TAG_BIT_STRING, [[unused], bytes.subarray(0, (bits + 7) >> 3)]);
  der[der.length - 1] &= 255 << unused;
  return der;
}

/** A BIT STRING with named bits, which ends at its last set bit (X.690, 11.2.2). */
export function derNamedBits(bytes: Uint8Array, bits: number = 8 * bytes.length): Uint8Array {
  let used = bits;
  while (used > 0 && !(bytes[(used - 1) >> 3] & (1 << (-used & 7)))) used--;
  return derBitString(bytes, used);
}

/** An `AlgorithmIdentifier`. `parameters` is an encoded element, such as `derNull()`. */
export function derAlgorithm(oid: string, parameters?: DerPart): Uint8Array {
  return derSequence(derOid(oid), parameters);
}
