// An esp_secure_cert partition: entries of a 12-byte header, data padded to 16 bytes, and a CRC.
import { checkBytes, concat, copyBytes, dataView, equalBytes, fail, wipe } from "@tinsel/core";
import { sha256 } from "@tinsel/md";
import { blank, crc32, isBlank, littleEndian } from "../bytes.ts";
import { badArgument, checkUint } from "../errors.ts";
import { checkSize } from "../nvs/flash.ts";

/** The types of entry. Those from 51 to 55 are the application's. */
export const TLV = {
  caCertificate: 0,
  deviceCertificate: 1,
  privateKey: 2,
  dsData: 3,
  dsContext: 4,
  ecdsaSalt: 5,
  securityConfig: 6,
  teeKey: 7,
  signature: 8,
  integrity: 9,
} as const;

/** One entry of an `esp_secure_cert` partition. */
export interface TlvEntry {
  readonly type: number;
  /** Tells entries of one type apart. 0 by default. */
  readonly subtype?: number;
  /** How a private key is protected. 0 by default; early partitions have 0xff. */
  readonly flags?: number;
  readonly data: Uint8Array;
}

/** How to lay a partition out. */
export interface TlvOptions {
  /** 8192 by default. */
  readonly size?: number;
  /** Ends it with the SHA-256 of all before. */
  readonly integrity?: boolean;
}

const MARK = 0xba5eba11;
const HEADER_SIZE = 12;

const padded = (length: number): number => (length + 15) & ~15;

/** Throws for a partition that cannot be read. */
export const damaged = (why: string): never =>
  fail("TINSEL_ERR_SECURE_CERT", `The esp_secure_cert partition ${why}.`);

/** Every entry of a partition. It checks each CRC, and the integrity entry if there is one. */
export function readTlvEntries(partition: Uint8Array): Required<TlvEntry>[] {
  const view = dataView(checkBytes(partition, "The partition"));
  const entries: Required<TlvEntry>[] = [];
  let at = 0;
  while (at + HEADER_SIZE <= partition.length && view.getUint32(at, true) === MARK) {
    const [start, length] = [at + HEADER_SIZE, view.getUint16(at + 10, true)];
    const end = start + padded(length);
    if (end + 4 > partition.length) damaged(`is cut short in the entry at byte ${at}`);
    if (view.getUint32(end, true) !== crc32(partition.subarray(at, end))) {
      damaged(`is damaged: the entry at byte ${at} fails its CRC`);
    }
    const [flags, type, subtype] = [4, 8, 9].map((field) => partition[at + field]);
    const data = copyBytes(partition.subarray(start, start + length));
    if (type === TLV.integrity && !equalBytes(data, sha256(partition.subarray(0, at)))) {
      damaged("is damaged: its integrity entry does not match");
    }
    entries.push({ type, subtype, flags, data });
    at = end + 4;
  }
  const ends = isBlank(partition.subarray(at, at + HEADER_SIZE));
  if (!at) damaged(ends ? "is empty" : "is not in the TLV format, or is under flash encryption");
  if (!ends) damaged(`is damaged at byte ${at}`);
  return entries;
}

/** A partition of these entries, in this order. */
export function writeTlvEntries(
  entries: readonly TlvEntry[],
  { size = 0x2000, integrity }: TlvOptions = {},
): Uint8Array {
  const partition = blank(checkSize(size));
  const seen = new Set<string>();
  let at = 0;
  function add({ type, subtype = 0, flags = 0, data }: TlvEntry): void {
    const { length } = checkBytes(data, "An entry's data");
    const name = `type ${checkUint(type, 253, "A type")} and subtype ${checkUint(subtype, 253, "A subtype")}`;
    if (seen.has(name)) badArgument(`Two entries have ${name}.`);
    seen.add(name);
    // The three reserved bytes were left erased for as long as the flags were.
    const reserved = Array(3).fill(checkUint(flags, 0xff, "The flags") === 0xff ? 0xff : 0);
    const entry = concat(
      littleEndian(MARK, 4),
      [flags, ...reserved, type, subtype],
      littleEndian(checkUint(length, 0xffff, "An entry's length"), 2),
      data,
      new Uint8Array(padded(length) - length),
    );
    if (at + entry.length + 4 > size) {
      wipe(entry, partition);
      damaged(`is full: the entries do not fit ${size} bytes`);
    }
    partition.set(entry, at);
    partition.set(littleEndian(crc32(entry), 4), at + entry.length);
    at += entry.length + 4;
    wipe(entry);
  }
  for (const entry of entries) add(entry);
  if (integrity) add({ type: TLV.integrity, data: sha256(partition.subarray(0, at)) });
  return partition;
}
