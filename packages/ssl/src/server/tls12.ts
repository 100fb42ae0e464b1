import {
  MBEDTLS_SSL_EXTENDED_MASTER_SECRET,
  MBEDTLS_SSL_PROTO_TLS1_3,
  MBEDTLS_SSL_RENEGOTIATION,
  MBEDTLS_SSL_SESSION_TICKETS,
} from "@tinsel/config";
import { EMPTY, type Task, toHex, toUtf8 } from "@tinsel/core";
import { abort } from "../errors.ts";
import { answerExtensions } from "../extensions/negotiate.ts";
import { checkNoSignal } from "../extensions/renegotiation-info.ts";
import type { Established } from "../handshake/established.ts";
import type { Handshake, ServerPeer } from "../handshake/peer.ts";
import { lookUpPsk, unknownIdentity } from "../handshake/psk.ts";
import {
  ending,
  established,
  masterSecret,
  receiveFinished,
  sendFinished,
} from "../handshake/tls12.ts";
import type { KeyExchange } from "../key-exchange/types.ts";
import type { ServerOptions } from "../options.ts";
import { openTicket, ticketFor } from "../sessions/issue.ts";
import { type Resumable, recall, resume, tell, vet } from "../sessions/resumption.ts";
import { EXTENDED_MASTER_SECRET, sessionOf, writeSession } from "../sessions/session.ts";
import type { Suite, Tls12Suite } from "../suites/suites.ts";
import { HANDSHAKE_FAILURE } from "../wire/alert-types.ts";
import * as Type from "../wire/extension-types.ts";
import { type ClientHello, DOWNGRADE_MARK, writeServerHello } from "../wire/hello.ts";
import {
  CLIENT_KEY_EXCHANGE,
  NEW_SESSION_TICKET,
  SERVER_HELLO,
  SERVER_HELLO_DONE,
  SERVER_KEY_EXCHANGE,
} from "../wire/message-types.ts";
import { join, u32, vector } from "../wire/writer.ts";
import { commonSuites, noSuite } from "./suites.ts";

/** The server's side of TLS 1.2 and DTLS 1.2, from ClientHello on. */
export function* serverTls12(peer: ServerPeer, hello: ClientHello): Handshake<Established> {
  if (MBEDTLS_SSL_RENEGOTIATION && peer.previous) checkNoSignal(hello);
  const resumable = yield* findSession(peer, hello);
  return yield* resumable
    ? abbreviatedHandshake(peer, hello, resumable)
    : fullHandshake(peer, hello);
}

/** RFC 5246, figure 1. */
function* fullHandshake(peer: ServerPeer, hello: ClientHello): Handshake<Established> {
  const { options, random } = peer.settings;
  peer.suite = chooseSuite(peer, hello);
  const { agreement, authentication, psk: byPsk } = (peer.suite as Tls12Suite).exchange;
  const cache = peer.resumable && options.sessionCache;
  const id = cache ? random(32) : EMPTY;
  sendHello(peer, hello, id);
  authentication?.sendChain(peer);

  const share = agreement && (yield* agreement.server(peer, hello));
  const hint = byPsk && options.pskIdentityHint ? toUtf8(options.pskIdentityHint) : EMPTY;
  if (agreement?.ephemeral || hint.length) {
    const params = join(byPsk ? vector(2, hint) : EMPTY, share?.params ?? EMPTY);
    const signature =
      authentication?.signParams && (yield* authentication.signParams(peer, params));
    peer.send(SERVER_KEY_EXCHANGE, join(params, signature ?? EMPTY));
  }
  const request = byPsk ? undefined : authentication?.sendRequest(peer);
  peer.send(SERVER_HELLO_DONE);

  yield* request?.chain() ?? [];
  const body = yield* peer.expect(CLIENT_KEY_EXCHANGE);
  const identity = byPsk ? body.vector(2) : undefined;
  const secret = body.end(share && (yield* share.finish(body)));
  const psk = identity && ((yield* lookUpPsk(peer, identity)) ?? unknownIdentity(identity));
  const master = yield* masterSecret(peer, secret, psk);
  if (request) yield* request.proof();

  const end = ending(peer, master);
  yield* receiveFinished(end);
  const tickets = MBEDTLS_SSL_SESSION_TICKETS && peer.ticketFollows && options.tickets;
  if (tickets) {
    const { lifetime } = tickets;
    const ticket = ticketFor(peer, sessionOf(peer, master, lifetime)) ?? EMPTY;
    peer.send(NEW_SESSION_TICKET, join(u32(lifetime), vector(2, ticket)));
  } else if (cache) {
    const saved = writeSession(sessionOf(peer, master, cache.lifetime));
    tell(() => cache.set(toHex(id), saved));
  }
  sendFinished(end);
  return forgetting(!tickets && cache, id, established(end));
}

/** RFC 5246, figure 2. */
function* abbreviatedHandshake(
  peer: ServerPeer,
  hello: ClientHello,
  resumable: Resumable,
): Handshake<Established> {
  resume(peer, resumable);
  peer.suite = resumable.session.suite;
  sendHello(peer, hello, hello.sessionId);
  const end = ending(peer, resumable.session.secret);
  sendFinished(end);
  yield* receiveFinished(end);
  // Beside a ticket, the client chooses the id, and could name another's session.
  const { tickets, sessionCache } = peer.settings.options;
  const byTicket =
    MBEDTLS_SSL_SESSION_TICKETS && tickets && hello.extensions.get(Type.SESSION_TICKET)?.length;
  return forgetting(!byTicket && sessionCache, hello.sessionId, established(end));
}

/** A fatal alert ends the session too (RFC 5246, 7.2.2). A ticket cannot be called back. */
function forgetting(
  cache: ServerOptions["sessionCache"],
  sessionId: Uint8Array,
  result: Established,
): Established {
  const id = cache && toHex(sessionId);
  if (id) result.forget = () => tell(() => cache.delete(id));
  return result;
}

function sendHello(peer: ServerPeer, hello: ClientHello, sessionId: Uint8Array): void {
  const { wireVersion: version, versions } = peer.settings;
  const random = peer.settings.random(32);
  if (MBEDTLS_SSL_PROTO_TLS1_3 && versions.includes("1.3") && !peer.previous) {
    random.set(DOWNGRADE_MARK, 24);
  }
  peer.serverRandom = random;
  const extensions = answerExtensions(peer, hello);
  peer.send(
    SERVER_HELLO,
    writeServerHello({ version, random, sessionId, suite: peer.suite.id, extensions }),
  );
}

/** The best common suite for which there are also a group and a certificate, which is then chosen. */
function chooseSuite(peer: ServerPeer, hello: ClientHello): Suite {
  const refused = new Set<KeyExchange>();
  for (const suite of commonSuites(peer, hello)) {
    const { exchange } = suite as Tls12Suite;
    if (!refused.has(exchange) && exchange.agreement?.suits?.(peer, hello) !== false) {
      peer.signer = exchange.authentication?.choose(peer, hello);
      if (peer.signer || !exchange.authentication) return suite;
    }
    refused.add(exchange);
  }
  return noSuite(peer, hello);
}

function* findSession(peer: ServerPeer, hello: ClientHello): Task<Resumable | undefined> {
  const { tickets, sessionCache, extendedMasterSecret } = peer.settings.options;
  const { sessionId, extensions } = hello;
  const ticket = extensions.get(Type.SESSION_TICKET);
  const session = yield* MBEDTLS_SSL_SESSION_TICKETS && tickets && ticket?.length
    ? openTicket(peer, ticket)
    : recall(peer, () =>
        sessionCache && sessionId.length ? sessionCache.get(toHex(sessionId)) : undefined,
      );
  if (!session?.suite.exchange || !hello.suites.includes(session.suite.id)) return undefined;

  // RFC 7627, 5.3.
  const wasExtended = !!(session.flags & EXTENDED_MASTER_SECRET);
  const offered = extensions.has(Type.EXTENDED_MASTER_SECRET);
  if (wasExtended && !offered) {
    abort(HANDSHAKE_FAILURE, "The client resumes a session without its extended master secret.");
  }
  const isExtended =
    MBEDTLS_SSL_EXTENDED_MASTER_SECRET && offered && extendedMasterSecret !== false;
  if (wasExtended !== isExtended) return undefined;
  return yield* vet(peer, session, (identity) => lookUpPsk(peer, identity));
}
