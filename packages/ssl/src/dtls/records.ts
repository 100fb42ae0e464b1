// The wire format of DTLS 1.2 (RFC 6347, 4.1 and 4.2.2, and RFC 9146, 4). Datagrams can be forged,
// so what is malformed here is dropped, and is never an error.
import { type Allocate, briefBytes, copyBytes, EMPTY } from "@tinsel/core";
import type { RecordHeader } from "../record/protection.ts";
import { putSequence } from "../record/protection.ts";
import { CHANGE_CIPHER_SPEC, CONNECTION_ID } from "../wire/content-types.ts";
import { DTLS_1_0, DTLS_1_2 } from "../wire/hello.ts";
import { uintAt } from "../wire/reader.ts";
import { putUint } from "../wire/writer.ts";

export const RECORD_HEADER = 13;
export const MESSAGE_HEADER = 12;

export interface DtlsRecord extends RecordHeader {
  readonly fragment: Uint8Array;
  /** Where it came from, on a listener. */
  readonly from?: string;
  /** Where in its datagram the next begins. */
  readonly end: number;
}

/** The record at `at`, if a sound one is there. `idLength` is that of our connection IDs. */
export function readRecord(
  datagram: Uint8Array,
  at: number,
  idLength: number,
  from?: string,
): DtlsRecord | undefined {
  if (at >= datagram.length) return undefined;
  const type = datagram[at];
  const version = uintAt(datagram, at + 1, 2);
  const start = at + RECORD_HEADER + (type === CONNECTION_ID ? idLength : 0);
  const end = start + uintAt(datagram, start - 2, 2);
  const known = type >= CHANGE_CIPHER_SPEC && type <= CONNECTION_ID;
  // A length read beyond the datagram is NaN, and fails this too.
  if (!(known && (version === DTLS_1_2 || version === DTLS_1_0) && end <= datagram.length))
    return undefined;
  return {
    type,
    version,
    epoch: uintAt(datagram, at + 3, 2),
    sequence: uintAt(datagram, at + 5, 6),
    connectionId: type === CONNECTION_ID ? datagram.subarray(at + 11, start - 2) : undefined,
    fragment: datagram.subarray(start, end),
    from,
    end,
  };
}

/** The record in memory of its own, so that to keep it is not to keep its datagram. */
export function detach(record: DtlsRecord): DtlsRecord {
  const { fragment, connectionId } = record;
  return {
    ...record,
    fragment: copyBytes(fragment),
    connectionId: connectionId && copyBytes(connectionId),
  };
}

/** Writes the header of a record whose fragment has `length` bytes. */
export function putRecordHeader(out: Uint8Array, header: RecordHeader, length: number): void {
  const { connectionId = EMPTY } = header;
  out[0] = header.type;
  putUint(out, 1, 2, header.version);
  putSequence(out, 3, header);
  out.set(connectionId, 11);
  putUint(out, 11 + connectionId.length, 2, length);
}

/** A part of a handshake message. */
export interface Fragment {
  readonly type: number;
  /** Of the whole body. */
  readonly length: number;
  readonly sequence: number;
  readonly offset: number;
  readonly data: Uint8Array;
}

/** The fragments up to the first that is malformed. */
export function readFragments(content: Uint8Array): Fragment[] {
  const fragments: Fragment[] = [];
  for (let at = 0; at < content.length; ) {
    const length = uintAt(content, at + 1, 3);
    const offset = uintAt(content, at + 6, 3);
    const size = uintAt(content, at + 9, 3);
    const end = at + MESSAGE_HEADER + size;
    if (!(end <= content.length && offset + size <= length)) break;
    const data = content.subarray(at + MESSAGE_HEADER, end);
    fragments.push({
      type: content[at],
      length,
      sequence: uintAt(content, at + 4, 2),
      offset,
      data,
    });
    at = end;
  }
  return fragments;
}

export function writeFragment(
  { type, length, sequence, offset, data }: Fragment,
  allocate: Allocate = briefBytes,
): Uint8Array {
  const bytes = allocate(MESSAGE_HEADER + data.length);
  bytes[0] = type;
  putUint(bytes, 1, 3, length);
  putUint(bytes, 4, 2, sequence);
  putUint(bytes, 6, 3, offset);
  putUint(bytes, 9, 3, data.length);
  bytes.set(data, MESSAGE_HEADER);
  return bytes;
}
