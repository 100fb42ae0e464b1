import { concatAll } from "@tinsel/core";
import { HANDSHAKE } from "../wire/content-types.ts";
import { type Fragment, MESSAGE_HEADER, writeFragment } from "./records.ts";
import type { Sender } from "./sender.ts";

/** A message is not begun in the end of a datagram that has less room than this. */
const SMALLEST_FRAGMENT = 32;

/** Packs records into datagrams, and cuts messages to fit. */
export class Outbox {
  readonly #packing: boolean;
  readonly #datagrams: Uint8Array[][] = [];
  #used = 0;

  constructor(packing: boolean) {
    this.#packing = packing;
  }

  #left(mtu: number): number {
    return this.#packing && this.#datagrams.length ? mtu - this.#used : 0;
  }

  add(record: Uint8Array, mtu: number): void {
    if (record.length > this.#left(mtu)) {
      this.#datagrams.push([]);
      this.#used = 0;
    }
    this.#datagrams[this.#datagrams.length - 1].push(record);
    this.#used += record.length;
  }

  addMessage(sender: Sender, message: Fragment, mtu: number, maxPlaintext: number): void {
    const roomIn = (size: number): number => sender.room(size, maxPlaintext) - MESSAGE_HEADER;
    const whole = Math.max(1, roomIn(mtu));
    let offset = 0;
    do {
      // Some peers cannot reassemble, so what fits one datagram is never cut.
      const here = roomIn(this.#left(mtu));
      const room = message.length > whole && here >= SMALLEST_FRAGMENT ? here : whole;
      const fragment =
        message.length > room
          ? { ...message, offset, data: message.data.subarray(offset, offset + room) }
          : message;
      this.add(sender.seal(HANDSHAKE, writeFragment(fragment)), mtu);
      offset += room;
    } while (offset < message.length);
  }

  take(): Uint8Array | undefined {
    const records = this.#datagrams.shift();
    return records && concatAll(records);
  }
}
