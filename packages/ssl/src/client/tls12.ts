import { MBEDTLS_SSL_SESSION_TICKETS } from "@tinsel/config";
import { EMPTY, equalBytes } from "@tinsel/core";
import { abort, illegal } from "../errors.ts";
import { acceptExtensions } from "../extensions/negotiate.ts";
import type { Established } from "../handshake/established.ts";
import type { ClientPeer, Handshake } from "../handshake/peer.ts";
import { clientPsk } from "../handshake/psk.ts";
import {
  ending,
  established,
  masterSecret,
  receiveFinished,
  sendFinished,
} from "../handshake/tls12.ts";
import { type Resumable, resume } from "../sessions/resumption.ts";
import {
  EXTENDED_MASTER_SECRET,
  MAX_LIFETIME,
  MAX_TICKET,
  type Session,
  sessionOf,
  writeSession,
} from "../sessions/session.ts";
import type { Tls12Suite } from "../suites/suites.ts";
import { HANDSHAKE_FAILURE } from "../wire/alert-types.ts";
import type { Outgoing } from "../wire/extensions.ts";
import type { ClientHello, ServerHello } from "../wire/hello.ts";
import {
  CLIENT_KEY_EXCHANGE,
  NEW_SESSION_TICKET,
  SERVER_HELLO_DONE,
  SERVER_KEY_EXCHANGE,
} from "../wire/message-types.ts";
import { Reader } from "../wire/reader.ts";
import { join, vector } from "../wire/writer.ts";
import { acceptSuite } from "./chosen-suite.ts";

/** The client's side of TLS 1.2 and DTLS 1.2, from ServerHello on. */
export function* clientTls12(
  peer: ClientPeer,
  hello: ClientHello<Outgoing>,
  reply: ServerHello,
  resumable: Resumable | undefined,
): Handshake<Established> {
  acceptSuite(peer, "1.2", reply.suite);
  acceptExtensions(peer, hello.extensions, reply.extensions);
  const resumes = reply.sessionId.length > 0 && equalBytes(reply.sessionId, hello.sessionId);
  return yield* resumes ? abbreviatedHandshake(peer, resumable) : fullHandshake(peer, reply);
}

/** RFC 5246, figure 1. */
function* fullHandshake(peer: ClientPeer, reply: ServerHello): Handshake<Established> {
  const { agreement, authentication, psk: byPsk } = (peer.suite as Tls12Suite).exchange;
  if (authentication) yield* authentication.receiveChain(peer);

  // Without parameters, the message is there only to carry a PSK identity hint, which we pass over.
  const params = agreement?.ephemeral
    ? yield* peer.expect(SERVER_KEY_EXCHANGE)
    : byPsk && (yield* peer.optional(SERVER_KEY_EXCHANGE, SERVER_HELLO_DONE));
  if (params && byPsk) params.vector(2);
  const body = params || new Reader(EMPTY, SERVER_KEY_EXCHANGE);
  const agreeing = agreement?.client(peer, body);
  if (authentication?.checkParams) yield* authentication.checkParams(peer, body);
  body.end();

  const request = authentication && !byPsk ? yield* authentication.receiveRequest(peer) : undefined;
  (yield* peer.expect(SERVER_HELLO_DONE)).end();

  const share = agreeing && (yield* agreeing);
  const psk = byPsk ? clientPsk(peer) : undefined;
  request?.chain();
  peer.send(
    CLIENT_KEY_EXCHANGE,
    join(psk ? vector(2, psk.identity) : EMPTY, share?.message ?? EMPTY),
  );
  const master = yield* masterSecret(peer, share?.secret, psk);
  if (request) yield* request.proof();

  const end = ending(peer, master);
  sendFinished(end);
  const ticket = yield* receiveTicket(peer);
  yield* receiveFinished(end);
  const session = { ...sessionOf(peer, master, MAX_LIFETIME), id: reply.sessionId, ...ticket };
  return withSession(peer, established(end), session);
}

/** RFC 5246, figure 2. */
function* abbreviatedHandshake(peer: ClientPeer, resumable?: Resumable): Handshake<Established> {
  if (resumable?.session.suite !== peer.suite) illegal("a session that was not offered");
  const { session } = resumable;
  if (!(session.flags & EXTENDED_MASTER_SECRET) === !!peer.extendedMasterSecret) {
    abort(HANDSHAKE_FAILURE, "The resumed session differs in its extended master secret.");
  }
  resume(peer, resumable);

  const end = ending(peer, session.secret);
  const ticket = yield* receiveTicket(peer);
  yield* receiveFinished(end);
  sendFinished(end);
  return withSession(peer, established(end), { ...session, ...ticket });
}

/** RFC 5077, 3.3. A lifetime of 0 is none stated, and an empty ticket is none after all. */
function* receiveTicket(peer: ClientPeer): Handshake<Partial<Session>> {
  if (!(MBEDTLS_SSL_SESSION_TICKETS && peer.ticketFollows)) return {};
  const body = yield* peer.expect(NEW_SESSION_TICKET);
  const lifetime = body.uint(4) || MAX_LIFETIME;
  const ticket = body.end(body.vector(2));
  return ticket.length && ticket.length <= MAX_TICKET
    ? { lifetime, ticket, created: peer.settings.now() }
    : {};
}

function withSession(peer: ClientPeer, established: Established, session: Session): Established {
  if (peer.resumable && session.id.length + session.ticket.length) {
    established.session = writeSession(session);
  }
  return established;
}
