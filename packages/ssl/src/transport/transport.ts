import { abort } from "../errors.ts";
import type { Protection } from "../record/protection.ts";
import { ILLEGAL_PARAMETER, RECORD_OVERFLOW } from "../wire/alert-types.ts";
import { messageName } from "../wire/names.ts";

/** A record's content, or for the handshake type one whole message with its header. */
export interface Incoming {
  readonly type: number;
  readonly content: Uint8Array;
}

/**
 * Carries messages and records over a stream or over datagrams. It opens a record only when asked
 * for the next thing, because each message may change the keys for what follows.
 */
export interface Transport {
  /** The most plaintext in a protected record from the peer. */
  maxIn: number;
  /** The most plaintext in a record of ours. */
  maxOut: number;
  /** The bytes that have come and have not been looked at. */
  readonly backlog: number;
  /** DTLS: the connection ID that we ask the peer to use. */
  readonly connectionId?: Uint8Array;

  /** Borrows input until {@link retain} is called. */
  push(bytes: Uint8Array): void;
  /** Copies what is left of borrowed input. */
  retain(): void;
  /** `wanted` is the content type that the handshake waits for, by which DTLS orders its input. */
  next(wanted: number): Incoming | undefined;
  /** Gives the message with its header, as the transcript takes it. */
  sendMessage(type: number, body: Uint8Array): Uint8Array;
  /** Sends anything but handshake messages. */
  sendRecord(type: number, content: Uint8Array): void;
  /** Throws if `sendRecord` could not take this much data. */
  checkSize?(length: number): void;
  setReadKeys(protection: Protection, connectionId?: Uint8Array): void;
  setWriteKeys(protection: Protection, connectionId?: Uint8Array): void;
  /** A handshake has finished, or was declined. */
  endHandshake?(): void;
  /** Transmits what has been sent. */
  flush(): void;
  dispose(): void;
}

export function messageTooLarge(type: number, length: number, limit: number): never {
  return abort(
    ILLEGAL_PARAMETER,
    `The peer's ${messageName(type)} has ${length} bytes. The limit is ${limit}.`,
  );
}

export function checkRecordSize(length: number, limit: number): void {
  if (length > limit) {
    abort(RECORD_OVERFLOW, `The peer sent a record of ${length} bytes. The limit is ${limit}.`);
  }
}

/** The first protected record of a handshake is where differing keys show. */
export function badFirstRecord(): string {
  return "The peer's first encrypted record is not authentic. Its PSK or password probably differs from ours, or the handshake was altered.";
}
