import { EMPTY, equalBytes } from "@tinsel/core";
import { abort } from "../errors.ts";
import type { Peer } from "../handshake/peer.ts";
import { HANDSHAKE_FAILURE } from "../wire/alert-types.ts";
import { RENEGOTIATION_INFO } from "../wire/extension-types.ts";
import type { ClientHello } from "../wire/hello.ts";
import { join, vector } from "../wire/writer.ts";
import type { Extension } from "./extension.ts";

/** A "suite" that stands for the empty extension. */
const SIGNAL = 0x00ff;

/** What ties this handshake to the last: the client's Finished, and from the server both. */
function binding({ previous }: Peer, fromServer: boolean): Uint8Array {
  return previous ? join(...previous.finished.slice(0, fromServer ? 2 : 1)) : EMPTY;
}

function check(peer: Peer, received: Uint8Array): void {
  if (!equalBytes(received, binding(peer, peer.isClient))) {
    abort(HANDSHAKE_FAILURE, "The peer's renegotiation_info does not match this connection.");
  }
  peer.secureRenegotiation = true;
}

/** The signal says "this is a first handshake", which a renegotiation is not (RFC 5746, 3.7). */
export function checkNoSignal(hello: ClientHello): void {
  if (hello.suites.includes(SIGNAL))
    abort(HANDSHAKE_FAILURE, "The client takes a renegotiation for a first handshake.");
}

/** RFC 5746. Peers without it may connect, but never renegotiate. */
export const renegotiationInfo: Extension = {
  type: RENEGOTIATION_INFO,
  offer: (peer) => vector(1, binding(peer, false)),
  answer(peer, body) {
    check(peer, body.vector(1));
    return vector(1, binding(peer, true));
  },
  accept: (peer, body) => check(peer, body.vector(1)),
  absent(peer, hello) {
    if (!peer.previous && !hello?.suites.includes(SIGNAL)) return undefined;
    check(peer, EMPTY);
    return [0];
  },
};
