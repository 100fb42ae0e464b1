import { MBEDTLS_SSL_DTLS_ANTI_REPLAY, MBEDTLS_SSL_DTLS_CONNECTION_ID } from "@tinsel/config";
import { EMPTY, equalBytes } from "@tinsel/core";
import type { Protection } from "../record/protection.ts";
import type { Incoming } from "../transport/transport.ts";
import type { DtlsRecord } from "./records.ts";

/** The replay window (RFC 6347, 4.1.2.6): the newest sequence number, and 64 bits from it down. */
export interface Window {
  top: number;
  recent: number;
  older: number;
}

/** One epoch of the receiving side. */
export class Receiver implements Window {
  top = -1;
  recent = 0;
  older = 0;
  readonly epoch: number;
  readonly keys: Protection;
  readonly #connectionId: Uint8Array;

  constructor(epoch: number, keys: Protection, connectionId: Uint8Array = EMPTY) {
    this.epoch = epoch;
    this.keys = keys;
    this.#connectionId = connectionId;
  }

  /** Whether a record is worth opening: of this epoch, with our connection ID, and not seen. */
  admits({ epoch, sequence, connectionId = EMPTY }: DtlsRecord): boolean {
    if (epoch !== this.epoch || !equalBytes(connectionId, this.#connectionId)) return false;
    // Anyone can forge epoch 0, and so could move its window out of the peer's reach.
    if (!MBEDTLS_SSL_DTLS_ANTI_REPLAY || !epoch || sequence > this.top) return true;
    const age = this.top - sequence;
    return age < 64 && !((age < 32 ? this.recent : this.older) & (1 << age));
  }

  /** The record's content, or `undefined` if it is not authentic. */
  open(record: DtlsRecord): Incoming | undefined {
    // What comes in the clear is used or copied before its datagram is given back.
    const content = this.epoch ? this.keys.open(record, record.fragment) : record.fragment;
    if (!content) return undefined;
    this.#mark(record.sequence);
    if (!(MBEDTLS_SSL_DTLS_CONNECTION_ID && record.connectionId))
      return { type: record.type, content };
    let end = content.length - 1;
    while (end > 0 && !content[end]) end--;
    return { type: content[end], content: content.subarray(0, end) };
  }

  #mark(sequence: number): void {
    for (let steps = Math.min(64, sequence - this.top); steps > 0; steps--) {
      this.older = (this.older << 1) | (this.recent >>> 31);
      this.recent <<= 1;
    }
    this.top = Math.max(this.top, sequence);
    const age = this.top - sequence;
    if (age < 32) this.recent |= 1 << age;
    else if (age < 64) this.older |= 1 << age;
  }
}
