import { fail, type TinselError, toBytes } from "@tinsel/core";
import type { ConnectionInfo, DtlsConnection, SrtpKeys, Version } from "@tinsel/ssl";
import type { Address } from "./address.ts";
import type { Channel } from "./channel.ts";
import { abortError, optional } from "./errors.ts";
import { DONE, iterate } from "./queue.ts";
import { readableOf, writableOf } from "./web-streams.ts";

/**
 * A TLS or DTLS connection whose handshake has finished. Use its streams, or `read()` and `write()`,
 * which cost less. Over UDP each chunk is one message. Every failure is a `TinselError`.
 */
export class Connection implements ConnectionInfo {
  /** `"1.2"` or `"1.3"`. DTLS is `"1.2"`. */
  declare readonly version: Version;
  /** The suite's IANA name. */
  declare readonly ciphersuite: string;
  declare readonly ciphersuiteId: number;
  /** The engine that protects the records: `"ffi"`, `"wasm"` or `"portable"`. */
  declare readonly engine: string;
  declare readonly resumed: boolean;
  declare readonly group?: string;
  declare readonly signatureScheme?: string;
  declare readonly alpn?: string;
  declare readonly serverName?: string;
  /** As the peer sent them, leaf first. Unless `authorized`, they prove nothing. */
  declare readonly peerCertificates: ConnectionInfo["peerCertificates"];
  /** Whether the peer proved who it is: by an accepted chain, a PSK or a password. */
  declare readonly authorized: boolean;
  declare readonly verdict?: ConnectionInfo["verdict"];
  declare readonly pskIdentity?: string;
  declare readonly earlyDataAccepted: boolean;
  declare readonly connectionId?: Uint8Array;
  declare readonly srtp?: SrtpKeys;

  readonly #channel: Channel;
  #readable: ReadableStream<Uint8Array> | undefined;
  #writable: WritableStream<Uint8Array | string> | undefined;

  /** Connections come from `connect()` and `listen()`. */
  constructor(channel: Channel, info: ConnectionInfo) {
    this.#channel = channel;
    // `Object.assign` would take a fiftieth of a PSK handshake.
    this.version = info.version;
    this.ciphersuite = info.ciphersuite;
    this.ciphersuiteId = info.ciphersuiteId;
    this.engine = info.engine;
    this.resumed = info.resumed;
    this.group = info.group;
    this.signatureScheme = info.signatureScheme;
    this.alpn = info.alpn;
    this.serverName = info.serverName;
    this.peerCertificates = info.peerCertificates;
    this.authorized = info.authorized;
    this.verdict = info.verdict;
    this.pskIdentity = info.pskIdentity;
    this.earlyDataAccepted = info.earlyDataAccepted;
    this.connectionId = info.connectionId;
    if (info.srtp) this.srtp = info.srtp;
  }

  get transport(): "tcp" | "udp" {
    return this.#channel.transport;
  }

  /** Where the peer is now. With a DTLS connection ID, that can change. */
  get remoteAddress(): Address {
    return this.#channel.remoteAddress;
  }

  /** On a client, the latest session to resume with. It holds secrets. See also `onSession`. */
  get session(): Uint8Array | undefined {
    return this.#channel.savedSession;
  }

  /** The most that one write takes. Only DTLS has a limit. */
  get maxMessageSize(): number {
    return this.transport === "udp" ? this.#dtls().maxMessageSize : Infinity;
  }

  /** Resolves when the connection is over, to the error if there was one. It never rejects. */
  get closed(): Promise<TinselError | undefined> {
    return this.#channel.closed;
  }

  /** The peer's data. A stream that was cut short errors. Cancelling discards what else comes. */
  get readable(): ReadableStream<Uint8Array> {
    this.#readable ??= readableOf(this.#channel);
    return this.#readable;
  }

  /** Data for the peer. Closing it is `closeWrite()`, and aborting it is `destroy()`. */
  get writable(): WritableStream<Uint8Array | string> {
    this.#writable ??= writableOf(this);
    return this.#writable;
  }

  /** The next chunk, or `undefined` once the peer has closed its side in good order. */
  read(): Promise<Uint8Array | undefined> {
    return this.#channel.read();
  }

  /** Each chunk in turn. Leaving the loop early closes nothing. */
  [Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void> {
    return iterate(() => this.read());
  }

  /** Sends bytes, which may be reused at once, or text as UTF-8. Resolves when more may follow. */
  write(data: Uint8Array | string): Promise<void> {
    try {
      return this.#channel.write(toBytes(data)) ?? DONE;
    } catch (error) {
      return optional(Promise.reject(error));
    }
  }

  /** Tells the peer that no more data will come. Reading goes on. */
  closeWrite(): Promise<void> {
    return optional(this.#channel.closeWrite());
  }

  /** Sends what was written and then close_notify, and reads no more. It never rejects. */
  async close(): Promise<void> {
    await this.#channel.close();
  }

  /** Ends the connection at once and without close_notify, so that the peer knows it was cut. */
  destroy(reason?: unknown): void {
    this.#channel.finish(abortError(reason));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** RFC 5705 and RFC 8446, section 7.5. */
  exportKeyingMaterial(label: string, length: number, context?: Uint8Array): Uint8Array {
    return this.#channel.engine.exportKeyingMaterial(label, length, context);
  }

  /** TLS 1.3: changes our key, and with `askPeer` has the peer change its own. */
  updateKeys(askPeer?: boolean): void {
    this.#channel.engine.updateKeys(askPeer);
  }

  /** TLS 1.2 and DTLS, with the `renegotiation` option: starts another handshake. */
  renegotiate(): void {
    this.#channel.engine.renegotiate();
  }

  /** DTLS: ends this object, unknown to the peer, and gives the state and keys to restore it from. */
  save(): Uint8Array {
    const saved = this.#dtls().save();
    this.#channel.finish();
    return saved;
  }

  /** What was negotiated and with whom, fit for a log. */
  toJSON(): Record<string, unknown> {
    const { transport, remoteAddress, version, ciphersuite, group, signatureScheme, alpn } = this;
    const { serverName, resumed, authorized, pskIdentity, engine } = this;
    const peerSubject = this.peerCertificates[0]?.subject.toString();
    const peer = { remoteAddress, authorized, pskIdentity, peerSubject };
    const terms = { version, ciphersuite, group, signatureScheme, alpn, serverName, resumed };
    return { transport, ...terms, engine, ...peer };
  }

  #dtls(): DtlsConnection {
    return this.transport === "udp"
      ? (this.#channel.engine as DtlsConnection)
      : fail("TINSEL_ERR_BAD_ARGUMENT", "Only a DTLS connection can be saved.");
  }
}
