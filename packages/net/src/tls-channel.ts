import { TinselError } from "@tinsel/core";
import type { Events } from "@tinsel/ssl";
import type { Address } from "./address.ts";
import { Channel, type Owner } from "./channel.ts";
import { optional, socketError } from "./errors.ts";
import type { StreamEvents, StreamSocket } from "./host/types.ts";
import { linger } from "./linger.ts";
import { type Deferred, deferred } from "./queue.ts";
import { Run } from "./run.ts";

/** With this much unsent, a write's promise waits for the socket. */
const HIGH_WATER = 65_536;

/** How long a closing connection waits for a peer that takes none of the last data. */
const CLOSE_TIMEOUT = 30_000;

/** The most that a peer who does not read can make us answer, with key updates for instance. */
const MAX_UNREAD_REPLIES = 262_144;

const FULL_RECORD = 16_384;

/** TLS over a stream socket. */
export class TlsChannel extends Channel implements Events, StreamEvents {
  readonly transport = "tcp";
  readonly remoteAddress: Address;
  readonly #socket: StreamSocket;
  #drained: Deferred<void> | undefined;
  #run: Run | undefined;
  #paused = false;
  #receiving = false;
  #socketEnded = false;
  #replies = 0;
  /** Was data still waiting when close_notify was queued behind it? */
  #dataUnsent = false;

  constructor(owner: Owner, socket: StreamSocket) {
    super(owner);
    this.#socket = socket;
    this.remoteAddress = socket.remoteAddress;
    socket.attach(this);
  }

  allocate(length: number): Uint8Array | undefined {
    return this.over ? undefined : this.#socket.allocate?.(length);
  }

  transmit(bytes: Uint8Array): void {
    if (this.over) return;
    if (this.#receiving && this.#socket.buffered > 0) this.#replies += bytes.length;
    if (this.#replies > MAX_UNREAD_REPLIES) this.#overrun("The peer reads none of our replies.");
    else this.#socket.write(bytes);
  }

  override write(bytes: Uint8Array): Promise<void> | undefined {
    if (this.#socket.buffered > this.owner.limits.maxBufferedOutput) {
      this.#overrun("More than maxBufferedOutput waits for the peer to read it. Await each write.");
    }
    this.idle.touch();
    return super.write(bytes);
  }

  #overrun(message: string): void {
    this.finish(new TinselError("TINSEL_ERR_LIMIT", message));
  }

  received(bytes: Uint8Array, given?: boolean): void {
    this.#receiving = true;
    if (given && bytes.length > FULL_RECORD) this.#run = new Run(bytes.buffer);
    this.engine.receive(bytes);
    this.#endRun();
    this.#run = undefined;
    this.#receiving = false;
  }

  place(sealed: Uint8Array): Uint8Array | undefined {
    return this.#run?.place(sealed);
  }

  override data(bytes: Uint8Array): void {
    if (this.#run?.extend(bytes)) return;
    this.#endRun();
    super.data(bytes);
  }

  override ended(): void {
    this.#endRun();
    super.ended();
  }

  override finish(error?: TinselError, gently?: boolean): void {
    this.#endRun();
    super.finish(error, gently);
  }

  #endRun(): void {
    const run = this.#run?.take();
    if (run) super.data(run);
  }

  receivedEnd(): void {
    this.#socketEnded = true;
    // Nothing can be cut short for an application that has stopped reading.
    if (!this.readEnded) this.engine.receiveEnd();
  }

  wrote(): void {
    if (this.connection) this.idle.touch();
    if (this.#socket.buffered > 0) return;
    this.#replies = 0;
    this.#drained?.resolve();
    this.#drained = undefined;
    this.settle();
  }

  broke(cause: unknown): void {
    const what = `The connection broke${this.connection ? "" : " during the handshake"}`;
    // A peer that said goodbye need not wait to hear ours.
    if (this.peerEnded && this.writeEnded && !this.#dataUnsent) this.finish();
    else this.finish(socketError("MBEDTLS_ERR_NET_CONN_RESET", what, cause));
  }

  override closeWrite(): Promise<void> {
    if (!this.writeEnded) this.#dataUnsent = this.#socket.buffered > 0;
    return super.closeWrite();
  }

  protected flushed(fully: boolean): Promise<void> | undefined {
    if (this.#socket.buffered < (fully ? 1 : HIGH_WATER)) return undefined;
    this.#drained ??= deferred();
    return optional(this.#drained.promise);
  }

  protected overflow(): boolean {
    if (!this.#paused) this.#socket.pause();
    this.#paused = true;
    return true;
  }

  protected caughtUp(): void {
    if (!this.#paused) return;
    this.#paused = false;
    this.#socket.resume();
  }

  protected windDown(): void {
    if (!this.writeEnded || !this.readEnded) return;
    if (this.#socket.buffered === 0) this.finish(undefined, !this.peerEnded);
    else this.expireAfter(Math.min(CLOSE_TIMEOUT, this.owner.limits.idleTimeout));
  }

  protected release(gently: boolean): void {
    if (this.error) this.#drained?.reject(this.error);
    else this.#drained?.resolve();
    if (gently) linger(this.#socket, this.#socketEnded);
    else this.#socket.destroy();
  }
}
