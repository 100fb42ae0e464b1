import {
  MBEDTLS_SSL_CID_TLS1_3_PADDING_GRANULARITY,
  MBEDTLS_SSL_DTLS_CONNECTION_ID,
} from "@tinsel/config";
import { briefBytes } from "@tinsel/core";
import { sslError } from "../errors.ts";
import type { Protection, RecordHeader } from "../record/protection.ts";
import { CONNECTION_ID } from "../wire/content-types.ts";
import { DTLS_1_2 } from "../wire/hello.ts";
import { putRecordHeader, RECORD_HEADER } from "./records.ts";

const GRANULE = MBEDTLS_SSL_CID_TLS1_3_PADDING_GRANULARITY;

/** One epoch of the sending side. */
export class Sender implements RecordHeader {
  type = 0;
  version: number = DTLS_1_2;
  sequence = 0;
  readonly epoch: number;
  readonly connectionId: Uint8Array | undefined;
  readonly keys: Protection;

  constructor(epoch: number, keys: Protection, connectionId?: Uint8Array) {
    this.epoch = epoch;
    this.keys = keys;
    this.connectionId = connectionId?.length ? connectionId : undefined;
  }

  /** The most content that fits in a record of `size` bytes with `maxPlaintext` inside. */
  room(size: number, maxPlaintext: number): number {
    const id = this.connectionId;
    const room = Math.min(
      maxPlaintext,
      size - RECORD_HEADER - this.keys.overhead - (id?.length ?? 0),
    );
    return id ? Math.floor(room / GRANULE) * GRANULE - 1 : room;
  }

  /** The record, in pooled memory. */
  seal(type: number, content: Uint8Array): Uint8Array {
    if (this.sequence >= 2 ** 48 || this.epoch > 0xffff) {
      throw sslError("COUNTER_WRAPPING", "The connection has used up its record numbers.");
    }
    const id = this.connectionId;
    let plaintext = content;
    if (MBEDTLS_SSL_DTLS_CONNECTION_ID && id) {
      plaintext = briefBytes(Math.ceil((content.length + 1) / GRANULE) * GRANULE);
      plaintext.set(content);
      plaintext[content.length] = type;
    }
    this.type = id ? CONNECTION_ID : type;
    const start = RECORD_HEADER + (id?.length ?? 0);
    const out = briefBytes(start + plaintext.length + this.keys.overhead);
    let { length } = content;
    // The first view of an array costs JavaScriptCore more than the array did.
    if (this.epoch) length = this.keys.seal(this, plaintext, out.subarray(start));
    else out.set(content, start);
    if (MBEDTLS_SSL_DTLS_CONNECTION_ID && id) plaintext.fill(0);
    putRecordHeader(out, this, length);
    this.sequence++;
    return start + length < out.length ? out.subarray(0, start + length) : out;
  }
}
