// Connections in the shape that libraries written for node:net expect.

import type { Duplex } from "node:stream";
import { concatAll } from "@tinsel/core";
import { builtin } from "./builtin.ts";
import { connect } from "./connect.ts";
import type { Connection } from "./connection.ts";
import { IdleTimer } from "./idle-timer.ts";
import type { ConnectOptions } from "./options.ts";

/** A Duplex with the members of a `tls.TLSSocket` that libraries look for. */
export interface TlsDuplex extends Duplex {
  /** Set from the `secureConnect` event on. */
  readonly tls: Connection | undefined;
  readonly encrypted: true;
  readonly connecting: boolean;
  readonly authorized: boolean;
  readonly alpnProtocol: string | false;
  readonly remoteAddress: string | undefined;
  readonly remotePort: number | undefined;
  /** Emits `timeout` after this long without a read or write. 0 turns it off. */
  setTimeout(milliseconds: number, listener?: () => void): this;
  /** These four do nothing. Writes are never delayed, and an open connection holds the process. */
  setNoDelay(noDelay?: boolean): this;
  setKeepAlive(enable?: boolean, delay?: number): this;
  ref(): this;
  unref(): this;
}

type Callback = (error?: Error | null) => void;

interface Attachable extends TlsDuplex {
  attach(connection: Connection): void;
}

// The class is made at first use, as node:stream is loaded then.
let Socket: (new (allowHalfOpen: boolean) => Attachable) | undefined;

function defineSocket(): new (allowHalfOpen: boolean) => Attachable {
  return class extends builtin("node:stream").Duplex implements Attachable {
    tls: Connection | undefined;
    readonly encrypted = true;
    #reading = false;
    #failure: Error | undefined;
    // As on a socket of Node's, it is the open connection that holds the process, never this timer.
    readonly #idle = new IdleTimer<Duplex>(this, (socket) => socket.emit("timeout"), false);

    constructor(allowHalfOpen: boolean) {
      super({ allowHalfOpen });
    }

    get connecting(): boolean {
      return !this.tls && !this.destroyed;
    }

    get authorized(): boolean {
      return this.tls?.authorized ?? false;
    }

    get alpnProtocol(): string | false {
      return this.tls?.alpn ?? false;
    }

    get remoteAddress(): string | undefined {
      return this.tls?.remoteAddress.hostname;
    }

    get remotePort(): number | undefined {
      return this.tls?.remoteAddress.port;
    }

    attach(connection: Connection): void {
      this.tls = connection;
      // Like a socket, it reads ahead, and so notices the end even if nobody listens for data.
      this._read();
    }

    // Destroying discards what the stream holds, which may be all of a last response.
    readonly #fail = (error: Error): void => {
      this.#failure = error;
      if (this.readableLength === 0) this.destroy(error);
    };

    override read(size?: number): unknown {
      const chunk = super.read(size);
      const starved = chunk === null && size !== 0;
      if (this.#failure && (starved || this.readableLength === 0)) {
        process.nextTick(() => this.destroy(this.#failure));
      }
      return chunk;
    }

    readonly #received = (bytes: Uint8Array | undefined): void => {
      this.#reading = false;
      this.#idle.touch();
      if (this.destroyed) return;
      this.push(bytes ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) : null);
      if (bytes) return;
      this.read(0);
      void this.tls?.closed.then((error) => error && this.#fail(error));
    };

    override _read(): void {
      if (!this.tls || this.#reading) return;
      this.#reading = true;
      this.tls.read().then(this.#received, this.#fail);
    }

    #whenConnected(action: (connection: Connection) => Promise<void>, done: Callback): void {
      if (this.tls) action(this.tls).then(() => done(), done);
      else this.once("connect", () => this.#whenConnected(action, done));
    }

    override _write(chunk: Uint8Array, _: string, done: Callback): void {
      this.#idle.touch();
      this.#whenConnected((connection) => connection.write(chunk), done);
    }

    // What was corked together goes in one record, except where each write is a message.
    override _writev(writes: { chunk: Uint8Array }[], done: Callback): void {
      const chunks = writes.map(({ chunk }) => chunk).filter((chunk) => chunk.length > 0);
      this.#idle.touch();
      this.#whenConnected((connection) => {
        if (chunks.length === 1) return connection.write(chunks[0]);
        if (connection.transport === "tcp") return connection.write(concatAll(chunks));
        return Promise.all(chunks.map((chunk) => connection.write(chunk))).then(() => undefined);
      }, done);
    }

    override _final(done: Callback): void {
      this.#whenConnected((connection) => connection.closeWrite(), done);
    }

    override _destroy(error: Error | null, done: Callback): void {
      this.setTimeout(0);
      // Libraries destroy a socket that they are done with, and the peer should see no fault in it.
      if (error || this.writableLength > 0) this.tls?.destroy(error ?? undefined);
      else void this.tls?.close();
      done(error);
    }

    /** What node:http calls to close after a last response. */
    destroySoon(): void {
      this.end(() => this.destroy());
    }

    setTimeout(milliseconds: number, listener?: () => void): this {
      const wanted = milliseconds > 0 && !this.destroyed;
      this.#idle.set(wanted ? milliseconds : Infinity);
      if (this.destroyed) this.#idle.stop();
      if (listener) this[wanted ? "once" : "off"]("timeout", listener);
      return this;
    }

    setNoDelay(): this {
      return this;
    }

    setKeepAlive(): this {
      return this;
    }

    ref(): this {
      return this;
    }

    unref(): this {
      return this;
    }
  };
}

function createSocket(allowHalfOpen: boolean): Attachable {
  Socket ??= defineSocket();
  return new Socket(allowHalfOpen);
}

/** As with a socket of Node's, the peer's end ends our side too, unless `allowHalfOpen` is set. */
export interface DuplexOptions {
  readonly allowHalfOpen?: boolean;
}

/** An open connection as a `node:stream` Duplex, which does all its reading from then on. */
export function toDuplex(connection: Connection, options: DuplexOptions = {}): TlsDuplex {
  const socket = createSocket(options.allowHalfOpen ?? false);
  socket.attach(connection);
  return socket;
}

/** A Duplex for the connection that `open` will make. Destroying it aborts the attempt. */
export function pendingDuplex(
  options: DuplexOptions & { readonly signal?: AbortSignal },
  open: (signal: AbortSignal) => Promise<Connection>,
): TlsDuplex {
  const socket = createSocket(options.allowHalfOpen ?? false);
  const unwanted = new AbortController();
  socket.once("close", () => socket.tls || unwanted.abort());
  const signals = [unwanted.signal, ...(options.signal ? [options.signal] : [])];
  open(AbortSignal.any(signals)).then(
    (connection) => {
      if (socket.destroyed) return connection.destroy();
      socket.attach(connection);
      for (const event of ["connect", "secureConnect", "ready"]) socket.emit(event);
    },
    (error) => socket.destroy(error),
  );
  return socket;
}

/**
 * {@link connect} in the manner of `tls.connect`: the Duplex comes at once, holds what is written,
 * and emits `connect` and `secureConnect` after the handshake, or `error`.
 */
export function connectDuplex(options: ConnectOptions & DuplexOptions): TlsDuplex {
  return pendingDuplex(options, (signal) => connect({ ...options, signal }));
}
