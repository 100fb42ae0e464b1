import { type Clock, defaultClock } from "@tinsel/core";
import type { DtlsConnection, DtlsPeerEvents } from "@tinsel/ssl";
import { type Address, parseAddress } from "./address.ts";
import { Channel, type Owner } from "./channel.ts";
import { LINGER } from "./limits.ts";

/** DTLS with one peer. The socket is its owner's. */
export class DtlsChannel extends Channel<DtlsConnection> implements DtlsPeerEvents {
  readonly transport = "udp";
  #address: string;
  readonly #now: Clock;
  #retransmission: ReturnType<typeof setTimeout> | undefined;

  constructor(owner: Owner, address: string, now: Clock = defaultClock) {
    super(owner);
    this.#address = address;
    this.#now = now;
  }

  get remoteAddress(): Address {
    return parseAddress(this.#address);
  }

  moved(address: string): void {
    const from = this.remoteAddress;
    this.#address = address;
    if (this.connection) this.owner.moved?.(this.connection, from);
  }

  deadline(time: number | undefined): void {
    clearTimeout(this.#retransmission);
    this.#retransmission = undefined;
    if (time === undefined || this.over) return;
    this.#retransmission = setTimeout(DtlsChannel.#tick, Math.max(time - this.#now(), 1), this);
  }

  static #tick(channel: DtlsChannel): void {
    const { engine } = channel;
    engine.tick();
    // A timer can fire a moment before the clock agrees, and then nothing has set another.
    channel.deadline(engine.deadline);
  }

  protected flushed(): undefined {
    return undefined;
  }

  protected overflow(): boolean {
    if (this.owner.traffic) this.owner.traffic.droppedMessages++;
    return false;
  }

  protected caughtUp(): void {
    // A datagram socket is never paused.
  }

  // A close_notify is never sent again, so neither side waits long for the other's.
  protected windDown(): void {
    if (this.writeEnded && this.readEnded) this.finish();
    else this.expireAfter(Math.min(LINGER, this.owner.limits.idleTimeout));
  }

  protected override expire(timeout: number): void {
    const closing = this.writeEnded || this.peerEnded;
    // With no connection to break, this is the only way in which the peer can learn of the end.
    if (!this.writeEnded) this.engine.close();
    if (closing) this.finish();
    else super.expire(timeout);
  }

  protected release(): void {
    this.deadline(undefined);
  }
}
