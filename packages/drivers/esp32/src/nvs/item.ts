// An item is a header entry, and for strings and blobs the entries of data that follow it.
import { copyBytes, dataView, fromLatin1, fromUtf8, toUtf8, wipe } from "@tinsel/core";
import { blank, crc32 } from "../bytes.ts";
import { badArgument, quoted } from "../errors.ts";
import { ENTRIES, ENTRY_SIZE, type Page } from "./page.ts";

export const STRING = 0x21;
/** A blob of version 1, which fits one page. */
export const SMALL_BLOB = 0x41;
export const BLOB_CHUNK = 0x42;
export const BLOB_INDEX = 0x48;

/** The `chunk` of every item but a `BLOB_CHUNK`. */
const NO_CHUNK = 0xff;

const AT = { namespace: 0, type: 1, span: 2, chunk: 3, crc: 4, key: 8, field: 24, dataCrc: 28 };
const MAX_NAME = 15;

/** What tells one item from all others. */
export interface ItemName {
  /** Items in namespace 0 give the other namespaces their numbers. */
  readonly namespace: number;
  readonly key: string;
  readonly chunk?: number;
}

/** An item in flash. Its value stays there until it is wanted. */
export interface Item extends ItemName {
  readonly type: number;
  readonly page: Page;
  readonly index: number;
  readonly span: number;
}

export const idOf = ({ namespace, key, chunk = NO_CHUNK }: ItemName): string =>
  `${namespace} ${chunk} ${key}`;

const hasData = (type: number): boolean => [STRING, SMALL_BLOB, BLOB_CHUNK].includes(type);

/** The entries that an item with so many bytes of data takes. */
export const spanOf = (length: number): number => 1 + Math.ceil(length / ENTRY_SIZE);

const headerCrc = (header: Uint8Array): number =>
  crc32(header.subarray(0, AT.crc), header.subarray(AT.key, ENTRY_SIZE));

/** A C string. Firmware can store any bytes, and those that are not UTF-8 are read as Latin-1. */
export function fromCString(bytes: Uint8Array): string {
  const text = bytes.subarray(0, bytes.includes(0) ? bytes.indexOf(0) : bytes.length);
  return fromUtf8(text) ?? fromLatin1(text);
}

/** Throws unless this can be a key or a namespace. */
export function checkName(name: string): void {
  const bytes = typeof name === "string" && toUtf8(name);
  if (!bytes || !name || bytes.length > MAX_NAME || fromCString(bytes) !== name) {
    badArgument(`${quoted(name)} cannot be a name in NVS, which has 1 to ${MAX_NAME} bytes.`);
  }
}

/** The entries of an item. Unless its type has data, `contents` are at most 8 bytes. */
export function encodeItem(name: ItemName, type: number, contents: Uint8Array): Uint8Array {
  const span = hasData(type) ? spanOf(contents.length) : 1;
  const entries = blank(span * ENTRY_SIZE);
  const view = dataView(entries);
  entries.set([name.namespace, type, span, name.chunk ?? NO_CHUNK]);
  entries.fill(0, AT.key, AT.field).set(toUtf8(name.key), AT.key);
  entries.set(contents, hasData(type) ? ENTRY_SIZE : AT.field);
  if (hasData(type)) {
    view.setUint16(AT.field, contents.length, true);
    view.setUint32(AT.dataCrc, crc32(contents), true);
  }
  view.setUint32(AT.crc, headerCrc(entries), true);
  return entries;
}

/** The item that starts at this entry, unless its header is unsound. */
export function readItem(page: Page, index: number): Item | undefined {
  const header = page.read(index, 1);
  const view = dataView(header);
  const [namespace, type, span, chunk] = header;
  const sound =
    view.getUint32(AT.crc, true) === headerCrc(header) &&
    span === (hasData(type) ? spanOf(view.getUint16(AT.field, true)) : 1) &&
    index + span <= ENTRIES &&
    (type === BLOB_CHUNK) === (chunk !== NO_CHUNK);
  const key = sound && fromCString(header.subarray(AT.key, AT.field));
  wipe(header);
  return key === false ? undefined : { namespace, key, chunk, type, page, index, span };
}

/** What {@link encodeItem} was given, for the caller to wipe, unless a checksum fails. */
export function contentsOf({ page, index, span, type }: Item): Uint8Array | undefined {
  const entries = page.read(index, span);
  const view = dataView(entries);
  const contents = hasData(type)
    ? entries.subarray(ENTRY_SIZE, ENTRY_SIZE + view.getUint16(AT.field, true))
    : entries.subarray(AT.field);
  const sound =
    view.getUint32(AT.crc, true) === headerCrc(entries) &&
    (!hasData(type) || view.getUint32(AT.dataCrc, true) === crc32(contents));
  const copy = sound ? copyBytes(contents) : undefined;
  wipe(entries);
  return copy;
}
