// The structure of data in the TLS presentation language, which unlike DER does not describe itself.
import { TAG_SEQUENCE } from "@tinsel/asn1";
import { uintToBytes } from "@tinsel/core";
import { derTree } from "./der.ts";
import type { Tree } from "./tree.ts";

/** A number of bytes, or a vector. */
export type Field = number | Vector;

/** Fields, one after another. */
export type Layout = readonly Field[];

interface Vector {
  /** Of the length in front. */
  readonly size: number;
  /** What its items may be. The first that fits is taken, and if none does it is opaque. */
  readonly items: readonly Layout[];
}

export const vector = (size: number, ...items: readonly Layout[]): Vector => ({ size, items });

interface Cursor {
  rest: Uint8Array;
}

function take(cursor: Cursor, length: number): Uint8Array | undefined {
  const { rest } = cursor;
  cursor.rest = rest.subarray(length);
  return length <= rest.length ? rest.subarray(0, length) : undefined;
}

function readField(cursor: Cursor, field: Field): Tree | undefined {
  const start = take(cursor, typeof field === "number" ? field : field.size);
  if (!start || typeof field === "number") return start && { content: start };
  const length = start.reduce((sum, byte) => sum * 256 + byte, 0);
  const bytes = take(cursor, length);
  const header = (actual: number): Uint8Array => uintToBytes(actual, field.size);
  return bytes && { header, content: fieldTree(bytes, field.items).content };
}

function readItems(bytes: Uint8Array, layout: Layout): Tree[] | undefined {
  const cursor = { rest: bytes };
  const items: Tree[] = [];
  while (cursor.rest.length) {
    const fields = layout.map((field) => readField(cursor, field));
    if (!fields.every((field) => field !== undefined)) return undefined;
    items.push(fields.length > 1 ? { content: fields } : fields[0]);
  }
  return items;
}

/** The structure of `bytes` by the first layout of which they are a whole number of items. */
export function fieldTree(bytes: Uint8Array, layouts: readonly Layout[]): Tree {
  for (const layout of bytes.length ? layouts : []) {
    const items = readItems(bytes, layout);
    if (items) return { content: items };
  }
  return { content: bytes[0] === TAG_SEQUENCE ? [derTree(bytes)] : bytes };
}
