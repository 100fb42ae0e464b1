import type { MaybePromise, TinselError } from "@tinsel/core";
import type { Certificate, Verdict } from "@tinsel/x509";
import type { ConnectOptions, SrtpProfile, Version } from "./options.ts";

/** What a handshake settled. */
export interface ConnectionInfo {
  readonly version: Version;
  /** The suite's IANA name. */
  readonly ciphersuite: string;
  readonly ciphersuiteId: number;
  /** The engine that protects the records. */
  readonly engine: string;
  readonly resumed: boolean;
  readonly group?: string;
  /** The scheme that the server signed with. */
  readonly signatureScheme?: string;
  readonly alpn?: string;
  readonly serverName?: string;
  /** As the peer sent them, leaf first. Unless `authorized`, they prove nothing. */
  readonly peerCertificates: readonly Certificate[];
  /** Whether the peer proved who it is: by an accepted chain, a PSK or a password. */
  readonly authorized: boolean;
  /** What verification made of `peerCertificates`. */
  readonly verdict?: Verdict;
  readonly pskIdentity?: string;
  readonly earlyDataAccepted: boolean;
  /** The connection ID on the records that we receive. */
  readonly connectionId?: Uint8Array;
  readonly srtp?: SrtpKeys;
}

/** The outcome of DTLS-SRTP (RFC 5764, section 4.2). */
export interface SrtpKeys {
  readonly profile: SrtpProfile;
  readonly mki: Uint8Array;
  /** The master keys and salts. */
  keys(): Record<"clientKey" | "serverKey" | "clientSalt" | "serverSalt", Uint8Array>;
}

/**
 * What comes out of a connection. These are called as methods, from inside the connection's own
 * methods or when a promise that it waited for settles, and may call back into it. The bytes
 * given to them are theirs to keep. One that throws fails the connection, if it has not yet.
 */
export interface ConnectionEvents {
  /** The first handshake has finished. */
  connected?(info: ConnectionInfo): void;
  /** A later one has begun, and holds back our data. Time it as you would the first. */
  renegotiating?(): void;
  /** A later one has finished. */
  renegotiated?(info: ConnectionInfo): void;
  /** Authenticated data: one record's worth, which in DTLS is one message. Never empty. */
  data?(bytes: Uint8Array): void;
  /** Early data, at once. Without this method it is held, and is `data` after the handshake. */
  earlyData?(bytes: Uint8Array): void;
  /** A session that a client may resume. It holds secrets. */
  session?(saved: Uint8Array): void;
  /** The peer sent close_notify: no more data will come. Sending goes on until `close()`. */
  ended?(): void;
  /** The connection is over. Any alert has been transmitted. */
  failed?(error: TinselError): void;
  /** DTLS: call `tick()` at this time by the `now` option, or `undefined` for no longer. */
  deadline?(time: number | undefined): void;
}

export interface Events extends ConnectionEvents {
  /** Bytes for the peer: a whole flight or write in TLS, one datagram in DTLS. */
  transmit(bytes: Uint8Array): void;
  /**
   * TLS: lends at least `length` bytes to write records into, which need not be zeroed. They are in
   * use until the next `transmit` has returned, which may be given a view of them.
   */
  allocate?(length: number): Uint8Array | undefined;
  /**
   * TLS: offers memory to decrypt a full record into, as long as `sealed`. It may overlap that, but
   * no input after it. If data is put there, `data` is given the start of that memory before the
   * next offer. Early data never is.
   */
  place?(sealed: Uint8Array): Uint8Array | undefined;
}

/** One side of a TLS or DTLS connection. It does no I/O and sets no timer. */
export interface Connection {
  /** `"closed"` once both sides have sent close_notify, or after disposal. */
  readonly state: "handshaking" | "open" | "closed" | "failed";
  /** Whether a handshake is running, the first or a later one. */
  readonly handshaking: boolean;
  /** Set from the `connected` event on. */
  readonly info: ConnectionInfo | undefined;
  /** Takes bytes, or one datagram, from the peer, and keeps no reference. It never throws. */
  receive(bytes: Uint8Array): void;
  /** Tells that the stream has ended. Before close_notify, that is a failure. */
  receiveEnd(): void;
  /** Sends data, or holds a copy while a handshake runs. It throws if that cannot be done. */
  send(bytes: Uint8Array): void;
  /** Sends close_notify, after any held data. Receiving goes on. */
  close(): void;
  /** Fails the connection from outside, as when the handshake has taken too long. */
  timeOut(): void;
  /** TLS 1.3: changes our key, and with `askPeer` has the peer change its own. */
  updateKeys(askPeer?: boolean): void;
  /** TLS 1.2 and DTLS: starts another handshake. A client may decline a server's request. */
  renegotiate(): void;
  /** RFC 5705 and RFC 8446, section 7.5. */
  exportKeyingMaterial(label: string, length: number, context?: Uint8Array): Uint8Array;
  /** Ends the connection without a word or an event, and wipes its keys. */
  [Symbol.dispose](): void;
}

export interface DtlsConnection extends Connection {
  /** When `tick()` is due. */
  readonly deadline: number | undefined;
  /** The most that one `send()` takes. Until there are keys, it leaves room for any suite. */
  readonly maxMessageSize: number;
  /** Retransmits, or gives up, if the deadline has passed. */
  tick(): void;
  /** Ends this object and gives its state, with its keys, for `restore` to go on from once. */
  save(): Uint8Array;
}

/**
 * Must answer `true` once for each id, across all processes that could load the state. Two
 * connections restored from one state would repeat nonces, and so give away the traffic.
 */
export type Claim = (id: string) => MaybePromise<boolean>;

/** Checked and parsed options, for any number of connections. */
export interface Client {
  /** The ClientHello may be transmitted before this returns. */
  connect(events: Events, options?: ConnectOptions): Connection;
}

export interface Server {
  accept(events: Events): Connection;
}

export interface DtlsClient {
  connect(events: Events, options?: ConnectOptions): DtlsConnection;
  restore(saved: Uint8Array, claim: Claim, events: Events): Promise<DtlsConnection>;
}

/** The socket under a DTLS listener. An address is any string that names a peer's host and port. */
export interface DtlsHost {
  transmit(datagram: Uint8Array, address: string): void;
  /**
   * A client has proved its address, or a connection is restored. `undefined` turns it away. The
   * host must time the handshake: a hello that never becomes whole sets no deadline.
   */
  accept(connection: DtlsConnection, address: string): DtlsPeerEvents | undefined;
  /** A record came for a connection ID that is not here. Restore it, then pass this in again. */
  stray?(connectionId: Uint8Array, datagram: Uint8Array, address: string): void;
}

export interface DtlsPeerEvents extends ConnectionEvents {
  /** A fresh, authenticated record came from this new address, where replies now go. */
  moved?(address: string): void;
}

/** Many DTLS connections on one socket. One that fails, closes or is disposed leaves by itself. */
export interface DtlsListener {
  /** The number of connections, handshakes included. */
  readonly size: number;
  /** Takes a datagram, and keeps no reference. It never throws. */
  receive(datagram: Uint8Array, address: string): void;
  /** Goes on from what `save()` gave, at the address that it had then, and wipes `saved`. */
  restore(saved: Uint8Array, claim: Claim): Promise<DtlsConnection>;
  /** New handshakes use this server's options. */
  use(server: DtlsServer): void;
}

export interface DtlsServer {
  listen(host: DtlsHost): DtlsListener;
}
