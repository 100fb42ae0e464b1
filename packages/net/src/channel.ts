// The life of one connection, whatever carries it: its timer, its unread data, and how it ends.

import { MBEDTLS_SSL_RENEGOTIATION } from "@tinsel/config";
import { TinselError } from "@tinsel/core";
import type { ConnectionEvents, ConnectionInfo, Connection as Engine } from "@tinsel/ssl";
import type { Address } from "./address.ts";
import { Connection } from "./connection.ts";
import { closedError } from "./errors.ts";
import { IdleTimer } from "./idle-timer.ts";
import type { Limits } from "./limits.ts";
import { type Deferred, deferred, Queue } from "./queue.ts";
import { endOfRenegotiation } from "./renegotiation.ts";

/** Application data, summed over an owner's connections. */
export interface Traffic {
  bytesReceived: number;
  bytesSent: number;
  droppedMessages: number;
}

/** The listener or client that a channel reports to. */
export interface Owner {
  readonly limits: Limits;
  readonly traffic?: Traffic;
  opened(channel: Channel, connection: Connection): void;
  /** Called once. `channel.connection` tells whether the handshake had finished. */
  finished(channel: Channel, error: TinselError | undefined): void;
  moved?(connection: Connection, from: Address): void;
  session?(saved: Uint8Array): void;
}

/** What a queued array costs beyond its bytes, so that tiny records fill the queue too. */
const ITEM_OVERHEAD = 128;

/** Joins the protocol engine to a socket and to the application's `Connection`. */
export abstract class Channel<E extends Engine = Engine> implements ConnectionEvents {
  connection: Connection | undefined;
  savedSession: Uint8Array | undefined;
  /** When the handshake began. */
  readonly startedAt: number = performance.now();
  /** Times the handshake, and from its end on, how long no data has moved. */
  protected readonly idle: IdleTimer<Channel> = new IdleTimer<Channel>(this, Channel.#expired);
  protected readonly owner: Owner;
  protected over = false;
  protected peerEnded = false;
  protected writeEnded = false;
  #engine: E | undefined;
  #error: TinselError | undefined;
  #closed: Deferred<TinselError | undefined> | undefined;
  readonly #inbox = new Queue<Uint8Array>();
  #unread = 0;
  /** While this is pending, the engine holds back what is written, and close_notify. */
  #renegotiation: Promise<void> | undefined;

  abstract readonly transport: "tcp" | "udp";
  abstract readonly remoteAddress: Address;
  /** Resolves when more may be written, and with `fully`, when everything has gone out. */
  protected abstract flushed(fully: boolean): Promise<void> | undefined;
  /** The unread data is at its limit. Returns whether to keep the record that came. */
  protected abstract overflow(): boolean;
  /** The reader has caught up. */
  protected abstract caughtUp(): void;
  /** One direction has ended, or both. */
  protected abstract windDown(): void;
  /** Lets go of the socket: `gently` if a last alert should still reach the peer. */
  protected abstract release(gently: boolean): void;

  constructor(owner: Owner) {
    this.owner = owner;
  }

  /** Takes the engine, which may have raised events while it was made, and starts the clock. */
  begin(engine: E, timeout: number = this.owner.limits.handshakeTimeout): void {
    this.#engine = engine;
    if (this.over) engine[Symbol.dispose]();
    else if (!this.connection) this.expireAfter(timeout);
  }

  /** The engine of a connection that is not over. */
  get engine(): E {
    if (this.over || !this.#engine) throw this.#error ?? closedError();
    return this.#engine;
  }

  /** Resolves when the connection is over, to the error if there was one. */
  get closed(): Promise<TinselError | undefined> {
    if (this.over) return Promise.resolve(this.#error);
    this.#closed ??= deferred();
    return this.#closed.promise;
  }

  /** Does the application want no more data? */
  protected get readEnded(): boolean {
    return this.#inbox.ended;
  }

  connected(info: ConnectionInfo): void {
    this.connection = new Connection(this, info);
    // The owner's observers may begin to close it, which sets a shorter time.
    this.expireAfter(this.owner.limits.idleTimeout);
    this.owner.opened(this, this.connection);
  }

  renegotiating(): void {
    if (!MBEDTLS_SSL_RENEGOTIATION || this.#renegotiation) return;
    const { handshakeTimeout } = this.owner.limits;
    this.#renegotiation = endOfRenegotiation(this.engine, handshakeTimeout).then(() => {
      this.#renegotiation = undefined;
      this.settle();
    });
  }

  /** Goes on with closing, if that has begun and nothing holds it back. */
  protected settle(): void {
    if (!this.over && !this.#renegotiation && (this.writeEnded || this.peerEnded)) this.windDown();
  }

  renegotiated(info: ConnectionInfo): void {
    Object.assign(this.connection ?? {}, info);
  }

  session(saved: Uint8Array): void {
    this.savedSession = saved;
    this.owner.session?.(saved);
  }

  data(bytes: Uint8Array): void {
    const { limits, traffic } = this.owner;
    this.idle.touch();
    if (traffic) traffic.bytesReceived += bytes.length;
    if (this.readEnded || (this.#unread >= limits.maxBufferedInput && !this.overflow())) return;
    if (this.#inbox.push(bytes)) this.#unread += bytes.length + ITEM_OVERHEAD;
  }

  ended(): void {
    this.peerEnded = true;
    this.#inbox.end();
    this.settle();
  }

  failed(error: TinselError): void {
    this.finish(error, true);
  }

  read(): Promise<Uint8Array | undefined> {
    const next = this.#inbox.first;
    const taken = this.#inbox.take();
    if (next) this.#unread -= next.length + ITEM_OVERHEAD;
    if (this.#unread === 0 && !this.over) this.caughtUp();
    return taken;
  }

  /** Discards what has come and what will. */
  closeRead(): void {
    this.#inbox.clear();
    this.#inbox.end();
    this.#unread = 0;
    if (this.over) return;
    this.caughtUp();
    this.settle();
  }

  /** Sends, or throws. It gives a promise only if the writer should wait. */
  write(bytes: Uint8Array): Promise<void> | undefined {
    const { engine } = this;
    if (this.writeEnded) throw closedError("The connection is closed for writing.");
    engine.send(bytes);
    if (this.over) throw this.#error ?? closedError();
    if (this.owner.traffic) this.owner.traffic.bytesSent += bytes.length;
    return this.#renegotiation ?? this.flushed(false);
  }

  async closeWrite(): Promise<void> {
    if (!this.over && !this.writeEnded) {
      this.writeEnded = true;
      this.engine.close();
      this.settle();
    }
    if (this.#renegotiation) await this.#renegotiation;
    if (!this.over) await this.flushed(true);
    // A peer that said goodbye need not wait to hear ours.
    else if (this.#error && !this.peerEnded) throw this.#error;
  }

  /** Ends both directions in good order. */
  close(): Promise<unknown> {
    this.closeRead();
    // A failure on the way is what `closed` resolves to.
    this.closeWrite().catch(() => undefined);
    return this.closed;
  }

  /** Ends the connection, if it is not over already. Data that has come can still be read. */
  finish(error?: TinselError, gently = false): void {
    if (this.over) return;
    this.over = true;
    this.#error = error;
    this.idle.stop();
    this.#engine?.[Symbol.dispose]();
    this.#engine = undefined;
    this.#inbox.end(error);
    this.release(gently);
    this.#closed?.resolve(error);
    this.owner.finished(this, error);
  }

  /** The error that ended the connection. */
  protected get error(): TinselError | undefined {
    return this.#error;
  }

  /** Expires the connection after this long without activity, counted from now. */
  protected expireAfter(timeout: number): void {
    if (this.over || timeout === Infinity) this.idle.stop();
    else this.idle.set(timeout);
  }

  static #expired(channel: Channel, timeout: number): void {
    if (channel.connection) channel.expire(timeout);
    else channel.engine.timeOut();
  }

  /** The open connection has been idle for too long. */
  protected expire(timeout: number): void {
    const message = `The connection moved no data for ${timeout} ms, and was closed.`;
    this.finish(new TinselError("MBEDTLS_ERR_SSL_TIMEOUT", message));
  }
}
