import { MBEDTLS_SSL_SESSION_TICKETS } from "@tinsel/config";
import { EMPTY, equalBytes, type Task, wipe } from "@tinsel/core";
import { authenticate, receiveRequest, verifyPeer } from "../certificates/tls13.ts";
import { abort, illegal, unexpected } from "../errors.ts";
import { acceptExtensions, checkAnswered } from "../extensions/negotiate.ts";
import { TLS13_CERTIFICATES, TLS13_GROUPS } from "../features.ts";
import { groupsFor } from "../groups/group.ts";
import type { Established } from "../handshake/established.ts";
import {
  applicationStage,
  expandLabel,
  handshakeStage,
  resumptionSecret,
  trafficKeys,
} from "../handshake/key-schedule.ts";
import type { ClientPeer, Handshake } from "../handshake/peer.ts";
import { usePsk } from "../handshake/psk.ts";
import { PSK_ALONE, PSK_EPHEMERAL } from "../handshake/psk-modes.ts";
import {
  foldFirstHello,
  RETRY_RANDOM,
  receiveFinished,
  sendFinished,
  type TicketReader,
  Tls13Established,
} from "../handshake/tls13.ts";
import { plaintext } from "../record/protection.ts";
import { resume } from "../sessions/resumption.ts";
import {
  MAX_LIFETIME,
  MAX_TICKET,
  type Session,
  sessionOf,
  writeSession,
} from "../sessions/session.ts";
import type { Settings } from "../settings.ts";
import { HANDSHAKE_FAILURE, MISSING_EXTENSION } from "../wire/alert-types.ts";
import * as Type from "../wire/extension-types.ts";
import { parseExtension, readExtensions } from "../wire/extensions.ts";
import { readServerHello, type ServerHello, TLS_1_2, TLS_1_3 } from "../wire/hello.ts";
import { ENCRYPTED_EXTENSIONS, END_OF_EARLY_DATA, SERVER_HELLO } from "../wire/message-types.ts";
import { hex16 } from "../wire/names.ts";
import { vector } from "../wire/writer.ts";
import { acceptSuite } from "./chosen-suite.ts";
import {
  makeShares,
  type OfferedPsk,
  sendCompatibility,
  sendHello,
  type Tls13Offer,
} from "./tls13-offer.ts";

/** The client's side of TLS 1.3 from the server's first answer on (RFC 8446, figures 1 to 4). */
export function* clientTls13(
  peer: ClientPeer,
  offer: Tls13Offer,
  first: ServerHello,
): Handshake<Established> {
  acceptHello(peer, offer, first);
  const reply = equalBytes(first.random, RETRY_RANDOM) ? yield* retry(peer, offer, first) : first;
  const { transport, suite } = peer;
  const allowed = [Type.SUPPORTED_VERSIONS, Type.KEY_SHARE, Type.PRE_SHARED_KEY];
  checkAnswered(offer.hello.extensions, reply.extensions, allowed);
  const psk = acceptPsk(peer, offer, reply);
  const handshake = handshakeStage(peer, psk?.early, yield* agreeOnKey(peer, offer, reply, psk));
  transport.setReadKeys(trafficKeys(suite, handshake.theirs, true));

  const useHandshakeKeys = (): void => {
    sendCompatibility(peer, offer);
    transport.setWriteKeys(trafficKeys(suite, handshake.ours, true));
  };
  const sentEarlyData = offer.hello.extensions.has(Type.EARLY_DATA);
  if (!sentEarlyData) useHandshakeKeys();
  yield* receiveExtensions(peer, offer, psk);
  if (sentEarlyData && !peer.earlyDataAccepted) useHandshakeKeys();

  const asked = TLS13_CERTIFICATES && !psk && (yield* receiveRequest(peer));
  if (TLS13_CERTIFICATES && !psk) yield* verifyPeer(peer);
  yield* receiveFinished(peer, handshake);
  const application = applicationStage(peer, handshake);
  transport.setReadKeys(trafficKeys(suite, application.theirs, false));

  if (peer.earlyDataAccepted) {
    peer.send(END_OF_EARLY_DATA);
    useHandshakeKeys();
  }
  if (TLS13_CERTIFICATES && asked) yield* authenticate(peer);
  sendFinished(peer, handshake);
  const keys = trafficKeys(suite, application.ours, false);
  transport.setWriteKeys(keys);
  const tickets = ticketReader(
    peer.settings,
    sessionOf(peer, resumptionSecret(peer, application), 0),
  );
  return new Tls13Established(peer, application, keys.engine, tickets);
}

/** What ServerHello and HelloRetryRequest have in common. */
function acceptHello(peer: ClientPeer, { hello }: Tls13Offer, reply: ServerHello): void {
  const version = parseExtension(reply.extensions, Type.SUPPORTED_VERSIONS, (body) => body.uint(2));
  if (version !== TLS_1_3 || reply.version !== TLS_1_2) illegal("a version that was not offered");
  if (!equalBytes(reply.sessionId, hello.sessionId)) illegal("a session id that is not ours");
  acceptSuite(peer, "1.3", reply.suite);
}

/** RFC 8446, 4.1.4. */
function* retry(peer: ClientPeer, offer: Tls13Offer, request: ServerHello): Handshake<ServerHello> {
  const { extensions } = offer.hello;
  const allowed = [Type.SUPPORTED_VERSIONS, Type.KEY_SHARE, Type.COOKIE];
  // A cookie is the one extension that needs no offer.
  checkAnswered(new Map([...extensions, [Type.COOKIE, EMPTY]]), request.extensions, allowed);
  const cookie = parseExtension(request.extensions, Type.COOKIE, (body) => body.vector(2, 1));
  const id = parseExtension(request.extensions, Type.KEY_SHARE, (body) => body.uint(2));
  if (!cookie && id === undefined) illegal("a HelloRetryRequest that asks for no change");
  if (cookie) extensions.set(Type.COOKIE, vector(2, cookie));
  if (TLS13_GROUPS && id !== undefined) {
    const group = groupsFor(peer, "1.3").find((ours) => ours.id === id);
    if (!group || offer.shares.has(group))
      illegal(`a request for a key share of group ${hex16(id)}`);
    yield* makeShares(peer, offer, [group]);
  }
  if (extensions.delete(Type.EARLY_DATA)) peer.transport.setWriteKeys(plaintext);
  offer.psks = offer.psks.filter(({ hash }) => hash === peer.suite.hash);

  foldFirstHello(peer);
  sendCompatibility(peer, offer);
  sendHello(peer, offer);
  const reply = readServerHello(yield* peer.expect(SERVER_HELLO));
  if (equalBytes(reply.random, RETRY_RANDOM)) unexpected("a second HelloRetryRequest");
  if (reply.suite !== request.suite) illegal("another suite than in its HelloRetryRequest");
  acceptHello(peer, offer, reply);
  return reply;
}

function acceptPsk(
  peer: ClientPeer,
  offer: Tls13Offer,
  reply: ServerHello,
): OfferedPsk | undefined {
  const index = parseExtension(reply.extensions, Type.PRE_SHARED_KEY, (body) => body.uint(2));
  if (index === undefined) {
    if (TLS13_CERTIFICATES && peer.settings.certificates) return undefined;
    abort(
      HANDSHAKE_FAILURE,
      "The server does not take our PSK identity, and there is no `ca` to trust it by.",
    );
  }
  const psk = offer.psks[index];
  if (psk?.hash !== peer.suite.hash) illegal("a PSK that was not offered for this suite");
  if (psk.resumable) resume(peer, psk.resumable);
  if (psk.external) usePsk(peer, psk.external);
  return psk;
}

function* agreeOnKey(
  peer: ClientPeer,
  { shares, modes }: Tls13Offer,
  reply: ServerHello,
  psk: OfferedPsk | undefined,
): Task<Uint8Array | undefined> {
  const theirs = parseExtension(reply.extensions, Type.KEY_SHARE, (body) => ({
    id: body.uint(2),
    share: body.vector(2, 1),
  }));
  if (psk && !modes.includes(theirs ? PSK_EPHEMERAL : PSK_ALONE)) {
    illegal("a PSK in a mode that was not offered");
  }
  if (!theirs) return psk ? undefined : abort(MISSING_EXTENSION, "The server sent no key share.");
  const [group, ours] =
    [...shares].find(([{ id }]) => id === theirs.id) ??
    illegal(`a key share of group ${hex16(theirs.id)}, which was not offered`);
  peer.group = group.name;
  return yield* ours.finish(theirs.share);
}

function* receiveExtensions(
  peer: ClientPeer,
  offer: Tls13Offer,
  psk?: OfferedPsk,
): Handshake<void> {
  const body = yield* peer.expect(ENCRYPTED_EXTENSIONS);
  const answered = body.end(readExtensions(body));
  acceptExtensions(peer, offer.hello.extensions, answered, Type.EARLY_DATA);
  peer.earlyDataAccepted = parseExtension(answered, Type.EARLY_DATA, () => true);
  const session = psk === offer.psks[0] ? psk?.resumable?.session : undefined;
  if (
    peer.earlyDataAccepted &&
    (session?.suite !== peer.suite || session.alpn !== (peer.alpn ?? ""))
  ) {
    illegal("its acceptance of early data under other terms than the ticket's");
  }
}

/** RFC 8446, 4.6.1. The secret of `base` is the resumption secret. */
function ticketReader(
  { now, options }: Settings<{ tickets?: boolean }>,
  base: Session,
): TicketReader {
  return {
    secret: base.secret,
    read(body) {
      const lifetime = Math.min(body.uint(4), MAX_LIFETIME);
      const ageAdd = body.uint(4);
      const nonce = body.vector(1);
      const ticket = body.vector(2, 1);
      const extensions = body.end(readExtensions(body));
      const maxEarlyData = parseExtension(extensions, Type.EARLY_DATA, (size) => size.uint(4)) ?? 0;
      const wanted = MBEDTLS_SSL_SESSION_TICKETS && options.tickets !== false;
      if (!wanted || !lifetime || ticket.length > MAX_TICKET) return undefined;
      const secret = expandLabel(base.suite.hash, base.secret, "resumption", nonce);
      const saved = writeSession({
        ...base,
        secret,
        created: now(),
        lifetime,
        ageAdd,
        ticket,
        maxEarlyData,
      });
      wipe(secret);
      return saved;
    },
  };
}
