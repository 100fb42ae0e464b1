import { MBEDTLS_SSL_DTLS_MAX_BUFFERING } from "@tinsel/config";
import { EMPTY, newBytes } from "@tinsel/core";
import { messageTooLarge } from "../transport/transport.ts";
import { type Fragment, MESSAGE_HEADER, writeFragment } from "./records.ts";

/** No flight has more messages than this. */
const WINDOW = 8;

interface Pending {
  /** As the transcript takes it: with the header of a single fragment. */
  readonly message: Uint8Array;
  /** One bit for each byte of the body that has come. */
  readonly seen: Uint8Array;
  missing: number;
}

/** Makes whole messages, in order, of fragments in any order, within a fixed budget. */
export class Reassembly {
  /** The number of the message that is due. */
  next: number;
  readonly #maxMessage: number;
  readonly #pending = new Map<number, Pending>();

  constructor(next: number, maxMessage: number) {
    this.next = next;
    this.#maxMessage = maxMessage;
  }

  /** Forgets what came ahead of its turn. */
  clear(): void {
    this.#pending.clear();
  }

  add(fragment: Fragment): void {
    const { type, length, sequence, offset, data } = fragment;
    if (sequence < this.next || sequence >= this.next + WINDOW) return;
    const pending = this.#pending.get(sequence) ?? this.#begin(fragment);
    if (pending?.message[0] !== type || pending.message.length !== MESSAGE_HEADER + length) return;
    const { message, seen } = pending;
    for (let at = offset; pending.missing && at < offset + data.length; at++) {
      if (seen[at >> 3] & (1 << (at & 7))) continue;
      seen[at >> 3] |= 1 << (at & 7);
      message[MESSAGE_HEADER + at] = data[at - offset];
      pending.missing--;
    }
  }

  /** The message that is due, if it is whole. */
  take(): Uint8Array | undefined {
    const pending = this.#pending.get(this.next);
    if (!pending || pending.missing) return undefined;
    this.#pending.delete(this.next++);
    return pending.message;
  }

  #begin(fragment: Fragment): Pending | undefined {
    const { type, length, sequence, data } = fragment;
    const whole = data.length === length;
    const budget = whole
      ? Math.max(length, MBEDTLS_SSL_DTLS_MAX_BUFFERING)
      : MBEDTLS_SSL_DTLS_MAX_BUFFERING;
    const limit = Math.min(this.#maxMessage, budget);
    let used = length;
    for (const { message } of this.#pending.values()) used += message.length - MESSAGE_HEADER;
    if (length > limit || used > MBEDTLS_SSL_DTLS_MAX_BUFFERING) {
      // Later messages will be sent again. The one that is due must have room.
      if (sequence !== this.next) return undefined;
      if (length > limit) messageTooLarge(type, length, limit);
      this.clear();
    }
    const pending = {
      message: writeFragment(
        whole ? fragment : { ...fragment, offset: 0, data: newBytes(length) },
        newBytes,
      ),
      seen: whole ? EMPTY : newBytes((length + 7) >> 3),
      missing: whole ? 0 : length,
    };
    this.#pending.set(sequence, pending);
    return pending;
  }
}
