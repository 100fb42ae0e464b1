// The parts of a ClientHello that only TLS 1.3 has, and the early data that follows it.
import { MBEDTLS_SSL_EARLY_DATA, MBEDTLS_SSL_TLS1_3_COMPATIBILITY_MODE } from "@tinsel/config";
import { checkBytes, EMPTY, type Task, uintToBytes } from "@tinsel/core";
import type { Hash } from "@tinsel/md";
import { abort, illegal } from "../errors.ts";
import { TLS13_GROUPS } from "../features.ts";
import { type Group, groupsFor, type Offer } from "../groups/group.ts";
import { offerShare } from "../groups/table.ts";
import {
  binderOf,
  earlySecret,
  earlyTrafficSecret,
  trafficKeys,
} from "../handshake/key-schedule.ts";
import type { ClientPeer } from "../handshake/peer.ts";
import { clientPsk, type Psk } from "../handshake/psk.ts";
import { PSK_EPHEMERAL, pskModesOf } from "../handshake/psk-modes.ts";
import { sendCompatibilityRecord } from "../handshake/tls13.ts";
import type { Resumable } from "../sessions/resumption.ts";
import { PROTOCOL_VERSION } from "../wire/alert-types.ts";
import { APPLICATION_DATA } from "../wire/content-types.ts";
import * as Type from "../wire/extension-types.ts";
import type { Outgoing } from "../wire/extensions.ts";
import {
  type ClientHello,
  DOWNGRADE_MARK,
  type ServerHello,
  TLS_1_2,
  TLS_1_3,
  writeClientHello,
} from "../wire/hello.ts";
import { CLIENT_HELLO } from "../wire/message-types.ts";
import { join, u16, u32, vector } from "../wire/writer.ts";

/** A ticket or an external PSK. */
export interface OfferedPsk {
  readonly identity: Uint8Array;
  readonly hash: Hash;
  readonly early: Uint8Array;
  readonly resumable?: Resumable;
  readonly external?: Psk;
}

/** What a client has offered, for it to check the server's choice against. */
export interface Tls13Offer {
  readonly hello: ClientHello<Outgoing>;
  readonly modes: readonly number[];
  psks: readonly OfferedPsk[];
  shares: ReadonlyMap<Group, Offer>;
  /** Whether the compatibility ChangeCipherSpec is still to be sent. */
  compatibilityDue: boolean;
  /** Throws if the server must not have answered with TLS 1.2. */
  checkFallback(reply: ServerHello): void;
}

export function* makeShares(
  peer: ClientPeer,
  offer: Tls13Offer,
  groups: readonly Group[],
): Task<void> {
  const shares = new Map<Group, Offer>();
  for (const group of groups) shares.set(group, yield* offerShare(peer, group));
  offer.shares = shares;
  const entries = [...shares].flatMap(([{ id }, { share }]) => [u16(id), vector(2, share)]);
  offer.hello.extensions.set(Type.KEY_SHARE, vector(2, ...entries));
}

function* psksToOffer(peer: ClientPeer, resumable: Resumable | undefined): Task<OfferedPsk[]> {
  const psks: OfferedPsk[] = [];
  if (resumable && !resumable.session.suite.exchange) {
    const {
      ticket: identity,
      secret,
      suite: { hash },
    } = resumable.session;
    psks.push({ identity, hash, early: yield* earlySecret(peer, hash, secret), resumable });
  }
  const external = clientPsk(peer);
  if (external?.identity.length) {
    // An external PSK goes with SHA-256 (RFC 8446, 4.2.11), unless no suite has that.
    const hashes = peer.settings.suites.flatMap((suite) => (suite.exchange ? [] : suite.hash));
    const hash = hashes.find(({ size }) => size === 32) ?? hashes[0];
    const early = yield* earlySecret(peer, hash, external.key);
    psks.push({ identity: external.identity, hash, early, external });
  }
  return psks;
}

export function sendHello(peer: ClientPeer, offer: Tls13Offer): void {
  const { hello, psks } = offer;
  hello.extensions.delete(Type.PRE_SHARED_KEY);
  peer.send(CLIENT_HELLO, psks.length ? writeWithPsks(peer, offer) : writeClientHello(hello));
}

/** The PSKs come last, with binders over all that precedes them. */
function writeWithPsks(peer: ClientPeer, { hello, psks }: Tls13Offer): Uint8Array {
  const identities = psks.flatMap(({ identity, resumable }) => {
    const session = resumable?.session;
    const age = session ? Math.max(0, peer.settings.now() - session.created) + session.ageAdd : 0;
    return [vector(2, identity), u32(age)];
  });
  const binders = (make: (psk: OfferedPsk) => Uint8Array): Uint8Array =>
    vector(2, ...psks.map((psk) => vector(1, make(psk))));
  const blank = binders(({ hash }) => new Uint8Array(hash.size));
  hello.extensions.set(Type.PRE_SHARED_KEY, join(vector(2, ...identities), blank));

  const body = writeClientHello(hello);
  const header = join([CLIENT_HELLO], uintToBytes(body.length, 3));
  const bound = [...peer.transcript, header, body.subarray(0, -blank.length)];
  const filled = binders(({ hash, early, resumable }) => binderOf(hash, early, !!resumable, bound));
  body.set(filled, body.length - blank.length);
  return body;
}

export function sendCompatibility(peer: ClientPeer, offer: Tls13Offer): void {
  if (offer.compatibilityDue) sendCompatibilityRecord(peer);
  offer.compatibilityDue = false;
}

function allowsEarlyData(
  peer: ClientPeer,
  [first]: readonly OfferedPsk[],
  data?: Uint8Array,
): boolean {
  const session = first?.resumable?.session;
  if (!session || !data || !checkBytes(data, "Early data").length) return false;
  const sameProtocol = !session.alpn || !!peer.settings.options.alpn?.includes(session.alpn);
  return sameProtocol && data.length <= session.maxEarlyData;
}

function checkFallback(hello: ClientHello<Outgoing>, { random }: ServerHello): void {
  // The mark ends in 1 for TLS 1.2, and in 0 for what is older.
  const marked = DOWNGRADE_MARK.every((byte, i) =>
    i < 7 ? random[24 + i] === byte : random[31] <= 1,
  );
  if (marked)
    illegal("the mark of a downgrade: it has TLS 1.3, but was kept from seeing our offer");
  if (hello.extensions.has(Type.EARLY_DATA)) {
    abort(PROTOCOL_VERSION, "The server no longer has TLS 1.3. Connect again without early data.");
  }
}

/** Completes the hello for TLS 1.3, and sends it with any early data. */
export function* offerTls13(
  peer: ClientPeer,
  hello: ClientHello<Outgoing>,
  resumable: Resumable | undefined,
  earlyData: Uint8Array | undefined,
): Task<Tls13Offer> {
  const { options, versions, certificates, random } = peer.settings;
  const modes = pskModesOf(options);
  const compatible =
    MBEDTLS_SSL_TLS1_3_COMPATIBILITY_MODE && options.middleboxCompatibility !== false;
  const offer: Tls13Offer = {
    hello,
    modes,
    psks: modes.length ? yield* psksToOffer(peer, resumable) : [],
    shares: new Map(),
    compatibilityDue: compatible,
    checkFallback: (reply) => checkFallback(hello, reply),
  };
  if (compatible && !hello.sessionId.length) hello.sessionId = random(32);

  const { extensions } = hello;
  const older = versions.includes("1.2") ? u16(TLS_1_2) : EMPTY;
  extensions.set(Type.SUPPORTED_VERSIONS, vector(1, u16(TLS_1_3), older));
  if (modes.length) extensions.set(Type.PSK_KEY_EXCHANGE_MODES, vector(1, modes));
  if (TLS13_GROUPS && extensions.has(Type.SUPPORTED_GROUPS)) {
    // Many servers lack the hybrid group, so the next one gets a share too.
    const groups = certificates || modes.includes(PSK_EPHEMERAL) ? groupsFor(peer, "1.3") : [];
    const isHybrid = groups.length > 0 && !groups[0].curve && !groups[0].field;
    yield* makeShares(peer, offer, groups.slice(0, isHybrid ? 2 : 1));
  }

  const early = MBEDTLS_SSL_EARLY_DATA && allowsEarlyData(peer, offer.psks, earlyData);
  if (early) extensions.set(Type.EARLY_DATA, EMPTY);
  sendHello(peer, offer);
  if (early && earlyData && resumable) {
    const [{ hash, early: secret }] = offer.psks;
    const traffic = earlyTrafficSecret(peer, hash, secret);
    sendCompatibility(peer, offer);
    peer.transport.setWriteKeys(trafficKeys(resumable.session.suite, traffic, true));
    peer.transport.sendRecord(APPLICATION_DATA, earlyData);
  }
  return offer;
}
