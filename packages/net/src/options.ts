import type { MaybePromise, TinselError } from "@tinsel/core";
import type { Claim, ClientOptions, DtlsClientOptions, DtlsServerOptions } from "@tinsel/ssl";
import type { Address } from "./address.ts";
import type { Connection } from "./connection.ts";
import type { ConnectionLimits, ListenerLimits } from "./limits.ts";

/** `"tcp"` carries TLS and `"udp"` DTLS. */
export type Transport = "tcp" | "udp";

/** What a client needs besides an address. */
export interface StartTlsOptions extends ClientOptions, ConnectionLimits {
  /** Aborts the attempt, and later destroys the connection. */
  readonly signal?: AbortSignal;
  /** Gets each session that can be resumed, which in TLS 1.3 comes after the handshake. */
  readonly onSession?: (session: Uint8Array) => unknown;
}

/** Everything of `@tinsel/ssl`'s client, and where to connect. */
export interface ConnectOptions extends StartTlsOptions, DtlsClientOptions {
  /** Also the name that the certificate must have, without `serverName`. Default: `"localhost"`. */
  readonly hostname?: string;
  readonly port: number;
  /** Default: `"tcp"`. */
  readonly transport?: Transport;
  /** DTLS: goes on from what `connection.save()` gave, with no handshake. */
  readonly restore?: { readonly saved: Uint8Array; readonly claim: Claim };
}

/** Passes DTLS connections that have a connection ID from a listener that closes to another. */
export interface Handover {
  /** Keeps the state, which holds keys, under a connection ID in hex. */
  save(connectionId: string, state: Uint8Array): MaybePromise<unknown>;
  /** Asked when a record comes for a connection ID that is not here. */
  load(connectionId: string): MaybePromise<Uint8Array | undefined>;
  readonly claim: Claim;
}

/** Something that happened on a listener. */
export type ListenerEvent =
  | { readonly type: "open"; readonly connection: Connection; readonly handshakeTime: number }
  | { readonly type: "close"; readonly connection: Connection; readonly error?: TinselError }
  | { readonly type: "move"; readonly connection: Connection; readonly from: Address }
  | { readonly type: "fail"; readonly remoteAddress: Address; readonly error: TinselError }
  | { readonly type: "refuse"; readonly remoteAddress: Address };

/** Everything of `@tinsel/ssl`'s server, and where to listen. */
export interface ListenOptions extends DtlsServerOptions, ListenerLimits {
  /** `"::"` takes IPv6, and on most systems IPv4 too. Default: `"0.0.0.0"`. */
  readonly hostname?: string;
  /** Default: 0, which lets the system choose. */
  readonly port?: number;
  /** Default: `"tcp"`. */
  readonly transport?: Transport;
  /** Lets several processes share the port, where the system and the runtime can. */
  readonly reusePort?: boolean;
  /** Closes the listener. */
  readonly signal?: AbortSignal;
  /** Gets each failed handshake, with the peer's address, and the listener's own troubles. */
  readonly onError?: (error: TinselError, remoteAddress?: Address) => unknown;
  readonly onEvent?: (event: ListenerEvent) => unknown;
  readonly handover?: Handover;
}

/** How a listener closes. */
export interface CloseOptions {
  /** How long to wait, in milliseconds, for work to end by itself before connections are closed. */
  readonly drain?: number;
}

/** A listener's counters. All but `open` and `pending` only grow. */
export interface Stats {
  /** Connections whose handshake has finished. */
  readonly open: number;
  /** Handshakes under way. */
  readonly pending: number;
  /** Handshakes by outcome. `resumed` is a part of `completed`. */
  readonly handshakes: Readonly<Record<"completed" | "resumed" | "failed" | "refused", number>>;
  /** Completed handshakes by version. */
  readonly versions: Readonly<Record<string, number>>;
  /** Completed handshakes by suite. */
  readonly ciphersuites: Readonly<Record<string, number>>;
  /** Failed handshakes by error code. */
  readonly failures: Readonly<Record<string, number>>;
  /** Application data. */
  readonly bytesReceived: number;
  readonly bytesSent: number;
  /** DTLS messages that came while `maxBufferedInput` was reached. */
  readonly droppedMessages: number;
}
