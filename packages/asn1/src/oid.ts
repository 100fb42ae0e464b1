import { malformed } from "./errors.ts";

const MAX_ARCS = 128;
const MAX_ARC = 0xffffffff;

/** The one branch whose arcs outgrow 32 bits: a UUID follows it (X.667). */
const UUID_BRANCH = "2.25";

const tooLarge = (arc: number | bigint, parent: string): boolean =>
  arc > (parent === UUID_BRANCH ? (1n << 128n) - 1n : MAX_ARC);

const invalid = (): never => malformed("INVALID_DATA", "An object identifier is not valid.");

/** The dotted form of the contents of an OBJECT IDENTIFIER (X.690, 8.19). */
export function oidToString(contents: Uint8Array): string {
  return decodeOid(contents, 0, contents.length);
}

/** OIDs read lately, by a hash of their contents. The same few recur in every certificate. */
const recent: ([contents: number[], text: string] | undefined)[] = [];

/** {@link oidToString} for part of an array, remembering the answer. */
export function recallOid(bytes: Uint8Array, start: number, end: number): string {
  let slot = 0;
  for (let at = start; at < end; at++) slot = (slot * 37 + bytes[at]) & 255;
  const known = recent[slot];
  let same = known?.[0].length === end - start;
  for (let at = start; same && at < end; at++) same = known?.[0][at - start] === bytes[at];
  if (known && same) return known[1];
  const text = decodeOid(bytes, start, end);
  recent[slot] = [[...bytes.subarray(start, end)], text];
  return text;
}

function decodeOid(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  let at = start;
  let arcs = 1;
  do {
    let arc: number | bigint = 0;
    const wide = at === start + 1 && text === UUID_BRANCH;
    do {
      if (at === end) malformed("OUT_OF_DATA", "An object identifier is cut short.");
      if (!arc && bytes[at] === 0x80) invalid();
      const digit = bytes[at] & 127;
      arc = wide ? (BigInt(arc) << 7n) | BigInt(digit) : Number(arc) * 128 + digit;
      if (arc > MAX_ARC && tooLarge(arc, text)) invalid();
    } while (bytes[at++] > 127);
    if (++arcs > MAX_ARCS) invalid();
    if (text) text += `.${arc}`;
    else {
      const root = arc < 40 ? 0 : arc < 80 ? 1 : 2;
      text = `${root}.${Number(arc) - 40 * root}`;
    }
  } while (at < end);
  return text;
}

/** The contents of the OBJECT IDENTIFIER with this dotted form. */
export function oidFromString(oid: string): Uint8Array {
  if (!/^[0-2](\.\d{1,39}){1,127}$/.test(oid)) invalid();
  const [root, ...arcs] = oid.split(".").map(BigInt);
  if (root < 2 && arcs[0] > 39) invalid();
  const top = `${root}.${arcs[0]}`;
  arcs[0] += 40n * root;
  return Uint8Array.from(
    arcs.flatMap((arc, i) => {
      if (tooLarge(arc, i === 1 ? top : "")) invalid();
      const digits = [Number(arc & 127n)];
      for (let rest = arc >> 7n; rest; rest >>= 7n) digits.unshift(Number(rest & 127n) | 128);
      return digits;
    }),
  );
}
