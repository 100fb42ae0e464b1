import { MBEDTLS_SSL_EARLY_DATA, MBEDTLS_SSL_SESSION_TICKETS } from "@tinsel/config";
import { EMPTY } from "@tinsel/core";
import { authenticate, sendRequest, verifyPeer } from "../certificates/tls13.ts";
import { illegal } from "../errors.ts";
import { answerExtensions } from "../extensions/negotiate.ts";
import { TLS13_CERTIFICATES, TLS13_GROUPS } from "../features.ts";
import type { Group } from "../groups/group.ts";
import { answerShare } from "../groups/table.ts";
import type { Established } from "../handshake/established.ts";
import {
  applicationStage,
  earlyTrafficSecret,
  handshakeStage,
  type Stage,
  trafficKeys,
} from "../handshake/key-schedule.ts";
import type { Handshake, ServerPeer } from "../handshake/peer.ts";
import { usePsk } from "../handshake/psk.ts";
import {
  foldFirstHello,
  RETRY_RANDOM,
  receiveFinished,
  sendCompatibilityRecord,
  sendFinished,
  Tls13Established,
} from "../handshake/tls13.ts";
import { resume } from "../sessions/resumption.ts";
import type { StreamTransport } from "../transport/stream.ts";
import * as Type from "../wire/extension-types.ts";
import { type Outgoing, parseExtension, writeExtensions } from "../wire/extensions.ts";
import {
  type ClientHello,
  readClientHello,
  TLS_1_2,
  TLS_1_3,
  writeServerHello,
} from "../wire/hello.ts";
import {
  CLIENT_HELLO,
  ENCRYPTED_EXTENSIONS,
  END_OF_EARLY_DATA,
  SERVER_HELLO,
} from "../wire/message-types.ts";
import { join, u16, vector } from "../wire/writer.ts";
import { commonSuites, noSuite } from "./suites.ts";
import type { ChosenPsk } from "./tls13-psk.ts";
import { checkSecondHello, chooseTerms, type Terms } from "./tls13-terms.ts";
import { acceptsEarlyData, earlyDataTerms, sendTickets } from "./tls13-tickets.ts";

/** A client may hold a ticket from when more early data was allowed, and records have overhead. */
const SKIPPED_EARLY_DATA = 32768;

/** The server's side of TLS 1.3, from ClientHello on (RFC 8446, figures 1 to 4). */
export function* serverTls13(peer: ServerPeer, first: ClientHello): Handshake<Established> {
  const { transport } = peer;
  const { hello, terms } = yield* negotiate(peer, first);
  const { suite, psk } = terms;
  const handshake = yield* agreeOnKey(peer, hello, terms);
  transport.setWriteKeys(trafficKeys(suite, handshake.ours, true));

  const extensions = answerExtensions(peer, hello);
  if (hasEarlyData(hello)) yield* answerEarlyData(peer, psk, extensions);
  if (!peer.earlyDataAccepted) transport.setReadKeys(trafficKeys(suite, handshake.theirs, true));
  peer.send(ENCRYPTED_EXTENSIONS, writeExtensions(extensions));

  const asks = !psk && peer.credentials?.clientAuth !== "none";
  if (TLS13_CERTIFICATES && asks) sendRequest(peer);
  if (TLS13_CERTIFICATES && !psk) yield* authenticate(peer);
  sendFinished(peer, handshake);
  const application = applicationStage(peer, handshake);
  const keys = trafficKeys(suite, application.ours, false);
  transport.setWriteKeys(keys);

  if (peer.earlyDataAccepted) {
    (yield* peer.expect(END_OF_EARLY_DATA)).end();
    peer.earlyDataLeft = undefined;
    transport.setReadKeys(trafficKeys(suite, handshake.theirs, true));
  }
  if (TLS13_CERTIFICATES && asks) yield* verifyPeer(peer);
  yield* receiveFinished(peer, handshake);
  transport.setReadKeys(trafficKeys(suite, application.theirs, false));
  if (MBEDTLS_SSL_SESSION_TICKETS && terms.canResume) sendTickets(peer, application);
  return new Tls13Established(peer, application, keys.engine);
}

/** Settles the terms, with a HelloRetryRequest if the client sent no share that we can use. */
function* negotiate(
  peer: ServerPeer,
  first: ClientHello,
): Handshake<{ hello: ClientHello; terms: Terms }> {
  const suites = commonSuites(peer, first);
  if (!suites.length) noSuite(peer, first);
  const terms = yield* chooseTerms(peer, first, suites);
  peer.suite = terms.suite;
  if (!terms.group || terms.share) return { hello: first, terms };

  const hello = yield* retry(peer, first, terms.group);
  const again = yield* chooseTerms(peer, hello, [terms.suite]);
  if (again.group !== terms.group) illegal("a second hello that needs another group");
  return { hello, terms: again };
}

function* retry(peer: ServerPeer, first: ClientHello, group: Group): Handshake<ClientHello> {
  foldFirstHello(peer);
  sendHello(peer, first, RETRY_RANDOM, new Map([[Type.KEY_SHARE, u16(group.id)]]));
  skipEarlyData(peer, hasEarlyData(first));
  const second = readClientHello(yield* peer.expect(CLIENT_HELLO), false);
  skipEarlyData(peer, false);
  checkSecondHello(first, second, group);
  return second;
}

function* agreeOnKey(peer: ServerPeer, hello: ClientHello, terms: Terms): Handshake<Stage> {
  const { psk, group, share } = terms;
  const random = peer.settings.random(32);
  const extensions: Outgoing = new Map();
  if (psk) {
    if (psk.resumable) resume(peer, psk.resumable);
    if (psk.external) usePsk(peer, psk.external);
    extensions.set(Type.PRE_SHARED_KEY, u16(psk.index));
  }
  let shared: Uint8Array | undefined;
  if (TLS13_GROUPS && group && share) {
    const answer = yield* answerShare(peer, group, share);
    extensions.set(Type.KEY_SHARE, join(u16(group.id), vector(2, answer.share)));
    peer.group = group.name;
    shared = answer.secret;
  }
  sendHello(peer, hello, random, extensions);
  return handshakeStage(peer, psk?.early, shared);
}

function sendHello(
  peer: ServerPeer,
  hello: ClientHello,
  random: Uint8Array,
  extensions: Outgoing,
): void {
  const { sessionId } = hello;
  const isFirst = peer.transcript.length === 1;
  extensions.set(Type.SUPPORTED_VERSIONS, u16(TLS_1_3));
  const suite = peer.suite.id;
  peer.send(
    SERVER_HELLO,
    writeServerHello({ version: TLS_1_2, random, sessionId, suite, extensions }),
  );
  // A session id is how a client asks for middlebox compatibility, and the server must then oblige.
  if (isFirst && sessionId.length) sendCompatibilityRecord(peer);
}

function hasEarlyData({ extensions }: ClientHello): boolean {
  return parseExtension(extensions, Type.EARLY_DATA, () => true) ?? false;
}

function skipEarlyData(peer: ServerPeer, skips: boolean): void {
  const transport = peer.transport as StreamTransport;
  transport.skipEarlyData = skips ? SKIPPED_EARLY_DATA + 2 * earlyDataTerms(peer).maxSize : 0;
}

function* answerEarlyData(
  peer: ServerPeer,
  psk: ChosenPsk | undefined,
  extensions: Outgoing,
): Handshake<void> {
  if (!(MBEDTLS_SSL_EARLY_DATA && psk && (yield* acceptsEarlyData(peer, psk)))) {
    return skipEarlyData(peer, true);
  }
  const secret = earlyTrafficSecret(peer, peer.suite.hash, psk.early);
  peer.transport.setReadKeys(trafficKeys(peer.suite, secret, true));
  peer.earlyDataAccepted = true;
  peer.earlyDataLeft = peer.session?.maxEarlyData;
  extensions.set(Type.EARLY_DATA, EMPTY);
}
