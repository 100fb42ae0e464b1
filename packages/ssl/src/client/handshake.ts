import {
  MBEDTLS_SSL_PROTO_DTLS,
  MBEDTLS_SSL_PROTO_TLS1_2,
  MBEDTLS_SSL_PROTO_TLS1_3,
} from "@tinsel/config";
import { EMPTY, equalBytes, type Task, wait } from "@tinsel/core";
import { abort, unexpected } from "../errors.ts";
import { offerExtensions } from "../extensions/negotiate.ts";
import type { Established } from "../handshake/established.ts";
import type { ClientPeer, Handshake } from "../handshake/peer.ts";
import { clientPsk } from "../handshake/psk.ts";
import type { ConnectOptions } from "../options.ts";
import { type Resumable, recall, vet } from "../sessions/resumption.ts";
import { PROTOCOL_VERSION } from "../wire/alert-types.ts";
import { SUPPORTED_VERSIONS } from "../wire/extension-types.ts";
import type { Outgoing } from "../wire/extensions.ts";
import { type ClientHello, readServerHello, writeClientHello } from "../wire/hello.ts";
import { CLIENT_HELLO, HELLO_VERIFY_REQUEST, SERVER_HELLO } from "../wire/message-types.ts";
import { hex16 } from "../wire/names.ts";
import { clientTls12 } from "./tls12.ts";
import { clientTls13 } from "./tls13.ts";
import { offerTls13 } from "./tls13-offer.ts";

/** A cookie can expire while the hello that carries it is being lost, so a few may be needed. */
const MAX_COOKIES = 8;

function* sessionToOffer(peer: ClientPeer, saved?: Uint8Array): Task<Resumable | undefined> {
  const psk = clientPsk(peer);
  const session = yield* recall(peer, () => saved);
  return yield* vet(peer, session, (identity) =>
    wait(psk && equalBytes(psk.identity, identity) ? psk : undefined),
  );
}

function draftHello(peer: ClientPeer): ClientHello<Outgoing> {
  const { settings, session } = peer;
  peer.clientRandom = settings.random(32);
  // With a ticket, the echo of a new id is what tells that the server resumes (RFC 5077, 3.4).
  const sessionId = session?.ticket.length ? settings.random(32) : session?.id;
  return {
    version: settings.wireVersion,
    random: peer.clientRandom,
    sessionId: (session?.suite.exchange && sessionId) || EMPTY,
    cookie: settings.dtls ? EMPTY : undefined,
    // A renegotiation stays with TLS 1.2, which alone ties it to the handshake before.
    suites: settings.suites.flatMap(({ id, exchange }) => (exchange || !peer.previous ? id : [])),
    compression: Uint8Array.of(0),
    extensions: offerExtensions(peer),
  };
}

/** Repeats the hello with the server's cookie (RFC 6347, 4.2.1). */
function* returnCookies(peer: ClientPeer, hello: ClientHello<Outgoing>): Handshake<void> {
  for (let count = 0; ; count++) {
    const request = yield* peer.optional(HELLO_VERIFY_REQUEST, SERVER_HELLO);
    if (!request) return;
    if (count === MAX_COOKIES) unexpected("one cookie after another");
    request.uint(2);
    hello.cookie = request.end(request.vector(1));
    peer.transcript.length = 0;
    peer.send(CLIENT_HELLO, writeClientHello(hello));
  }
}

/** The hellos, and then the handshake of the version that the server chose. */
export function* clientHandshake(
  peer: ClientPeer,
  request: ConnectOptions,
): Handshake<Established> {
  const { versions, wireVersion, dtls } = peer.settings;
  peer.serverName = request.serverName;
  const resumable = yield* sessionToOffer(peer, request.session);
  peer.session = resumable?.session;

  const hello = draftHello(peer);
  const tls13 =
    MBEDTLS_SSL_PROTO_TLS1_3 && versions.includes("1.3") && !peer.previous
      ? yield* offerTls13(peer, hello, resumable, request.earlyData)
      : void peer.send(CLIENT_HELLO, writeClientHello(hello));
  if (MBEDTLS_SSL_PROTO_DTLS && dtls) yield* returnCookies(peer, hello);

  const reply = readServerHello(yield* peer.expect(SERVER_HELLO));
  peer.serverRandom = reply.random;
  if (MBEDTLS_SSL_PROTO_TLS1_3 && tls13) {
    if (reply.extensions.has(SUPPORTED_VERSIONS)) return yield* clientTls13(peer, tls13, reply);
    tls13.checkFallback(reply);
  }
  if (!MBEDTLS_SSL_PROTO_TLS1_2 || reply.version !== wireVersion || !versions.includes("1.2")) {
    const chosen = `The server chose version ${hex16(reply.version)}.`;
    abort(PROTOCOL_VERSION, `${chosen} The client offered ${versions.join(" and ")}.`);
  }
  return yield* clientTls12(peer, hello, reply, resumable);
}
