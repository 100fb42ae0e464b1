import type { Task } from "@tinsel/core";
import type { Authentication } from "../certificates/tls12.ts";
import type { ClientPeer, Peer, ServerPeer } from "../handshake/peer.ts";
import type { SuiteIds } from "../suites/registry.ts";
import type { ClientHello } from "../wire/hello.ts";
import type { Reader } from "../wire/reader.ts";

/** The server's half of an agreement. */
export interface ServerShare {
  /** Its part of ServerKeyExchange. */
  readonly params: Uint8Array;
  /** Reads its part of ClientKeyExchange, and gives the secret. */
  finish(message: Reader): Task<Uint8Array>;
}

/** The client's half: its part of ClientKeyExchange, and the secret. */
export interface ClientShare {
  readonly message: Uint8Array;
  readonly secret: Uint8Array;
}

/** How the two sides of TLS 1.2 come by a shared secret. */
export interface Agreement {
  /** Whether the server sends parameters, made anew for each handshake. */
  readonly ephemeral: boolean;
  /** Whether both sides need the `ecjpake` option. */
  readonly password?: boolean;
  /** Whether the server can use it with this client. */
  suits?(peer: Peer, hello: ClientHello): boolean;
  server(peer: ServerPeer, hello: ClientHello): Task<ServerShare>;
  /** Reads the parameters at once. The task runs when they have been authenticated. */
  client(peer: ClientPeer, params: Reader): Task<ClientShare>;
}

/** A key exchange of TLS 1.2: up to three independent parts. */
export interface KeyExchange {
  /** As it stands in the names of its suites. */
  readonly name: string;
  readonly ids: SuiteIds;
  readonly agreement?: Agreement;
  readonly authentication?: Authentication;
  readonly psk?: boolean;
}
