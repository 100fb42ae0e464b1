import {
  MBEDTLS_SSL_DTLS_CONNECTION_ID,
  MBEDTLS_SSL_DTLS_CONNECTION_ID_COMPAT,
} from "@tinsel/config";
import { copyBytes } from "@tinsel/core";
import { join, putUint, u16 } from "../wire/writer.ts";

/** The most plaintext in any record. */
export const MAX_CONTENT = 16384;

/** What a record's protection covers besides its content. */
export interface RecordHeader {
  type: number;
  version: number;
  /** Always 0 in TLS. */
  epoch: number;
  sequence: number;
  connectionId?: Uint8Array;
}

/** The keys of one direction. In TLS 1.3 both methods change `header.type`. */
export interface Protection {
  /** The most that a record grows by. */
  readonly overhead: number;
  /** Absent for the null protection that a connection starts with. */
  readonly engine?: string;
  /** Writes the protected fragment to the start of `out`, and gives its length. */
  seal(header: RecordHeader, content: Uint8Array, out: Uint8Array): number;
  /** The content, in `out` or in memory of its own, or `undefined` if it is not authentic. */
  open(header: RecordHeader, fragment: Uint8Array, out?: Uint8Array): Uint8Array | undefined;
  dispose(): void;
}

export const plaintext: Protection = {
  overhead: 0,
  seal(_, content, out) {
    out.set(content);
    return content.length;
  },
  open: (_, fragment) => copyBytes(fragment),
  dispose() {},
};

/** Writes the 64-bit sequence number, of which DTLS gives 16 bits to the epoch. */
export function putSequence(bytes: Uint8Array, offset: number, header: RecordHeader): void {
  putUint(bytes, offset, 4, header.epoch * 65536 + Math.floor(header.sequence / 2 ** 32));
  putUint(bytes, offset + 4, 4, header.sequence >>> 0);
}

const NO_SEQUENCE = [255, 255, 255, 255, 255, 255, 255, 255];
const scratch = /* @__PURE__ */ new Uint8Array(13);

/**
 * What TLS 1.2 authenticates ahead of the content, good until the next call (RFC 5246, 6.2.3.3).
 * `length` may be secret.
 */
export function additionalData(header: RecordHeader, length: number): Uint8Array {
  putSequence(scratch, 0, header);
  scratch[8] = header.type;
  putUint(scratch, 9, 2, header.version);
  scratch[11] = length >> 8;
  scratch[12] = length;
  const id = header.connectionId;
  if (!(MBEDTLS_SSL_DTLS_CONNECTION_ID && id)) return scratch;

  const { type, version } = header;
  if (MBEDTLS_SSL_DTLS_CONNECTION_ID_COMPAT) {
    return join(scratch.subarray(0, 11), id, [id.length], u16(length));
  }
  // RFC 9146, section 5.
  const sequence = scratch.subarray(0, 8);
  return join(NO_SEQUENCE, [type, id.length, type], u16(version), sequence, id, u16(length));
}
