import { MBEDTLS_SSL_KEEP_PEER_CERTIFICATE } from "@tinsel/config";
import type { ConnectionInfo } from "../connection-types.ts";
import type { Reader } from "../wire/reader.ts";
import type { Peer } from "./peer.ts";
import { identityText } from "./psk.ts";
import type { Tls12State } from "./tls12.ts";

/** What a finished handshake leaves to its connection. It holds nothing else of that handshake. */
export interface Established {
  readonly info: ConnectionInfo;
  /** Wiped when the connection ends. */
  readonly secrets: Uint8Array[];
  /** For a client to resume. */
  session?: Uint8Array;
  readonly tls12?: Tls12State;
  /** Takes the session out of a server's cache. */
  forget?: () => void;
  exportKey(label: string, length: number, context?: Uint8Array): Uint8Array;
  /** TLS 1.3: takes a message that comes after the handshake, and gives any session in it. */
  receive?(type: number, body: Reader): Uint8Array | undefined;
  updateKeys?(askPeer: boolean): void;
  beforeData?(): void;
}

/** The parts of a handshake that the application gets to see. */
export type Outcome = Pick<
  Peer,
  "suite" | "proof" | "resumed" | "group" | "signatureScheme" | "alpn" | "serverName"
> &
  Pick<Peer, "earlyDataAccepted" | "connectionIds">;

export function infoOf(outcome: Outcome, engine: string): ConnectionInfo {
  const { suite, proof } = outcome;
  return {
    version: suite.exchange ? "1.2" : "1.3",
    ciphersuite: suite.name,
    ciphersuiteId: suite.id,
    engine,
    resumed: !!outcome.resumed,
    group: outcome.group,
    signatureScheme: outcome.signatureScheme,
    alpn: outcome.alpn,
    serverName: outcome.serverName,
    peerCertificates: MBEDTLS_SSL_KEEP_PEER_CERTIFICATE ? proof.chain : [],
    authorized: !!(proof.authorized || proof.pskIdentity || suite.exchange?.agreement?.password),
    verdict: MBEDTLS_SSL_KEEP_PEER_CERTIFICATE ? proof.verdict : undefined,
    pskIdentity: proof.pskIdentity && identityText(proof.pskIdentity),
    earlyDataAccepted: !!outcome.earlyDataAccepted,
    connectionId: outcome.connectionIds?.[0],
  };
}
