import type { ClientPeer, Peer, ServerPeer } from "../handshake/peer.ts";
import type { ClientOptions, DtlsOptions } from "../options.ts";
import type { ClientHello } from "../wire/hello.ts";
import type { Reader } from "../wire/reader.ts";
import type { Part } from "../wire/writer.ts";

/** An extension's body, or nothing to send. */
export type Body = Part | false | undefined;

/**
 * An extension that the client offers and the server may answer, in ServerHello or in TLS 1.3 in
 * EncryptedExtensions. Both readers run once the version and the suite are settled.
 */
export interface Extension {
  readonly type: number;
  /** Whether TLS 1.3 has it as well as TLS 1.2. */
  readonly tls13?: boolean;
  /** Throws if its option has a value that no handshake could use. */
  check?(options: ClientOptions & DtlsOptions, dtls: boolean): void;
  offer(peer: ClientPeer): Body;
  answer?(peer: ServerPeer, body: Reader): Body;
  accept?(peer: ClientPeer, body: Reader): void;
  /** The peer did not send it. A server has the hello, and may answer all the same. */
  absent?(peer: Peer, hello?: ClientHello): Body;
}
