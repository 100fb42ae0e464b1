import {
  MBEDTLS_SSL_IN_CONTENT_LEN,
  MBEDTLS_SSL_OUT_CONTENT_LEN,
  MBEDTLS_SSL_PROTO_TLS1_3,
  TINSEL_FFI,
  TINSEL_WASM,
} from "@tinsel/config";
import { briefBytes, concatAll, copyBytes, EMPTY, fromLatin1 } from "@tinsel/core";
import type { Events } from "../connection-types.ts";
import { abort, unexpected } from "../errors.ts";
import {
  MAX_CONTENT,
  type Protection,
  plaintext,
  type RecordHeader,
} from "../record/protection.ts";
import { BAD_RECORD_MAC, UNEXPECTED_MESSAGE } from "../wire/alert-types.ts";
import { ALERT, APPLICATION_DATA, CHANGE_CIPHER_SPEC, HANDSHAKE } from "../wire/content-types.ts";
import { TLS_1_2 } from "../wire/hello.ts";
import { join, putUint, u16 } from "../wire/writer.ts";
import { ByteQueue } from "./byte-queue.ts";
import {
  badFirstRecord,
  checkRecordSize,
  type Incoming,
  messageTooLarge,
  type Transport,
} from "./transport.ts";

const HEADER = 5;
const MAX_FRAGMENT = 16384 + 2048;
/** Encrypted messages share a record up to this size, which the smallest devices still take. */
const SHARED_RECORD = 1024;

const firstHeader = (): RecordHeader => ({ type: 0, version: TLS_1_2, epoch: 0, sequence: 0 });

/** TLS records over a byte stream. Messages may be split over records, and records over reads. */
export class StreamTransport implements Transport {
  maxIn: number = MBEDTLS_SSL_IN_CONTENT_LEN;
  maxOut: number = MBEDTLS_SSL_OUT_CONTENT_LEN;
  /** TLS 1.3: how much more refused early data to pass over. */
  declare skipEarlyData?: number;
  /** The state of the sending side. */
  writing: RecordHeader = firstHeader();

  readonly #events: Events;
  readonly #maxMessage: number;
  readonly #input = new ByteQueue();
  readonly #messages = new ByteQueue();
  /** The rest of the latest read, which follows what is queued. */
  #borrowed = EMPTY;
  #reading = firstHeader();
  #readKeys = plaintext;
  #writeKeys = plaintext;
  #unsealed: Uint8Array[] = [];
  #output: Uint8Array[] = [];
  /** Whether the output is anything but one write of data, which is transmitted where it lies. */
  #gathered = false;

  constructor(events: Events, maxMessage: number) {
    this.#events = events;
    this.#maxMessage = maxMessage;
  }

  get backlog(): number {
    return this.#input.length + this.#borrowed.length;
  }

  push(bytes: Uint8Array): void {
    this.#input.push(this.#borrowed);
    this.#borrowed = bytes;
  }

  retain(): void {
    this.push(EMPTY);
    this.#input.retain();
  }

  /** Whether `length` bytes are queued. Of a read, only what completes a begun record is copied. */
  #has(length: number): boolean {
    const input = this.#input;
    const borrowed = this.#borrowed;
    if (input.length < length && borrowed.length) {
      const part = input.length ? borrowed.subarray(0, length - input.length) : borrowed;
      input.push(part);
      this.#borrowed = part.length < borrowed.length ? borrowed.subarray(part.length) : EMPTY;
    }
    return input.length >= length;
  }

  next(): Incoming | undefined {
    const messages = this.#messages;
    for (;;) {
      if (messages.length >= 4) {
        const length = messages.uint(1, 3);
        const limit = this.#maxMessage;
        if (length > limit) messageTooLarge(messages.uint(0, 1), length, limit);
        if (messages.length >= 4 + length) {
          return { type: HANDSHAKE, content: messages.take(4 + length) };
        }
      }
      const record = this.#nextRecord();
      if (record?.type !== HANDSHAKE) {
        if (record && record.type !== ALERT) this.#checkNoMessageBegun();
        return record;
      }
      if (!record.content.length) unexpected("an empty handshake record");
      messages.push(record.content);
    }
  }

  #checkNoMessageBegun(): void {
    if (this.#messages.length) unexpected("handshake data across a change of keys or record type");
  }

  #nextRecord(): Incoming | undefined {
    const input = this.#input;
    const header = this.#reading;
    while (this.#has(HEADER)) {
      const type = input.uint(0, 1);
      const length = input.uint(3, 2);
      if (type < CHANGE_CIPHER_SPEC || type > APPLICATION_DATA || input.uint(1, 1) !== 3) {
        abort(UNEXPECTED_MESSAGE, describeStranger(input.peek(HEADER)), "INVALID_RECORD");
      }
      checkRecordSize(length, MAX_FRAGMENT);
      if (!this.#has(HEADER + length)) break;

      const keys = this.#readKeys;
      header.type = type;
      header.version = input.uint(1, 2);
      const sealed = input.take(HEADER + length, HEADER);
      const out =
        (TINSEL_FFI || TINSEL_WASM) && length > MAX_CONTENT
          ? this.#events.place?.(sealed)
          : undefined;
      const content = keys.open(header, sealed, out);
      const readable = content && keys.engine;
      if (MBEDTLS_SSL_PROTO_TLS1_3 && type === APPLICATION_DATA && this.#skips(!readable, length)) {
        continue;
      }
      if (!content) {
        const later = "A record is not authentic: it was altered on its way.";
        abort(BAD_RECORD_MAC, header.sequence || type !== HANDSHAKE ? later : badFirstRecord());
      }
      header.sequence++;
      checkRecordSize(content.length, readable ? this.maxIn : MAX_CONTENT);
      // Only data may stay in the host's memory.
      const own = out && header.type !== APPLICATION_DATA ? copyBytes(content) : content;
      return { type: header.type, content: own };
    }
    return undefined;
  }

  /** RFC 8446, 4.2.10: refused early data is what cannot be read, up to the first that can. */
  #skips(unreadable: boolean, length: number): boolean {
    if (!this.skipEarlyData) return false;
    this.skipEarlyData = unreadable ? Math.max(0, this.skipEarlyData - HEADER - length) : 0;
    return this.skipEarlyData > 0;
  }

  sendMessage(type: number, body: Uint8Array): Uint8Array {
    const message = join([type, body.length >> 16], u16(body.length), body);
    const length = this.#unsealed.reduce((sum, held) => sum + held.length, message.length);
    if (!this.#writeKeys.engine || length > SHARED_RECORD) this.#sealMessages();
    this.#unsealed.push(message);
    return message;
  }

  sendRecord(type: number, content: Uint8Array): void {
    this.#sealMessages();
    this.#seal(type, content);
  }

  #sealMessages(): void {
    if (this.#unsealed.length) this.#seal(HANDSHAKE, join(...this.#unsealed.splice(0)));
  }

  #seal(type: number, content: Uint8Array): void {
    const { maxOut, writing } = this;
    const keys = this.#writeKeys;
    const records = Math.ceil(content.length / maxOut) || 1;
    const size = content.length + records * (HEADER + keys.overhead);
    const isData = type === APPLICATION_DATA;
    const out = isData ? (this.#events.allocate?.(size) ?? new Uint8Array(size)) : briefBytes(size);
    this.#gathered ||= !isData || this.#output.length > 0;
    let end = 0;
    for (let start = 0; start < records * maxOut; start += maxOut) {
      writing.type = type;
      const part = records > 1 ? content.subarray(start, start + maxOut) : content;
      const length = keys.seal(writing, part, out.subarray(end + HEADER));
      writing.sequence++;
      out[end] = writing.type;
      putUint(out, end + 1, 2, TLS_1_2);
      putUint(out, end + 3, 2, length);
      end += HEADER + length;
    }
    this.#output.push(end < out.length ? out.subarray(0, end) : out);
  }

  setReadKeys(protection: Protection): void {
    this.#readKeys.dispose();
    this.#readKeys = protection;
    this.#reading = firstHeader();
    this.#checkNoMessageBegun();
  }

  setWriteKeys(protection: Protection): void {
    this.#sealMessages();
    this.#writeKeys.dispose();
    this.#writeKeys = protection;
    this.writing = firstHeader();
  }

  flush(): void {
    this.#sealMessages();
    const output = this.#output;
    if (!output.length) return;
    const bytes = this.#gathered ? concatAll(output) : output[0];
    this.#output = [];
    this.#gathered = false;
    this.#events.transmit(bytes);
  }

  dispose(): void {
    this.#unsealed = [];
    this.#output = [];
    this.#readKeys.dispose();
    this.#writeKeys.dispose();
  }
}

function describeStranger(start: Uint8Array): string {
  return /^(GET|PUT|POST|HEAD|HTTP|DELE|OPTI|PATC|CONN|PRI)/.test(fromLatin1(start))
    ? "The peer speaks plain HTTP, not TLS."
    : "The peer sent something that is not a TLS record.";
}
